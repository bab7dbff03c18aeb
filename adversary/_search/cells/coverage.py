"""Which of a mechanism's branches a task has seen, and how it steers into others."""

from collections import Counter
from functools import partial
from random import Random

from adversary._numbers.types import Rational
from adversary._questions.candidate import Candidate
from adversary._search.cells.cell import Branch, Cell, Flip
from adversary._search.cells.fork_coverage import ForkCoverage
from adversary._search.task import SearchTask


class BranchCoverage:
    def __init__(self, task: SearchTask, rng: Random) -> None:
        self._task = task
        self._rng = rng
        self._visits: Counter[Branch] = Counter()  # how often a branch was taken, or aimed at in vain
        self.best_cells: dict[Branch, Cell] = {}  # the best cell that takes each branch
        self._forks = ForkCoverage(task, rng)

    def visit(self, candidate: Candidate[Rational] | None) -> Cell | None:
        """Spend one evaluation on the cell around a candidate, if there is one, and count its branches."""
        self._task.spend()
        if candidate is None:
            return None
        cell = Cell.around(self._task.question, self._task.confirm(candidate), self._rng)
        if cell is not None:
            self._visits.update(cell.branches.taken)
            self._report(cell)
        return cell

    def _report(self, cell: Cell) -> None:
        """Tell the task what the mechanism does in this cell, so that the search can tell when nothing is new."""
        task = self._task
        task.branches = {(site, sign) for site, sign, _ in cell.branches.taken} | (task.branches or set())
        task.turns |= self._forks.watch(cell.finding.candidate)

    def past_a_fork(self) -> Cell | None:
        """A cell in code that no run has entered yet, if other groups or sizes lead there."""
        candidate = self._forks.new_turn()
        return None if candidate is None else self.visit(candidate)

    def keep(self, cell: Cell) -> None:
        """Remember the cell for each of its branches that has no better one."""
        for branch in sorted(cell.branches.taken, key=repr):  # A set's order would differ between processes.
            if branch not in self.best_cells or cell.finding.rank >= self.best_cells[branch].finding.rank:
                self.best_cells[branch] = cell

    def promising_branch(self) -> Branch:
        """Of three random branches, that with the best cell, or else the least visited."""
        few = self._rng.choices(list(self.best_cells), k=3)
        return max(few, key=lambda branch: (self.best_cells[branch].finding.rank, -self._visits[branch]))

    def steer_into(self, cell: Cell, wanted: Branch) -> Cell:
        """A cell close by that takes this branch, or else the cell itself."""
        if wanted in cell.branches.taken:
            return cell
        for branch, index in cell.branches.flips:
            if branch == wanted:
                flipped = self.visit(cell.flip(branch, index))
                return cell if flipped is None else flipped
        return cell

    def steer_into_rare_branches(self, cell: Cell) -> Cell:
        """Flip one comparison after another, each later in the run than the last, to pass a chain of conditions."""
        last = -1  # the comparison that was flipped last; to flip an earlier one would undo that
        while flips := [(branch, index) for branch, index in cell.branches.flips if index > last]:
            branch, index = min(flips, key=partial(self._flip_cost, cell, last))
            if last >= 0 and self._visits[branch] > 1 and self._rng.random() < 0.7:
                break
            self._visits[branch] += 1
            flipped = self.visit(cell.flip(branch, index))
            if flipped is not None:
                cell = flipped
                last = index
            else:  # The branch is probably ruled out by earlier comparisons, here and in other runs.
                self._visits[branch] += 8
                if self._rng.random() < 0.2:
                    break
        return cell

    def _flip_cost(self, cell: Cell, last: int, flip: Flip) -> float:
        """Low for a branch that is rare, changes the comparison's answer, and comes soon after the last flip."""
        branch, index = flip
        _, sign, _ = branch
        comparison = cell.tape.comparisons[index]
        same_answer = sign * comparison.orientation in comparison.allowed
        delay = index - last if last >= 0 else 1
        return (self._visits[branch] + 0.3) * (4 if same_answer else 1) * delay * (0.3 + self._rng.random())

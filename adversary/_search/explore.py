"""The strategies that use cells: steer into the branches that sampling seldom takes, and climb to exact vertices."""

from collections import Counter
from functools import partial
from random import Random

from adversary import _cutoff
from adversary._numbers.rationals import snap
from adversary._questions.question import Question
from adversary._questions.space import Candidate
from adversary._search import infinitesimal
from adversary._search.cells import Branch, Cell, ascend
from adversary._search.points import moved, random_point
from adversary._search.shapes import random_frame, reshape, resize
from adversary._search.task import SearchTask, examine


def can_trace(question: Question, rng: Random) -> bool:
    n = question.space.scope.agents[0]
    for _ in range(20):
        _cutoff.check()
        if Cell.around(question, examine(question, _fresh(question, n, rng)), rng):
            return True
    return False


def _fresh(question: Question, n: int, rng: Random) -> Candidate:
    frames = [random_frame(question.space, n, rng) for _ in range(6 if n <= 12 and rng.random() < 0.7 else 1)]
    frame = max(frames, key=lambda frame: frame.positions)
    point = random_point(frame, rng)
    if rng.random() < 0.7:  # Agents who are apart make every comparison show.
        point[: frame.positions] = [rng.random() for _ in range(frame.positions)]
    return Candidate(frame.shape, tuple(snap(x, 1e-3) for x in point))


def _mutated(question: Question, candidate: Candidate, rng: Random) -> Candidate:
    if rng.random() < 0.5:
        candidate = reshape(question.space, candidate, rng) or candidate
    frame = question.space.frame_of(candidate.shape)
    old = list(map(float, candidate.point))
    new = moved(frame, moved(frame, old, [], rng), [], rng)
    return Candidate(frame.shape, tuple(x if a == b else snap(b, 1e-3) for x, a, b in zip(candidate.point, old, new)))


def explore(ledger: SearchTask, n: int, starts: list[Candidate], rng: Random) -> None:
    """Flip comparisons towards rare branches, and keep the best cell of each branch to breed from."""
    question, atlas = ledger.question, _Atlas(ledger, rng)
    while True:
        draw = rng.random()
        if atlas.elites and draw < 0.3:
            wanted = atlas.promising()
            cell = atlas.visit(_mutated(question, atlas.elites[wanted].finding.candidate, rng))
            cell = cell and atlas.return_to(cell, wanted)
        else:
            start = resize(question.space, rng.choice(starts), n, rng) if starts and draw > 0.9 else None
            cell = atlas.visit(start or _fresh(question, n, rng))
            cell = cell and atlas.venture(cell)
        if cell is not None:
            atlas.keep(ascend(ledger, cell, rng, steps=7, finest=0.1))


class _Atlas:
    """What a task knows of the mechanism's branches."""

    def __init__(self, ledger: SearchTask, rng: Random) -> None:
        self._ledger, self._rng = ledger, rng
        self._visits: Counter[Branch] = Counter()  # how often a branch was taken, or aimed at in vain
        self.elites: dict[Branch, Cell] = {}

    def visit(self, candidate: Candidate | None) -> Cell | None:
        self._ledger.spend()
        cell = Cell.around(self._ledger.question, candidate and self._ledger.confirm(candidate), self._rng)
        self._visits.update(cell.forks[0] if cell else ())
        return cell

    def venture(self, cell: Cell) -> Cell:
        """Take one rare turn after another, each later in the run than the last, to pass a chain of conditions."""
        last = -1  # the comparison that was flipped last; an earlier turn would undo that
        while turns := [turn for turn in cell.forks[1] if turn[1] > last]:
            branch, index = min(turns, key=partial(self._dullness, cell, last))
            if last >= 0 and self._visits[branch] > 1 and self._rng.random() < 0.7:
                break
            self._visits[branch] += 1
            if (turned := self.visit(cell.turn(branch, index))) is not None:
                cell, last = turned, index
            else:  # It is probably ruled out by earlier comparisons, here and in other runs.
                self._visits[branch] += 8
                if self._rng.random() < 0.2:
                    break
        return cell

    def _dullness(self, cell: Cell, last: int, turn: tuple[Branch, int]) -> float:
        """Low for a branch that is rare, changes the comparison's answer, and comes soon after the last turn."""
        branch, index = turn
        comparison = cell.tape.comparisons[index]
        same_answer = branch[1] * comparison.orientation in comparison.allowed
        delay = index - last if last >= 0 else 1
        return (self._visits[branch] + 0.3) * (4 if same_answer else 1) * delay * (0.3 + self._rng.random())

    def return_to(self, cell: Cell, wanted: Branch) -> Cell:
        taken, turns = cell.forks
        indices = [] if wanted in taken else [index for branch, index in turns if branch == wanted]
        return (indices and self.visit(cell.turn(wanted, indices[0]))) or cell

    def promising(self) -> Branch:
        few = self._rng.choices(list(self.elites), k=3)
        return max(few, key=lambda branch: (self.elites[branch].finding.rank, -self._visits[branch]))

    def keep(self, cell: Cell) -> None:
        for branch in sorted(cell.forks[0], key=repr):
            if branch not in self.elites or cell.finding.rank >= self.elites[branch].finding.rank:
                self.elites[branch] = cell


def sharpen(ledger: SearchTask, n: int, starts: list[Candidate], rng: Random) -> None:
    """Climb from the best candidate with n agents to the last digit, then go on exploring."""
    question = ledger.question
    for start in starts[:1]:
        ledger.spend()
        candidate = resize(question.space, start, n, rng)
        if candidate and (cell := Cell.around(question, ledger.confirm(candidate), rng)):
            _round_alphas(ledger, ascend(ledger, cell, rng, steps=max(ledger.left - 8, 4), finest=1e-14), rng)
    explore(ledger, n, starts, rng)


def _round_alphas(ledger: SearchTask, cell: Cell, rng: Random) -> None:
    """A climb only nears a smooth summit. Try simple values of α there, with the locations solved for anew."""
    shape, point = cell.finding.candidate
    k = cell.frame.positions
    if all(x.denominator < 1000 for x in infinitesimal.base(point)):
        return
    tried = set()
    for tolerance in (1e-2, 1e-3, 1e-5, 1e-8):
        rounded = tuple(snap(x, tolerance) for x in point)
        ledger.confirm(Candidate(shape, rounded))
        if rounded[k:] not in tried:
            tried.add(rounded[k:])
            if near := Cell.around(ledger.question, ledger.confirm(Candidate(shape, point[:k] + rounded[k:])), rng):
                ascend(ledger, near, rng, steps=2, finest=0.1)

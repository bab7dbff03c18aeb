"""Runs the proof of each layout as a task, and gathers the answers."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from adversary import _cutoff
from adversary._domains.outcome import Place
from adversary._models.judge import IF_OPTIMUM_IS_BEATEN
from adversary._numbers.types import Rational
from adversary._prove.goals import BEATS_OPTIMUM, Goal
from adversary._prove.layouts import Layout, Symmetry, outlines, with_pieces
from adversary._prove.prove_layout import MAX_OPEN, OpenCell
from adversary._prove.smtlib import Purpose
from adversary._prove.solver import SolverLimits
from adversary._prove.symmetry import check_symmetry
from adversary._prove.task import LayoutResult, LayoutTask, layout_task, read_counterexample, read_open_cell, run_task
from adversary._prove.workload import Workload, too_much, workload_of
from adversary._questions.candidate import Case
from adversary._questions.scope import Scope
from adversary._questions.space import Space
from adversary._runs.deadline import Deadline
from adversary._runs.runner import Runner

__all__ = ["OpenCell", "ProofSettings", "ProofState", "prove_for_size"]


@dataclass(frozen=True)
class ProofSettings:
    """How a proof is carried out."""

    symmetry: Symmetry = field(default_factory=Symmetry)
    limits: SolverLimits = field(default_factory=SolverLimits)
    export: Callable[[Purpose, str], None] | None = None  # takes each query's purpose and SMT-LIB text


@dataclass
class ProofState:
    """What a proof has found so far. The claim is proved if there is neither a counterexample nor an obstacle."""

    # For a bound, with the place that beats the mechanism's.
    counterexample: tuple[Case[Rational], Place[Rational] | None] | None = None
    obstacle: str | None = None  # why the claim is undecided
    proved_agents: list[int] = field(default_factory=list)
    open_cells: list[OpenCell] = field(default_factory=list)
    cells: int = 0
    queries: int = 0
    any_valid: bool = False  # whether the model accepted any profile
    is_for_every_n: bool = False  # whether the proved sizes follow from a proof for every n
    has_open_query: bool = False  # whether z3 left one unsettled. Its clock may do that to a proof that once passed.

    @property
    def goes_through(self) -> bool | None:
        """Whether the claim is proved. None if that may have failed only because z3 gave up."""
        if self.counterexample:
            return False
        if self.obstacle is None:
            return True
        return None if self.has_open_query else False

    def add(self, goal: Goal, result: LayoutResult) -> None:
        """Takes in the result for one more layout."""
        self.cells += result["cells"]
        self.queries += result["queries"]
        self.any_valid |= result["any_valid"]
        self.open_cells += map(read_open_cell, result["open"])
        self.has_open_query = bool(self.open_cells)
        self.obstacle = result["obstacle"]
        if result["counterexample"]:
            self.counterexample = read_counterexample(goal, result["counterexample"])


def prove_for_size(goal: Goal, n: int, settings: ProofSettings, runner: Runner, so_far: ProofState) -> bool:
    """Tries to prove the claim for n agents, and returns whether it did. What is learnt is added to `so_far`."""
    space = goal.question.space
    workload = workload_of(goal, n)
    if workload is None:
        so_far.obstacle = too_much(n)
        return False
    # If the time runs out here, the first task says so.
    with suppress(_cutoff.OutOfTime), _cutoff.until(runner.deadline.passed):
        check_symmetry(goal.question, n, settings.symmetry)
    work = partial(run_task, goal, settings.symmetry, workload, settings.limits, settings.export is not None)
    progress_before, progress_after = _progress_range(space.scope, n)
    for share_done, result in _results(work, space, n, workload, runner):
        so_far.add(goal, result)
        if settings.export is not None:
            for purpose, text in result["scripts"]:
                settings.export(purpose, text)
        if so_far.counterexample or so_far.obstacle:
            return False
        if len(so_far.open_cells) >= MAX_OPEN:
            break
        runner.report(progress_before + (progress_after - progress_before) * share_done, "")
    if so_far.open_cells:
        so_far.obstacle = f"Cells stay open at n = {n}. If z3 ran out, raise --effort or --memory, or narrow the scope."
        if any(cell.reason == BEATS_OPTIMUM for cell in so_far.open_cells):
            so_far.obstacle = f"At n = {n}, {BEATS_OPTIMUM}. {IF_OPTIMUM_IS_BEATEN}"
        return False
    so_far.proved_agents.append(n)
    return True


def _results(
    work: Callable[[LayoutTask, Deadline], LayoutResult], space: Space, n: int, workload: Workload, runner: Runner
) -> Iterator[tuple[float, LayoutResult]]:
    """The result of each layout that needs one, after the share of all layouts that is then done.

    One way to form groups comes first. The other ways follow only where the code has read the groups.
    """
    firsts: dict[Hashable, Layout] = {}
    others = []
    for outline in outlines(space, n):
        if firsts.setdefault(outline.roles, outline) is not outline:
            others.append(outline)
    layouts = [layout for outline in firsts.values() for layout in with_pieces(space, outline)]
    reading_groups = set()
    for done, result in enumerate(runner.map(work, list(map(layout_task, layouts)))):
        if not result["ignores_groups"]:
            reading_groups.add(layouts[done].ungrouped())
        yield (done + 1) / (workload.layouts if reading_groups else len(layouts)), result
    if not reading_groups:
        return
    rest = [each for outline in others for each in with_pieces(space, outline) if each.ungrouped() in reading_groups]
    for done, result in enumerate(runner.map(work, list(map(layout_task, rest))), len(layouts) + 1):
        yield done / workload.layouts, result


def _progress_range(scope: Scope, n: int) -> tuple[float, float]:
    """The share of the whole proof that is done before n agents, and after. Each agent makes the work tenfold."""
    after = 10.0 ** max(n - scope.agents[-1], -9)
    before = after / 10 if n > scope.agents[0] else 0.0
    return before, after

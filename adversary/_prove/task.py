"""The proof for one layout as a task, which takes and returns plain JSON data."""

from typing import TypeAlias, TypedDict

from gmpy2 import mpq

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.checks import profile_from_dict
from adversary._domains.outcome import Place, as_place, coordinates
from adversary._domains.profile import convert
from adversary._domains.written import ProfileData
from adversary._numbers.polynomial import TooLarge
from adversary._numbers.rationals import rational
from adversary._numbers.tape import TOO_LARGE
from adversary._numbers.types import Rational
from adversary._prove import smtlib
from adversary._prove.cells import Untraceable
from adversary._prove.goals import Goal
from adversary._prove.layouts import Layout, Symmetry
from adversary._prove.prove_layout import CounterexampleFound, LayoutProver, OpenCell, TooManyOpenCells
from adversary._prove.smtlib import Purpose
from adversary._prove.solver import SolverLimits
from adversary._prove.variables import LayoutVariables
from adversary._questions.space import Case, Role
from adversary._runs.deadline import Deadline
from adversary._usercode.errors import FunctionError

OpenCellData: TypeAlias = tuple[list[int], list[int], list[int], list[str], str]  # the fields of an `OpenCell`


class LayoutTask(TypedDict):
    """The fields of a `Layout`."""

    groups: list[int]
    roles: list[int]
    joins: list[int]


class CounterexampleData(TypedDict):
    profiles: list[ProfileData]  # the true one, then as reported without the lie and with it
    liars: list[int]
    other: list[str]  # the location of each facility in the outcome that beats the mechanism's


class LayoutResult(TypedDict):
    cells: int
    any_valid: bool  # whether the model accepted any profile
    queries: int
    open: list[OpenCellData]
    obstacle: str | None  # why the layout was not gone through to its end
    counterexample: CounterexampleData | None
    scripts: list[tuple[Purpose, str]]  # each query in SMT-LIB, if they are exported


def layout_task(layout: Layout) -> LayoutTask:
    return LayoutTask(groups=list(layout.groups), roles=list(map(int, layout.roles)), joins=list(layout.joins))


def run_task(
    goal: Goal, symmetry: Symmetry, limits: SolverLimits, export: bool, task: LayoutTask, deadline: Deadline
) -> LayoutResult:
    """Tries to prove the claim in every arrangement of the task's layout."""
    layout = Layout(task["groups"], [Role(role) for role in task["roles"]], task["joins"])
    variables = LayoutVariables(goal.question.space, layout)
    prover = LayoutProver(goal, variables, limits, deadline)
    obstacle = None
    counterexample = None
    try:
        with _cutoff.until(deadline.passed):
            _prove_arrangements(prover, symmetry)
            _cutoff.check()  # A user's function may have caught an OutOfTime, and left a comparison off the tape.
    except CounterexampleFound as found:
        counterexample = _write_counterexample(found.case, found.comparison)
    except TooManyOpenCells:
        pass
    except Untraceable as why:
        obstacle = f"The code cannot be traced: {why}. A proof follows + - * /, abs, min, max, sorted and comparisons."
    except OutOfTime:
        obstacle = f"The run was stopped at n = {len(layout.groups)}."
    solver = prover.solver
    exported = solver.log if export else []
    return LayoutResult(
        cells=prover.cells,
        any_valid=prover.any_valid,
        queries=len(solver.log),
        open=[_write_open_cell(cell) for cell in prover.open_cells],
        obstacle=obstacle,
        counterexample=counterexample,
        scripts=[(purpose, smtlib.script(purpose, region, solver.names)) for purpose, region in exported],
    )


def _prove_arrangements(prover: LayoutProver, symmetry: Symmetry) -> None:
    """Raises Untraceable if the user's code does what a trace cannot see, such as keeping state between calls."""
    mechanism = prover.goal.question.mechanism
    try:
        for arrangement in prover.variables.arrangements(symmetry):
            prover.prove(arrangement)
    except TooLarge:
        raise Untraceable(TOO_LARGE) from None
    except FunctionError as failed:
        if failed.profile:
            _, why_inexact = mechanism.replay(convert(failed.profile, rational))
            if why_inexact:
                raise Untraceable("it does not accept fractions") from None
        raise


def _write_open_cell(cell: OpenCell) -> OpenCellData:
    return list(cell.indices), list(cell.groups), list(cell.labels), list(cell.conditions), cell.reason


def read_open_cell(data: OpenCellData) -> OpenCell:
    indices, groups, labels, conditions, reason = data
    return OpenCell(tuple(indices), tuple(groups), tuple(labels), tuple(conditions), reason)


def _write_counterexample(case: Case[Rational], comparison: Place[Rational]) -> CounterexampleData:
    return CounterexampleData(
        profiles=[profile.to_dict() for profile in (case.truth, case.before, case.after)],
        liars=list(case.liars),
        other=[str(y) for y in coordinates(comparison)],
    )


def read_counterexample(data: CounterexampleData) -> tuple[Case[Rational], Place[Rational]]:
    """The case, and the place that beats the mechanism's outcome on it."""
    truth, before, after = (profile_from_dict(profile, overfill=True) for profile in data["profiles"])
    comparison = as_place([mpq(y) for y in data["other"]])
    return Case(truth, before, after, tuple(data["liars"])), comparison

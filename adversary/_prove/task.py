"""The proof for one layout as a task, which takes and returns plain JSON data."""

from contextlib import suppress
from typing import TypeAlias, TypedDict, cast

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.checks import profile_from_dict
from adversary._domains.outcome import Place
from adversary._domains.profile import convert
from adversary._domains.spaces.element import ElementData, element_data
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
from adversary._prove.workload import Workload, too_much
from adversary._questions.candidate import Case, Role
from adversary._runs.deadline import Deadline
from adversary._usercode.blindfold import Peeked
from adversary._usercode.errors import FunctionError

OpenCellData: TypeAlias = tuple[list[int], list[int], list[int], list[str], str]  # the fields of an `OpenCell`


class LayoutTask(TypedDict):
    """The fields of a `Layout`."""

    groups: list[int]
    roles: list[int]
    joins: list[int]
    pieces: list[list[int]]
    reported: list[list[int]]


class CounterexampleData(TypedDict):
    profiles: list[ProfileData]  # the true one, then as reported without the lie and with it
    liars: list[int]
    other: ElementData  # for a bound: the place that beats the mechanism's outcome


class LayoutResult(TypedDict):
    cells: int
    any_valid: bool  # whether the model accepted any profile
    ignores_groups: bool  # If so, the result holds for all layouts that differ from this one only in their groups.
    queries: int
    open: list[OpenCellData]
    obstacle: str | None  # why the layout was not gone through to its end
    counterexample: CounterexampleData | None
    scripts: list[tuple[Purpose, str]]  # each query in SMT-LIB, if they are exported


def layout_task(layout: Layout) -> LayoutTask:
    return LayoutTask(
        groups=list(layout.groups),
        roles=list(map(int, layout.roles)),
        joins=list(layout.joins),
        pieces=list(map(list, layout.pieces)),
        reported=list(map(list, layout.reported)),
    )


def run_task(
    goal: Goal,
    symmetry: Symmetry,
    workload: Workload,
    limits: SolverLimits,
    export: bool,
    task: LayoutTask,
    deadline: Deadline,
) -> LayoutResult:
    """Tries to prove the claim in every arrangement of the task's layout."""
    roles = [Role(role) for role in task["roles"]]
    layout = Layout(task["groups"], roles, task["joins"], task["pieces"], task["reported"])
    variables = LayoutVariables(goal.question.space, layout)
    prover = LayoutProver(goal, variables, limits, deadline)
    obstacle = None
    counterexample = None
    try:
        with _cutoff.until(deadline.passed):
            if not _prove_arrangements(prover, symmetry, workload):
                obstacle = too_much(len(layout.groups))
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
        ignores_groups=prover.cells > 0 and prover.anonymity.ignores_groups(),
        queries=len(solver.log),
        open=[_write_open_cell(cell) for cell in prover.open_cells],
        obstacle=obstacle,
        counterexample=counterexample,
        scripts=[(purpose, smtlib.script(purpose, region, solver.names)) for purpose, region in exported],
    )


def _prove_arrangements(prover: LayoutProver, declared: Symmetry, workload: Workload) -> bool:
    """Goes through the arrangements that the code can tell apart. Returns False if they are too many.

    Raises Untraceable if the user's code does what a trace cannot see, such as keeping state between calls.
    """
    anonymity = prover.anonymity
    mechanism = prover.goal.question.mechanism
    try:
        while not workload.is_too_much(anonymity.symmetry(declared), anonymity.ignores_groups()):
            prover.start_afresh()
            with suppress(Peeked):  # Then less is hidden, and more arrangements differ.
                for arrangement in anonymity.distinct(prover.variables, declared):
                    prover.prove(arrangement)
                return True
        return False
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


def _write_counterexample(case: Case[Rational], comparison: Place[Rational] | None) -> CounterexampleData:
    return CounterexampleData(
        profiles=[profile.to_dict() for profile in (case.truth, case.before, case.after)],
        liars=list(case.liars),
        other=element_data(comparison),
    )


def read_counterexample(goal: Goal, data: CounterexampleData) -> tuple[Case[Rational], Place[Rational] | None]:
    """The case, and for a bound the place that beats the mechanism's outcome on it."""
    setting = goal.question.setting
    truth, before, after = (profile_from_dict(profile, overfill=True) for profile in data["profiles"])
    case = Case(truth, before, after, tuple(data["liars"]))
    if not goal.has_comparison:
        return case, None
    return case, cast(Place[Rational], setting.allowed.domain_for(len(truth.groups)).parse(data["other"]))

"""Every cell of a program within a region.

A run at one point gives a cell: the comparisons c1, c2, ... that it took. What is left of the region is where c1
fails, or c1 holds and c2 fails, and so on. Each of those parts is shown empty, or is explored in the same way. So
when nothing is left, the cells cover the region.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Generic, NamedTuple, Protocol, TypeVar, overload

from adversary._numbers import polynomial as poly
from adversary._numbers.exact import Exact, lift
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced, variable
from adversary._numbers.types import Converter, N
from adversary._prove.conditions import Assignment, Conjunction, SignCondition, terms
from adversary._prove.solver import RegionSolver, Undecided
from adversary._usercode.calls import exactly
from adversary._usercode.errors import FunctionError
from adversary._usercode.inspection import Habits

MAX_CELLS = 2_000  # in one region

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Program(Protocol[T_co]):
    """A function of the variables that runs on any number type. It returns None, or numbers in nested tuples.

    `number` brings a constant into that type. The type parameter is what it returns on tracing numbers.
    """

    @overload
    def __call__(self, values: Sequence[Traced], number: Converter[Traced], /) -> T_co: ...
    @overload
    def __call__(self, values: Sequence[N], number: Converter[N], /) -> object: ...


class Untraceable(Exception):
    """A traced run may not stand for the exact runs in its cell. The message says why."""


class TracedCell(NamedTuple, Generic[T]):
    """A part of the region throughout which the program takes the same steps."""

    conditions: Conjunction  # beyond those of the region
    point: Assignment  # where the program was run
    result: T  # in tracing numbers, whose formulas hold throughout the cell


class UndecidedPart(NamedTuple):
    """A part of the region that z3 has neither shown empty nor found a point in."""

    conditions: Conjunction  # beyond those of the region
    reason: str


def cells(
    program: Program[T], region: Conjunction, start: Assignment, solver: RegionSolver
) -> Iterator[TracedCell[T] | UndecidedPart]:
    """Parts that together cover the region. `start` is a point of the region."""
    unexplored: list[tuple[Conjunction, Assignment]] = [((), start)]
    for _ in range(MAX_CELLS):
        solver.check_deadline()
        prefix, point = unexplored.pop()
        comparisons, result = _trace(program, point)
        path = tuple(condition for condition in comparisons if not solver.implies(region, condition))
        if path[: len(prefix)] != prefix:
            raise Untraceable("it takes different steps when it is called again")
        yield TracedCell(path, point, result)
        for step in range(len(prefix), len(path)):
            opposite = path[step].negated()
            branch = (*path[:step], opposite)
            try:
                if inside := solver.find_point(point, region + path[:step], (opposite,), "cover"):
                    unexplored.append((branch, inside))
            except Undecided as undecided:
                yield UndecidedPart(branch, str(undecided))
        if not unexplored:
            return
    raise Untraceable(f"it has over {MAX_CELLS:,} cells for one order of the agents, as a numerical loop would")


def _trace(program: Program[T], point: Assignment) -> tuple[list[SignCondition], T]:
    """The comparisons and the result of a traced run, which is checked against an exact run.

    An error in the exact run is the program's own fault, and is passed on.
    """
    expected, why_inexact = exactly(
        lambda: program([lift(x) for x in point], Exact),
        lambda: program([float(x) for x in point], float),
        Habits(True, True),
    )
    tape = Tape()
    try:
        result = program([variable(tape, x) for x in point], partial(traced, tape))
    except FunctionError as failed:
        error = type(failed.__cause__ or failed).__name__
        raise Untraceable(_escape(tape) or why_inexact or f"it does not accept tracing numbers ({error})") from None
    if reason := _escape(tape) or why_inexact:
        raise Untraceable(reason)
    if not _agree(result, expected, point):
        raise Untraceable("it answers differently when it is called again, on tracing numbers")
    return [SignCondition(terms(each.polynomial), each.allowed) for each in tape.comparisons], result


def _escape(tape: Tape) -> str | None:
    """How and where a value first left the trace, if one did."""
    if not tape.escapes:
        return None
    return f"{tape.escapes[0]} ({tape.escape_site})" if tape.escape_site else tape.escapes[0]


def _agree(result: object, expected: object, point: Assignment) -> bool:
    """Whether the traced result's formulas give the exact result at the point."""
    if type(result) is Traced and type(expected) is Exact:
        return bool(expected == poly.evaluate(result.top, point) / poly.evaluate(result.bottom, point))
    if type(result) is tuple and type(expected) is tuple and len(result) == len(expected):
        return all(_agree(one, other, point) for one, other in zip(result, expected))
    return result is None and expected is None

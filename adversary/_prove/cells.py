"""Every cell of a program within a region.

A run at one point gives a cell: the comparisons c1, c2, ... that it took. What is left of the region is where c1
fails, or c1 holds and c2 fails, and so on. Each of those parts is shown empty, or is explored in the same way. So
when nothing is left, the cells cover the region.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Generic, NamedTuple, Protocol, TypeVar, overload

from adversary._domains.spaces.element import is_label
from adversary._numbers import polynomial as poly
from adversary._numbers.exact import Exact
from adversary._numbers.infinity import is_infinite
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced, variable
from adversary._numbers.types import Converter, N
from adversary._numbers.watch import watch
from adversary._prove.conditions import Assignment, Conjunction, SignCondition, terms
from adversary._prove.inside import points_inside
from adversary._prove.solver import RegionSolver, Undecided
from adversary._usercode.arithmetic import Arithmetic, Run, exact_numbers, run_exactly
from adversary._usercode.confirm import agrees, exactly
from adversary._usercode.errors import FunctionError
from adversary._usercode.function import UserFunction

MAX_CELLS = 2_000  # in one region
_SAMPLES = 3  # further points of each cell at which the unchanged code is asked
_SAMPLES_WITH_SETS = 24  # At each, the sets are also tried in an order that is as if random.
_ORDER_OF_A_SET = "its answer depends on the order of a set. Use sorted() on the set"

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Program(Protocol[T_co]):
    """A function of the variables that runs on any number type. It returns numbers and labels in nested tuples.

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
    program: Program[T], region: Conjunction, start: Assignment, solver: RegionSolver, functions: Sequence[UserFunction]
) -> Iterator[TracedCell[T] | UndecidedPart]:
    """Parts that together cover the region. `start` is a point of the region. The program runs `functions`."""
    unexplored: list[tuple[Conjunction, Assignment]] = [((), start)]
    for _ in range(MAX_CELLS):
        solver.check_deadline()
        prefix, point = unexplored.pop()
        tape, result = _trace(program, point, functions)
        comparisons = [SignCondition(terms(each.polynomial), each.allowed) for each in tape.comparisons]
        path = tuple(condition for condition in comparisons if not solver.implies(region, condition))
        if path[: len(prefix)] != prefix:
            raise Untraceable("it takes different steps when it is called again")
        if not all(function.is_builtin for function in functions):
            samples = _SAMPLES_WITH_SETS if tape.has_hashed else _SAMPLES
            for other in points_inside(region + path, point, samples):
                _check_formulas(program, result, other, functions)
                if tape.has_hashed:
                    _check_order_of_sets(program, result, other, functions)
        yield TracedCell(path, point, result)
        for step in range(len(prefix), len(path)):
            opposite = path[step].negated()
            branch = (*path[:step], opposite)
            try:
                inside = solver.find_point(point, region + path[:step], (opposite,), "cover")
                if inside is not None:
                    unexplored.append((branch, inside))
            except Undecided as undecided:
                yield UndecidedPart(branch, str(undecided))
        if not unexplored:
            return
    raise Untraceable(f"it has over {MAX_CELLS:,} cells for one order of the agents, as a numerical loop would")


def _at(program: Program[object], point: Assignment) -> Run[object]:
    def run(arithmetic: Arithmetic[N]) -> object:
        return program([arithmetic.given(x) for x in point], arithmetic.number)

    return run


def _trace(program: Program[T], point: Assignment, functions: Sequence[UserFunction]) -> tuple[Tape, T]:
    """The tape and the result of a traced run, which is checked against an exact run.

    An error in the exact run is the program's own fault, and is passed on.
    """
    expected, why_inexact = exactly(functions, _at(program, point), movable=point)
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
    return tape, result


def _check_formulas(program: Program[T], result: T, point: Assignment, functions: Sequence[UserFunction]) -> None:
    """Raises Untraceable unless the cell's formulas are what the unchanged code gives at this other point of it."""
    if agrees(functions, _at(program, point), _evaluated(result, point)):
        return
    expected, why_inexact = exactly(functions, _at(program, point), movable=point)  # It knows if a tie is to blame.
    if why_inexact or not _agree(result, expected, point):
        raise Untraceable(why_inexact or "it depends on more than its comparisons, such as on the order of a set")


def _check_order_of_sets(program: Program[T], result: T, point: Assignment, functions: Sequence[UserFunction]) -> None:
    """Raises Untraceable if the answer at this point of the cell changes with the order of a set.

    A set of floats is nearly always in the order of insertion, as the traced one is, so samples alone would not tell.
    """
    watch.shuffles_sets = True
    try:
        shuffled, _ = run_exactly(functions, _at(program, point), exact_numbers())
    except FunctionError:
        raise Untraceable(_ORDER_OF_A_SET) from None
    finally:
        watch.shuffles_sets = False
    if not _agree(result, shuffled, point):
        raise Untraceable(_ORDER_OF_A_SET)


def _evaluated(result: object, point: Assignment) -> object:
    """The traced result with the value of each formula at the point."""
    if isinstance(result, tuple):
        return tuple(_evaluated(part, point) for part in result)
    if type(result) is Traced:
        return poly.evaluate(result.top, point) / poly.evaluate(result.bottom, point)
    return result


def _escape(tape: Tape) -> str | None:
    """How and where a value first left the trace, if one did."""
    if not tape.escapes:
        return None
    return f"{tape.escapes[0]} ({tape.escape_site})" if tape.escape_site else tape.escapes[0]


def _agree(result: object, expected: object, point: Assignment) -> bool:
    """Whether the traced result's formulas give the exact result at the point."""
    if type(result) is Traced and type(expected) is Exact:
        return expected == _evaluated(result, point)
    if type(result) is tuple and type(expected) is tuple and len(result) == len(expected):
        return all(_agree(one, other, point) for one, other in zip(result, expected))
    if is_label(result) and is_label(expected):
        return result == expected
    return is_infinite(result) and is_infinite(expected)

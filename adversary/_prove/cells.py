"""Every cell of a function within a region.

A run at one point gives a cell: the comparisons c1, c2, ... that it took. What is left of the region is where c1
fails, or c1 holds and c2 fails, and so on. Each of those parts is shown empty, or is explored in the same way. So
when nothing is left, the cells cover the region.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from adversary._numbers import polynomial as poly
from adversary._numbers.exact import Exact, lift
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced, variable
from adversary._numbers.types import Number
from adversary._prove.constraints import Constraint, Point, Region, terms
from adversary._prove.solver import Solver, Undecided
from adversary._usercode.calls import exactly
from adversary._usercode.errors import FunctionError
from adversary._usercode.inspection import Habits

MAX_CELLS = 2_000  # in one region

# Takes the variables, and a function that brings a constant into their type. Returns numbers, in nested tuples.
Program: TypeAlias = Callable[[Sequence[Number], Callable[[Number], Number]], Any]


class Untraceable(Exception):
    """A traced run may not stand for the exact runs in its cell. The message says why."""


class Cell(NamedTuple):
    conditions: Region  # beyond those of the region
    point: Point
    result: Any  # in tracing numbers


class Gap(NamedTuple):
    """A part of the region that may not be empty, but in which no run could be made."""

    conditions: Region
    why: str


def cells(program: Program, region: Region, start: Point, solver: Solver) -> Iterator[Cell | Gap]:
    """`start` is a point of the region."""
    waiting: list[tuple[Region, Point]] = [((), start)]
    for _ in range(MAX_CELLS):
        solver.keep_time()
        given, point = waiting.pop()
        comparisons, result = _run(program, point)
        taken = tuple(condition for condition in comparisons if not solver.implies(region, condition))
        if taken[: len(given)] != given:
            raise Untraceable("it takes different steps when it is called again")
        yield Cell(taken, point, result)
        for step in range(len(given), len(taken)):
            turn = taken[step].negated()
            try:
                if other := solver.move(point, region + taken[:step], (turn,), "cover"):
                    waiting.append(((*taken[:step], turn), other))
            except Undecided as undecided:
                yield Gap((*taken[:step], turn), str(undecided))
        if not waiting:
            return
    raise Untraceable(f"it has over {MAX_CELLS:,} cells for one order of the agents, as a numerical loop would")


def _run(program: Program, point: Point) -> tuple[list[Constraint], Any]:
    """A traced run, checked against an exact one. If the exact one fails, that is the function's own fault."""
    expected, inexact = exactly(
        lambda: program([lift(x) for x in point], Exact),
        lambda: program([float(x) for x in point], float),
        Habits(True, True),
    )
    tape, result, problem = Tape(), None, inexact
    try:
        result = program([variable(tape, x) for x in point], partial(traced, tape))
    except FunctionError as failed:
        problem = problem or f"it does not accept tracing numbers ({type(failed.__cause__ or failed).__name__})"
    if tape.escapes:
        problem = tape.escapes[0] + (tape.escape_site and f" ({tape.escape_site})")
    if problem:
        raise Untraceable(problem)
    if not _agree(result, expected, point):
        raise Untraceable("it answers differently when it is called again, on tracing numbers")
    return [Constraint(terms(c.polynomial), c.allowed) for c in tape.comparisons], result


def _agree(result: Any, expected: Any, point: Point) -> bool:
    if type(result) is Traced and type(expected) is Exact:
        return bool(expected == poly.evaluate(result.top, point) / poly.evaluate(result.bottom, point))
    if type(result) is tuple and type(expected) is tuple and len(result) == len(expected):
        return all(_agree(one, other, point) for one, other in zip(result, expected))
    return result is None and expected is None

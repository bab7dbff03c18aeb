"""Linear programs over a cell: a vertex is found in floats, and elimination in rationals makes it exact."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from gmpy2 import mpq

from adversary._numbers import polynomial as poly
from adversary._numbers.elimination import Equation, corrected
from adversary._numbers.polynomial import Polynomial
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._search import infinitesimal
from adversary._search.cells.simplex import Row, minimize

Point: TypeAlias = tuple[Rational, ...]
Bounds: TypeAlias = Mapping[int, tuple[Rational, Rational]]  # for each variable that may move
CellRelation: TypeAlias = Literal["=", ">=", ">"]

_FAR = mpq(10**9)  # in units of the longest step. A boundary that is farther away counts as this far.


class CellCondition(NamedTuple):
    """`polynomial` is 0 ("="), at least 0 (">=") or above 0 (">")."""

    polynomial: Polynomial
    relation: CellRelation


class _LinearRow(NamedTuple):
    """A condition to first order around the origin of a step."""

    slopes: dict[int, Rational]
    value: Rational
    is_equation: bool
    polynomial: Polynomial  # the condition in full


def is_linear(polynomial: Polynomial, moving: Bounds) -> bool:
    """Whether the polynomial is linear in the variables that may move."""
    return all(len(monomial) < 2 or sum([v in moving for v in monomial]) < 2 for monomial in polynomial)


def solve(
    conditions: Sequence[CellCondition], origin: Point, bounds: Bounds, ascent: Mapping[int, float]
) -> Point | None:
    """The point of the conditions' closure that lies farthest along `ascent`, and otherwise nearest to the origin."""
    unit = max([max(origin[v] - low, high - origin[v]) for v, (low, high) in bounds.items()], default=ZERO)
    if not unit:
        return None
    rows = _linearize(conditions, origin, bounds)
    if rows is None:
        return None
    solution = _solve_in_floats(rows, origin, bounds, ascent, unit)
    if solution is None:
        return None
    step, slacks = solution

    vertex = list(origin)
    at_a_bound = set()
    precision = unit * max(mpq(max(map(abs, step))) / 10**7, mpq(1, 10**14))
    for (variable, (low, high)), move in zip(bounds.items(), step):
        if abs(move) > 1e-14:
            rounded = snap(origin[variable] + mpq(move) * unit, precision)
            vertex[variable] = min(max(rounded, low), high)
        if vertex[variable] in (low, high):
            at_a_bound.add(variable)

    tight = [(row, slack) for row, slack in zip(rows, slacks) if slack < 1e-10 and is_linear(row.polynomial, bounds)]
    tight.sort(key=lambda pair: (not pair[0].is_equation, pair[1]))  # equations first, then the tightest
    vertex = corrected(vertex, [_as_equation(row, origin) for row, _ in tight], held=at_a_bound)
    for variable, (low, high) in bounds.items():
        vertex[variable] = min(max(infinitesimal.ordinary(vertex[variable]), low), high)
    return tuple(vertex)


def just_inside(conditions: Sequence[CellCondition], vertex: Point) -> Point | None:
    """The vertex if it meets the strict conditions too, or else a point infinitely near it that does."""
    touching = [condition for condition in conditions if not poly.evaluate(condition.polynomial, vertex)]
    if all(relation != ">" for _, relation in touching):
        return vertex
    cone = []  # the conditions on a direction that leads inside
    for polynomial, relation in touching:
        slopes: Polynomial = {(v,): slope for v, slope in poly.gradient(polynomial, vertex).items() if slope}
        if slopes:
            margin = min(map(abs, slopes.values())) if relation == ">" else ZERO
            cone.append(CellCondition(poly.add(slopes, poly.constant(-margin)), relation))
    longest = mpq(1024)
    bounds = {v: (-longest if x else ZERO, longest if x < ONE else ZERO) for v, x in enumerate(vertex)}
    direction = solve(cone, (ZERO,) * len(vertex), bounds, {})
    return None if direction is None else infinitesimal.nudge(vertex, direction)


def _linearize(conditions: Sequence[CellCondition], origin: Point, bounds: Bounds) -> list[_LinearRow] | None:
    """The conditions that a step affects. None if one of the others fails."""
    rows = []
    for polynomial, relation in conditions:
        slopes = {v: slope for v, slope in poly.gradient(polynomial, origin).items() if slope and v in bounds}
        value = poly.evaluate(polynomial, origin)
        if slopes:
            rows.append(_LinearRow(slopes, value, relation == "=", polynomial))
        elif value < 0 or (value > 0 and relation == "="):
            return None
    return rows


def _solve_in_floats(
    rows: list[_LinearRow], origin: Point, bounds: Bounds, ascent: Mapping[int, float], unit: Rational
) -> tuple[list[float], list[float]] | None:
    """The step of each variable that may move, and the slack of each row, in units. None if there is no solution."""
    column = {variable: j for j, variable in enumerate(bounds)}
    size = len(column)
    # A step is its upward part less its downward part. Each costs a little, so idle variables stay put.
    scaled = []
    for row in rows:
        steepest = max(map(abs, row.slopes.values()))
        upward = [(column[variable], float(slope / steepest)) for variable, slope in row.slopes.items()]
        floor = float(max(min(-row.value / (steepest * unit), _FAR), -_FAR))
        scaled.append(Row([*upward, *((size + j, -slope) for j, slope in upward)], floor))
    equations = [own for own, row in zip(scaled, rows) if row.is_equation]
    ceilings = [Row([(j, -slope) for j, slope in terms], -floor) for terms, floor in equations]

    gains = [1e3 * ascent.get(variable, 0.0) for variable in column]
    friction = 1e-5 if ascent else 1.0
    costs = [friction - gain for gain in gains] + [friction + gain for gain in gains]
    room_up = [float((high - origin[v]) / unit) for v, (_, high) in bounds.items()]
    room_down = [float((origin[v] - low) / unit) for v, (low, _) in bounds.items()]
    parts = minimize(costs, scaled + ceilings, room_up + room_down)
    if parts is None:
        return None
    step = [up - down for up, down in zip(parts[:size], parts[size:])]
    return step, [abs(row.at(parts) - row.floor) for row in scaled]


def _as_equation(row: _LinearRow, origin: Point) -> Equation:
    return Equation(row.slopes, row.value - sum([slope * origin[v] for v, slope in row.slopes.items()]))

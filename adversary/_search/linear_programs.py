"""Linear programs over a cell: HiGHS finds a vertex in floats, and elimination in rationals makes it exact."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from adversary._numbers import polynomial as poly
from adversary._numbers.polynomial import Polynomial
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._search import infinitesimal

Point: TypeAlias = tuple[Rational, ...]
Bounds: TypeAlias = Mapping[int, tuple[Rational, Rational]]  # for each variable that may move


class Constraint(NamedTuple):
    """`polynomial` is 0 ("="), at least 0 (">=") or above 0 (">")."""

    polynomial: Polynomial
    relation: str


class _Row(NamedTuple):
    """A constraint to first order around the origin of a step."""

    slopes: dict[int, Rational]
    value: Rational
    is_equation: bool
    is_exact: bool  # whether first order is all there is to it


def is_linear(polynomial: Polynomial, moving: Bounds) -> bool:
    return all(len(monomial) < 2 or sum([v in moving for v in monomial]) < 2 for monomial in polynomial)


def solve(
    constraints: Sequence[Constraint], origin: Point, bounds: Bounds, ascent: Mapping[int, float]
) -> Point | None:
    """The point of the constraints' closure that lies farthest along `ascent`, and otherwise nearest to the origin."""
    import numpy
    from scipy.optimize import milp

    column = {variable: j for j, variable in enumerate(bounds)}
    size = len(column)
    unit = max([max(origin[v] - low, high - origin[v]) for v, (low, high) in bounds.items()], default=ZERO)
    if not unit:
        return None
    rows, table, floors = [], [], []
    for polynomial, relation in constraints:
        slopes = {v: slope for v, slope in poly.gradient(polynomial, origin).items() if slope and v in column}
        value = poly.evaluate(polynomial, origin)
        if not slopes:
            if value < 0 or (value and relation == "="):
                return None
            continue
        line, steepest = [0.0] * size, max(map(abs, slopes.values()))
        for variable, slope in slopes.items():
            line[column[variable]] = float(slope / steepest)
        rows.append(_Row(slopes, value, relation == "=", is_linear(polynomial, bounds)))
        table.append(line)
        floors.append(float(max(min(-value / (steepest * unit), 10**9), -(10**9))))

    # A step, in units, is its upward part less its downward part. Each costs a little, so idle variables stay put.
    gain = numpy.array([1e3 * ascent.get(variable, 0.0) for variable in column])
    matrix, lower = numpy.array(table).reshape(-1, size), numpy.array(floors)
    upper = numpy.where([row.is_equation for row in rows], lower, numpy.inf)
    room = [float((high - origin[v]) / unit) for v, (_, high) in bounds.items()]
    room += [float((origin[v] - low) / unit) for v, (low, _) in bounds.items()]
    answer = milp(
        numpy.concatenate([-gain, gain]) + (1e-5 if ascent else 1.0),
        constraints=[(numpy.hstack([matrix, -matrix]), lower, upper)] if rows else None,
        bounds=(0, room),
        options={"presolve": False},
    )
    if answer.x is None:
        return None
    step = answer.x[:size] - answer.x[size:]
    slack = abs(matrix @ step - lower).tolist()
    tight = sorted((not row.is_equation, gap, i) for i, (row, gap) in enumerate(zip(rows, slack)) if gap < 1e-10)
    vertex, held = list(origin), set()
    precision = unit * max(mpq(float(abs(step).max())) / 10**7, mpq(1, 10**14))
    for (variable, (low, high)), move in zip(bounds.items(), step.tolist()):
        x = origin[variable] + mpq(move) * unit
        vertex[variable] = min(max(snap(x, precision), low), high) if abs(move) > 1e-14 else origin[variable]
        if vertex[variable] in (low, high):
            held.add(variable)
    _make_exact(vertex, origin, [rows[i] for _, _, i in tight if rows[i].is_exact], held)
    return tuple(
        min(max(infinitesimal.ordinary(x), bounds[v][0]), bounds[v][1]) if v in bounds else x
        for v, x in enumerate(vertex)
    )


def _make_exact(vertex: list[Rational], origin: Point, tight: list[_Row], held: set[int]) -> None:
    """Correct a rounded vertex so that the tight rows hold exactly. Rows that depend on earlier ones are skipped."""
    errors = [row.value + sum([s * (vertex[v] - origin[v]) for v, s in row.slopes.items()]) for row in tight]
    if not any(errors):
        return
    pivots: list[tuple[int, dict[int, Rational], Rational]] = []
    for row, error in zip(tight, errors):
        slopes = {v: slope for v, slope in row.slopes.items() if v not in held}
        for variable, earlier, earlier_error in pivots:
            if factor := slopes.pop(variable, ZERO):
                error -= factor * earlier_error
                for v, slope in earlier.items():
                    slopes[v] = slopes.get(v, ZERO) - factor * slope
        if slopes := {v: slope for v, slope in slopes.items() if slope}:
            variable = max(slopes, key=lambda v: vertex[v].denominator)  # the simple values are likelier right
            lead = slopes.pop(variable)
            pivots.append((variable, {v: slope / lead for v, slope in slopes.items()}, error / lead))
    corrections: dict[int, Rational] = {}
    for variable, slopes, error in reversed(pivots):
        corrections[variable] = -error - sum([slope * corrections.get(v, ZERO) for v, slope in slopes.items()])
        vertex[variable] += corrections[variable]


def just_inside(constraints: Sequence[Constraint], vertex: Point) -> Point | None:
    """A vertex of the closure, or a point infinitely near it that meets the strict constraints too."""
    touching = [constraint for constraint in constraints if not poly.evaluate(constraint.polynomial, vertex)]
    if all(relation != ">" for _, relation in touching):
        return vertex
    cone = []
    for polynomial, relation in touching:
        slopes: Polynomial = {(v,): slope for v, slope in poly.gradient(polynomial, vertex).items() if slope}
        if slopes:
            margin = min(map(abs, slopes.values())) if relation == ">" else ZERO
            cone.append(Constraint(poly.add(slopes, poly.constant(-margin)), relation))
    far = mpq(1024)
    bounds = {v: (-far if x else ZERO, far if x < ONE else ZERO) for v, x in enumerate(vertex)}
    heading = solve(cone, (ZERO,) * len(vertex), bounds, {})
    return heading and infinitesimal.nudge(vertex, heading)

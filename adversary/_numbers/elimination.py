"""Gaussian elimination in rationals, which makes a rounded solution of linear equations exact."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from adversary._numbers.types import ZERO, Rational


class Equation(NamedTuple):
    """The sum of `constant`, and of each variable times its slope, is 0."""

    slopes: Mapping[int, Rational]
    constant: Rational


def corrected(point: Sequence[Rational], equations: Sequence[Equation], held: Collection[int] = ()) -> list[Rational]:
    """The point, corrected so that the equations hold exactly.

    The `held` variables stay as they are. Equations that depend on earlier ones are skipped.
    """
    result = list(point)
    errors = [constant + sum([s * point[v] for v, s in slopes.items()]) for slopes, constant in equations]
    if not any(errors):
        return result
    pivots: list[tuple[int, dict[int, Rational], Rational]] = []  # (variable, the other slopes, error)
    for equation, error in zip(equations, errors):
        slopes = {v: slope for v, slope in equation.slopes.items() if v not in held}
        for variable, pivot_slopes, pivot_error in pivots:
            factor = slopes.pop(variable, ZERO)
            if factor:
                error -= factor * pivot_error
                for v, slope in pivot_slopes.items():
                    slopes[v] = slopes.get(v, ZERO) - factor * slope
        slopes = {v: slope for v, slope in slopes.items() if slope}
        if slopes:
            variable = max(slopes, key=lambda v: point[v].denominator)  # The simple values are likelier right.
            lead = slopes.pop(variable)
            pivots.append((variable, {v: slope / lead for v, slope in slopes.items()}, error / lead))
    corrections: dict[int, Rational] = {}
    for variable, slopes, error in reversed(pivots):
        corrections[variable] = -error - sum([slope * corrections.get(v, ZERO) for v, slope in slopes.items()])
        result[variable] += corrections[variable]
    return result

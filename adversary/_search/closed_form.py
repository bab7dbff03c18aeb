"""A guess at the closed form of a worst case that seems irrational."""

import math

from gmpy2 import mpq

from adversary._numbers.rationals import format_exact
from adversary._numbers.types import Rational


def guess(x: Rational, exact: bool = True) -> str | None:
    """`a + b*sqrt(c)`, if x is as near to the root of a small quadratic as chance would hardly bring it."""
    if x == math.inf or x.denominator < (10**6 if exact else 10**4) or not 1e-3 < abs(x) < 1e3:
        return None
    import mpmath

    tolerance, largest = (1e-12, 500) if exact else (2e-9, 30)
    with mpmath.workdps(40):
        value = mpmath.mpf(int(x.numerator)) / int(x.denominator)
        relation = mpmath.pslq([value**2, value, 1], tol=tolerance * 30, maxcoeff=largest, maxsteps=1000)
    if not relation or not relation[0]:
        return None
    a, b, c = map(int, relation)
    radicand, factor = b * b - 4 * a * c, 1
    for k in range(2, math.isqrt(max(radicand, 0)) + 1):
        while radicand % (k * k) == 0:
            radicand, factor = radicand // (k * k), factor * k
    centre, scale = mpq(-b, 2 * a), mpq(factor, 2 * abs(a))
    if radicand <= 1 or abs(abs(float(x - centre)) - float(scale) * math.sqrt(radicand)) > tolerance:
        return None
    root = f"sqrt({radicand})" if scale == 1 else f"{format_exact(scale)}*sqrt({radicand})"
    return f"{format_exact(centre)} {'+' if x > centre else '-'} {root}" if centre else root if x > 0 else f"-{root}"

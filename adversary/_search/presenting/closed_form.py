"""A guess at the closed form of a worst case that seems irrational."""

import math

from gmpy2 import mpq

from adversary._numbers.rationals import format_exact
from adversary._numbers.types import Rational, Score, is_finite


def guess(x: Score, exact: bool = True) -> str | None:
    """The text `a + b*sqrt(c)`, if x is nearer to the root of a small quadratic than chance would bring it.

    `exact` says whether x comes from an exact replay, so that more of its digits can be trusted.
    """
    least_denominator = 10**6 if exact else 10**4
    if not is_finite(x) or x.denominator < least_denominator or not 1e-3 < abs(x) < 1e3:
        return None
    tolerance = 1e-12 if exact else 2e-9
    quadratic = _quadratic_near(x, tolerance, largest_coefficient=500 if exact else 30)
    if quadratic is None:
        return None
    a, b, c = quadratic
    factor, radicand = _split_off_squares(b * b - 4 * a * c)
    centre = mpq(-b, 2 * a)
    scale = mpq(factor, 2 * abs(a))
    if radicand <= 1 or abs(abs(float(x - centre)) - float(scale) * math.sqrt(radicand)) > tolerance:
        return None
    return _written(centre, scale if x > centre else -scale, radicand)


def guesses_with_root(x: Rational, radicand: int) -> list[str]:
    """Texts `a + b*sqrt(radicand)` with small a and b that come near x, the nearest first. Many are mere chance."""
    import mpmath

    texts = []
    with mpmath.workdps(40):
        numbers = [mpmath.mpf(int(x.numerator)) / int(x.denominator), 1, mpmath.sqrt(radicand)]
        for digits in range(12, 4, -1):
            relation = mpmath.pslq(numbers, tol=10.0**-digits, maxcoeff=2000, maxsteps=1000)
            if relation and relation[0]:
                divisor, a, b = map(int, relation)
                texts.append(_written(mpq(-a, divisor), mpq(-b, divisor), radicand))
    return list(dict.fromkeys(texts))


def _written(centre: Rational, scale: Rational, radicand: int) -> str:
    """The text of centre + scale·√radicand."""
    if not scale:
        return format_exact(centre)
    root = f"sqrt({radicand})" if abs(scale) == 1 else f"{format_exact(abs(scale))}*sqrt({radicand})"
    if not centre:
        return root if scale > 0 else f"-{root}"
    return f"{format_exact(centre)} {'+' if scale > 0 else '-'} {root}"


def _quadratic_near(x: Rational, tolerance: float, largest_coefficient: int) -> tuple[int, int, int] | None:
    """Whole a ≠ 0, b and c for which ax² + bx + c is almost 0, by the PSLQ algorithm."""
    import mpmath

    with mpmath.workdps(40):
        value = mpmath.mpf(int(x.numerator)) / int(x.denominator)
        relation = mpmath.pslq([value**2, value, 1], tol=tolerance * 30, maxcoeff=largest_coefficient, maxsteps=1000)
    if not relation or not relation[0]:
        return None
    a, b, c = map(int, relation)
    return a, b, c


def _split_off_squares(number: int) -> tuple[int, int]:
    """(factor, rest) with number = factor² · rest. A positive rest has no square factor."""
    factor = 1
    rest = number
    for k in range(2, math.isqrt(max(number, 0)) + 1):
        while rest % (k * k) == 0:
            rest //= k * k
            factor *= k
    return factor, rest

"""Points infinitely close to others, which stand for worst cases that are approached but not attained.

Such a point is `base + EPSILON * direction`, with an EPSILON far below every other number in the search. It is an
ordinary rational point, so it is replayed and shrunk like any other, and rounding its score gives the limit.
"""

from collections.abc import Sequence

from gmpy2 import mpq

from adversary._numbers.rationals import snap
from adversary._numbers.types import INFINITY, ONE, ZERO, Rational, Score, is_finite

EPSILON = mpq(1, 10**160)
CLOSE = mpq(1, 10**9)  # how near the witness that is shown comes to its limit
_ORDINARY = 10**60  # the largest denominator without an infinitesimal part
_ROUNDING = mpq(1, 10**130)  # Two ordinary numbers differ by far more than this, and EPSILON is far less.


def has_infinitesimal_part(point: Sequence[Rational]) -> bool:
    """Whether the point has an infinitesimal part."""
    return max([x.denominator for x in point]) > _ORDINARY


def standard_part(x: Rational) -> Rational:
    """The number without its infinitesimal part."""
    return x if x.denominator <= _ORDINARY else snap(x, _ROUNDING)


def base(point: Sequence[Rational]) -> tuple[Rational, ...]:
    """The point without its infinitesimal part."""
    return tuple(map(standard_part, point)) if has_infinitesimal_part(point) else tuple(point)


def direction(point: Sequence[Rational]) -> tuple[Rational, ...]:
    """The point's infinitesimal part, in units of EPSILON."""
    if not has_infinitesimal_part(point):
        return (ZERO,) * len(point)
    return tuple((x - standard_part(x)) / EPSILON for x in point)


def nudge(point: Sequence[Rational], towards: Sequence[Rational], step: Rational = EPSILON) -> tuple[Rational, ...]:
    """`point + step * towards`, kept within the unit cube."""
    return tuple(min(max(x + step * d, ZERO), ONE) for x, d in zip(point, towards))


def nudge_towards(start: Sequence[Rational], through: Sequence[Rational]) -> tuple[Rational, ...]:
    """The point infinitely near `start`, on the line to another point."""
    longest = max(abs(b - a) for a, b in zip(start, through))
    return nudge(start, [snap((b - a) / longest, 1e-14) for a, b in zip(start, through)])


def limit(score: Score) -> Score:
    """What the score of a point with an infinitesimal part tends to."""
    return snap(score, _ROUNDING) if is_finite(score) and score <= _ORDINARY else INFINITY


def ordinary(x: Rational) -> Rational:
    """The number, rounded if need be so that it is not mistaken for one with an infinitesimal part."""
    return x if x.denominator < 10**40 else snap(x, 1e-30)


def from_floats(point: Sequence[float]) -> tuple[Rational, ...]:
    """A point of simple fractions, each within rounding of its float."""
    return tuple(snap(x, max(2e-16 * x, 1e-30)) for x in point)

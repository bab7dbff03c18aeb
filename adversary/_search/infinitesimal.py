"""Points infinitely close to others, which stand for worst cases that are approached but not attained.

Such a point is `base + EPSILON * direction`, with an EPSILON far below every other number in the search. It is an
ordinary rational point, so it is replayed and shrunk like any other, and rounding its score gives the limit.
"""

import math
from collections.abc import Sequence

from gmpy2 import mpq

from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, ZERO, Rational

EPSILON = mpq(1, 10**160)
CLOSE = mpq(1, 10**9)  # how near the witness that is shown comes to its limit
_ORDINARY = 10**60  # the largest denominator without an infinitesimal part
_BLUR = mpq(1, 10**130)  # Two ordinary numbers differ by far more than this, and EPSILON is far less.


def is_nearby(point: Sequence[Rational]) -> bool:
    return max([x.denominator for x in point]) > _ORDINARY


def standard(x: Rational) -> Rational:
    """Without its infinitesimal part."""
    return x if x.denominator <= _ORDINARY else snap(x, _BLUR)


def base(point: Sequence[Rational]) -> tuple[Rational, ...]:
    return tuple(map(standard, point)) if is_nearby(point) else tuple(point)


def direction(point: Sequence[Rational]) -> tuple[Rational, ...]:
    return tuple((x - standard(x)) / EPSILON for x in point) if is_nearby(point) else (ZERO,) * len(point)


def nudge(point: Sequence[Rational], towards: Sequence[Rational], step: Rational = EPSILON) -> tuple[Rational, ...]:
    return tuple(min(max(x + step * d, ZERO), ONE) for x, d in zip(point, towards))


def approach(start: Sequence[Rational], through: Sequence[Rational]) -> tuple[Rational, ...]:
    """Infinitely near `start`, on the line to another point."""
    longest = max(abs(b - a) for a, b in zip(start, through))
    return nudge(start, [snap((b - a) / longest, 1e-14) for a, b in zip(start, through)])


def limit(score: Rational) -> Rational:
    """What the score of a nearby point tends to."""
    return math.inf if score > _ORDINARY else snap(score, _BLUR)


def ordinary(x: Rational) -> Rational:
    """Rounded if need be, so that it is not mistaken for a number with an infinitesimal part."""
    return x if x.denominator < 10**40 else snap(x, 1e-30)


def from_floats(point: Sequence[float]) -> tuple[Rational, ...]:
    return tuple(snap(x, max(2e-16 * x, 1e-30)) for x in point)

"""The points that tuning moves. Each coordinate is a number's share of its range."""

from collections.abc import Container, Sequence

from gmpy2 import mpq

from adversary._lower.families import NEAR_THE_CAP
from adversary._numbers.types import Rational
from adversary._search.points import clip

_DENOMINATOR = 5040  # Every simple denominator divides it.


def as_share(x: float) -> Rational:
    """An optimizer's float as a fraction in [0, 1]."""
    return mpq(round(clip(x) * _DENOMINATOR), _DENOMINATOR)


def off_the_cap(alphas: Container[int], point: Sequence[Rational], share: Rational = NEAR_THE_CAP) -> list[Rational]:
    """The point, with each α that is at or near its cap set to this share. `alphas` are their indices."""
    return [share if k in alphas and x >= NEAR_THE_CAP else x for k, x in enumerate(point)]

"""Exact arithmetic with square roots, nested ones included."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, TypeAlias

from gmpy2 import is_square, isqrt, mpq

from adversary._numbers.types import ONE, ZERO, Rational

Real: TypeAlias = Any  # a rational or a Surd


@dataclass(frozen=True, eq=False)
class Surd:
    """a + b·√radicand. Roots are numbered by `level`, and the three parts hold only roots of lower levels."""

    a: Real
    b: Real
    radicand: Real
    level: int

    def _parts(self, x: Real) -> tuple[Real, Real]:
        return (x.a, x.b) if _level(x) == self.level else (x, ZERO)

    def _with(self, a: Real, b: Real) -> Real:
        return Surd(a, b, self.radicand, self.level) if sign(b) else a

    def __add__(self, other: Real) -> Real:
        if _level(other) > self.level:
            return other + self
        a, b = self._parts(other)
        return self._with(self.a + a, self.b + b)

    def __mul__(self, other: Real) -> Real:
        if _level(other) > self.level:
            return other * self
        a, b = self._parts(other)
        return self._with(self.a * a + self.b * b * self.radicand, self.a * b + self.b * a)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Real:
        return self * -1

    def __sub__(self, other: Real) -> Real:
        return self + -other

    def __rsub__(self, other: Real) -> Real:
        return -self + other

    def __truediv__(self, other: Real) -> Real:
        return self * (ONE / other)

    def __rtruediv__(self, other: Real) -> Real:
        if not sign(self):
            raise ZeroDivisionError
        norm = self.norm()
        if not sign(norm):  # b·√radicand equals a, so the root was no new number
            return other / (self.a * 2)
        return self._with(self.a / norm, -self.b / norm) * other

    def norm(self) -> Real:
        return self.a * self.a - self.b * self.b * self.radicand


def _level(x: Real) -> int:
    return x.level if isinstance(x, Surd) else 0


def sign(x: Real) -> int:
    if not isinstance(x, Surd):
        return (x > 0) - (x < 0)
    a, b = sign(x.a), sign(x.b)
    return a or b if a * b >= 0 else a * sign(x.norm())


def root(x: Real, level: int) -> Real:
    """√x for x ≥ 0, as the root numbered `level` unless it is rational."""
    if not sign(x):
        return ZERO
    if not isinstance(x, Surd) and is_square(x.numerator) and is_square(x.denominator):
        return mpq(isqrt(x.numerator), isqrt(x.denominator))
    return Surd(ZERO, ONE, x, level)


def compare(x: Rational, y: Real) -> int:
    """The sign of x - y, exactly. Either may be infinite."""
    x_infinite, y_infinite = x == math.inf, y == math.inf
    return x_infinite - y_infinite if x_infinite or y_infinite else sign(x - y)


def approximate(x: Real) -> Rational:
    """A rational that agrees with x to about 100 digits: for showing and for aiming at, never for deciding."""
    if not isinstance(x, Surd):
        return x
    top, bottom = max(approximate(x.radicand), ZERO).as_integer_ratio()
    return approximate(x.a) + approximate(x.b) * mpq(isqrt(top * bottom * 10**240), bottom * 10**120)


def bits(x: Real) -> int:
    """The size of a number's longest part."""
    if isinstance(x, Surd):
        return max(bits(x.a), bits(x.b), bits(x.radicand))
    return max(x.numerator.bit_length(), x.denominator.bit_length())

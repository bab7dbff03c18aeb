"""Exact arithmetic with square roots, nested ones included."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias, overload

from gmpy2 import is_square, isqrt, mpq

from adversary._numbers.types import INFINITY, ONE, ZERO, Infinity, Rational, Score


@dataclass(frozen=True, eq=False)
class Surd:
    """a + b·√radicand. Roots are numbered by `level`, and the three parts hold only roots of lower levels."""

    a: Real
    b: Real
    radicand: Real
    level: int

    def _parts(self, x: Real | int) -> tuple[Real | int, Real]:
        """The a and b of a number whose roots are no higher than this one's."""
        if isinstance(x, Surd) and x.level == self.level:
            return x.a, x.b
        return x, ZERO

    def _with(self, a: Real, b: Real) -> Real:
        """a + b·√radicand, without the root if b is 0."""
        return Surd(a, b, self.radicand, self.level) if sign(b) else a

    def __add__(self, other: Real | int) -> Real:
        if isinstance(other, Surd) and other.level > self.level:
            return other + self
        a, b = self._parts(other)
        return self._with(self.a + a, self.b + b)

    def __mul__(self, other: Real | int) -> Real:
        if isinstance(other, Surd) and other.level > self.level:
            return other * self
        a, b = self._parts(other)
        return self._with(self.a * a + self.b * b * self.radicand, self.a * b + self.b * a)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Real:
        return self * -1

    def __sub__(self, other: Real | int) -> Real:
        return self + -other

    def __rsub__(self, other: Real | int) -> Real:
        return -self + other

    def __truediv__(self, other: Real | int) -> Real:
        return self * (ONE / other)

    def __rtruediv__(self, other: Real | int) -> Real:
        if not sign(self):
            raise ZeroDivisionError
        norm = self.norm()
        if not sign(norm):  # b·√radicand equals a, so the root was no new number
            return other / (self.a * 2)
        return self._with(self.a / norm, -self.b / norm) * other

    def norm(self) -> Real:
        """The product with its conjugate, a - b·√radicand."""
        return self.a * self.a - self.b * self.b * self.radicand


Real: TypeAlias = Rational | Surd


def sign(x: Real) -> int:
    if not isinstance(x, Surd):
        return (x > 0) - (x < 0)
    a = sign(x.a)
    b = sign(x.b)
    if a * b < 0:  # The part with the larger square wins.
        return a * sign(x.norm())
    return a or b


def root(x: Real, level: int) -> Real:
    """√x for x ≥ 0, as the root numbered `level` unless it is rational."""
    if not sign(x):
        return ZERO
    if not isinstance(x, Surd) and is_square(x.numerator) and is_square(x.denominator):
        return mpq(isqrt(x.numerator), isqrt(x.denominator))
    return Surd(ZERO, ONE, x, level)


def compare(x: Score, y: Real | Infinity) -> int:
    """The sign of x - y, exactly. Either may be infinite."""
    if isinstance(x, float) or isinstance(y, float):
        return (x == INFINITY) - (y == INFINITY)
    return sign(x - y)


@overload
def approximate(x: Real) -> Rational: ...
@overload
def approximate(x: Real | Infinity) -> Score: ...
def approximate(x: Real | Infinity) -> Score:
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

"""The types by which mypy holds us to the rule that floats propose and fractions decide.

float      what the search computes with. Nothing that is reported rests on one.
Rational   what the engine decides with. It has no arithmetic with a float.
Score      a Rational, or infinity: a ratio may be either.
Value      a Score as results hold it: a Fraction, or math.inf.
N          any one kind of number, for code that works on all of them.
"""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, NewType, Protocol, Self, SupportsFloat, TypeAlias, TypeVar

from gmpy2 import mpq

if TYPE_CHECKING:
    from typing_extensions import TypeIs

Rational: TypeAlias = mpq
Infinity = NewType("Infinity", float)  # the only float that may stand beside rationals
Score: TypeAlias = Rational | Infinity
Value: TypeAlias = Fraction | float

ZERO = mpq(0)
ONE = mpq(1)
INFINITY = Infinity(math.inf)


class Number(Protocol):
    """What floats, rationals, `Exact` and `Traced` have in common: arithmetic with their own kind and with ints."""

    def __add__(self, other: Self | int, /) -> Self: ...
    def __radd__(self, other: int, /) -> Self: ...
    def __sub__(self, other: Self | int, /) -> Self: ...
    def __rsub__(self, other: int, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __rmul__(self, other: int, /) -> Self: ...
    def __truediv__(self, other: Self | int, /) -> Self: ...
    def __rtruediv__(self, other: int, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __abs__(self) -> Self: ...
    def __lt__(self, other: Self | int, /) -> bool: ...
    def __le__(self, other: Self | int, /) -> bool: ...
    def __gt__(self, other: Self | int, /) -> bool: ...
    def __ge__(self, other: Self | int, /) -> bool: ...
    def __float__(self) -> float: ...


N = TypeVar("N", bound=Number)
Converter: TypeAlias = Callable[[SupportsFloat], N]  # makes an N of any number, as `float` and `rational` do


def is_finite(score: Score) -> "TypeIs[Rational]":
    """Whether the score is a rational, with which one may compute."""
    return not isinstance(score, float)


if TYPE_CHECKING:

    def total(values: Iterable[N], /) -> N:
        """`sum`, for mypy, which otherwise reckons with the int 0 that an empty sum gives."""

    def absolute(x: N, /) -> N:
        """`abs`, for mypy, which otherwise forgets which kind of number it was given."""

else:
    total = sum
    absolute = abs

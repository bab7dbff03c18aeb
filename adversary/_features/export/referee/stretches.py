"""Runs a script's code for every number between two others.

The code gets a `Linear`. If a comparison could go either way, the stretch is cut there, and each part runs again.
"""

import math
import operator
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from adversary._features.export.referee.numbers import Exact, Real, meant

Value: TypeAlias = "Real | Linear"


@dataclass(eq=False)
class Unknown:
    """Any number strictly between `low` and `high`, which may depend on the unknowns of a lower depth."""

    low: Value
    high: Value
    depth: int


class Cut(BaseException):
    """Its arguments are an unknown, and a place in its stretch at which a comparison changes its answer."""


class Linear:
    """slope * unknown + rest. The rest is a number, or is linear in an unknown of a lower depth."""

    __hash__ = None  # type: ignore[assignment]

    def __init__(self, unknown: Unknown, slope: Fraction, rest: Value) -> None:
        self.unknown = unknown
        self.slope = slope
        self.rest = rest

    def __add__(self, other: Value) -> Value:
        if isinstance(other, float) and math.isinf(other):
            return other
        if not isinstance(other, Linear) or other.unknown.depth < self.unknown.depth:
            return Linear(self.unknown, self.slope, self.rest + other)
        if other.unknown is not self.unknown:
            return other + self
        slope = self.slope + other.slope
        return Linear(self.unknown, slope, self.rest + other.rest) if slope else self.rest + other.rest

    def __mul__(self, other: Value) -> Value:
        if isinstance(other, Linear):
            sys.exit("FAILED: a value is not piecewise linear.")
        factor = Fraction(meant(other))
        return Linear(self.unknown, self.slope * factor, self.rest * factor) if factor else Exact(0)

    def __truediv__(self, other: Value) -> Value:
        return self * (other if isinstance(other, Linear) else 1 / Fraction(meant(other)))

    def compare(self, relation: Callable[[Real, int], bool], other: Value) -> bool:
        difference = self - other
        if not isinstance(difference, Linear):
            return relation(difference, 0)
        root = difference.rest / -difference.slope
        if root <= difference.unknown.low:
            return relation(difference.slope, 0)
        if root >= difference.unknown.high:
            return relation(-difference.slope, 0)
        raise Cut(difference.unknown, root)

    def __floor__(self) -> int:
        whole: int = math.floor(at(self, self.unknown, (self.unknown.low + self.unknown.high) / 2))
        return whole if whole <= self < whole + 1 else sys.exit("FAILED: a value could not be rounded.")

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Value:
        return self * -1

    def __pos__(self) -> Value:
        return self

    def __sub__(self, other: Value) -> Value:
        return self + -other

    def __rsub__(self, other: Value) -> Value:
        return -self + other

    def __rtruediv__(self, other: Value) -> Value:
        return self / self  # which fails the script

    def __abs__(self) -> Value:
        return -self if self < 0 else self

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __int__(self) -> int:
        return math.ceil(self) if self < 0 else math.floor(self)

    def __floordiv__(self, other: Value) -> int:
        return math.floor(self / other)

    def __mod__(self, other: Value) -> Value:
        return self - self // other * other

    def __bool__(self) -> bool:
        return self != 0

    def __lt__(self, other: Value) -> bool:
        return self.compare(operator.lt, other)

    def __le__(self, other: Value) -> bool:
        return self.compare(operator.le, other)

    def __gt__(self, other: Value) -> bool:
        return self.compare(operator.gt, other)

    def __ge__(self, other: Value) -> bool:
        return self.compare(operator.ge, other)

    def __eq__(self, other: Value) -> bool:  # type: ignore[override]
        return self.compare(operator.eq, other)

    def __ne__(self, other: Value) -> bool:  # type: ignore[override]
        return self.compare(operator.ne, other)


def at(value: Any, unknown: Unknown, x: Value) -> Any:
    """The value, with x in place of the unknown."""
    is_in_it = isinstance(value, Linear) and value.unknown is unknown
    return value.rest + x * value.slope if is_in_it else value


def pieces(
    function: Callable[[Value], object], low: Value, high: Value, depth: int = 0
) -> Iterator[tuple[Value, Value, Any, Any]]:
    """The function strictly between two numbers, in pieces: the two ends of each, and its value or limit at both.

    A piece whose ends are one object is that point. Any other lacks its ends, and the function is linear on it.
    Within `function`, this may be called again with a higher depth.
    """
    unknown = Unknown(low, high, depth)
    try:
        value = function(low if low is high else Linear(unknown, Fraction(1), Exact(0)))
    except Cut as cut:
        which, place = cut.args
        if which is not unknown:
            raise
    else:
        yield low, high, at(value, unknown, low), at(value, unknown, high)
        return
    for start, end in ((low, place), (place, place), (place, high)):
        yield from pieces(function, start, end, depth)

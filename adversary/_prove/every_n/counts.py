"""The number of agents, and what code computes from it. A question whose answer depends on n splits the sizes."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable

from gmpy2 import mpq

from adversary._numbers.exact import Exact, exact_value
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._prove.every_n.opaque import EndOfRun, Opaque
from adversary._prove.every_n.sizes import Linear, Sizes

_LONGEST_PERIOD = 20


class Split(EndOfRun):
    """The run must be made again for each of these parts of its sizes."""

    def __init__(self, parts: list[Sizes]) -> None:
        super().__init__()
        self.parts = parts


def holds(sizes: Sizes, x: Linear, test: Callable[[Rational], bool]) -> bool:
    """Whether x passes a test of its sign. Raises Split unless the answer is the same at every size."""
    parts = sizes.by_sign(x)
    answers = {test(x.at(part.first)) for part in parts}
    if len(answers) > 1:
        raise Split(parts)
    return answers.pop()


def _comparison(relation: Callable[[Rational, int], bool]) -> Callable[[Count, object], bool]:
    def method(self: Count, other: object) -> bool:
        difference = self._value.minus(self._linear(other))
        return holds(self._sizes, difference, lambda x: relation(x, 0))

    return method


class Count(Opaque):
    """A number that is linear in n at these sizes. `is_int` says whether the unchanged code would hold an int."""

    def __init__(self, sizes: Sizes, value: Linear, is_int: bool = True) -> None:
        super().__init__("the number of agents")
        self._sizes = sizes
        self._value = value
        self._is_int = is_int

    def _linear(self, other: object) -> Linear:
        if isinstance(other, Count):
            return other._value
        if type(other) is Exact:
            return Linear(ZERO, exact_value(other))
        if not isinstance(other, int):
            self.refuse("mixes a location, or a rounded number, with")
        return Linear(ZERO, mpq(int(other)))

    def _constant(self, other: object) -> Rational:
        value = self._linear(other)
        if value.slope:
            self.refuse("is not linear in")
        return value.offset

    def _result(self, value: Linear, other: object) -> Count:
        other_is_int = other._is_int if isinstance(other, Count) else isinstance(other, int)
        return Count(self._sizes, value, self._is_int and other_is_int)

    def _as_index(self) -> Linear:
        if not self._is_int:
            self.refuse("indexes with a fraction of")
        return self._value

    def __add__(self, other: object) -> Count:
        return self._result(self._value.plus(self._linear(other)), other)

    def __sub__(self, other: object) -> Count:
        return self._result(self._value.minus(self._linear(other)), other)

    def __rsub__(self, other: object) -> Count:
        return -(self - other)

    def __mul__(self, other: object) -> Count:
        return self._result(self._value.times(self._constant(other)), other)

    def __truediv__(self, other: object) -> Count:
        return Count(self._sizes, self._value.times(1 / self._constant(other)), is_int=False)

    def __floordiv__(self, other: object) -> Count:
        return self._result((self / other)._floor(), other)

    def __mod__(self, other: object) -> Count:
        return self - self // other * other

    def __divmod__(self, other: object) -> tuple[Count, Count]:
        return self // other, self % other

    def __rshift__(self, bits: int) -> Count:
        return self // (1 << bits)

    def __neg__(self) -> Count:
        return Count(self._sizes, self._value.times(-ONE), self._is_int)

    def __floor__(self) -> Count:
        return Count(self._sizes, self._floor())

    def __ceil__(self) -> Count:
        return -math.floor(-self)

    def __trunc__(self) -> Count:
        return math.ceil(self) if self < 0 else math.floor(self)

    def _floor(self) -> Linear:
        """It is linear where the fractional part stays the same."""
        period = self._sizes.period(self._value)
        if period > _LONGEST_PERIOD:
            self.refuse(f"takes a share with a denominator above {_LONGEST_PERIOD} of")
        if period > 1:
            raise Split(self._sizes.by_remainder(period))
        first = self._value.at(self._sizes.first)
        return self._value.minus(Linear(ZERO, first - math.floor(first)))

    def __bool__(self) -> bool:
        return self != 0

    __radd__ = __add__
    __rmul__ = __mul__
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __eq__ = _comparison(operator.eq)
    __ne__ = _comparison(operator.ne)
    __hash__ = Opaque.__hash__

"""The exact number that users' functions compute with.

It reads a float constant as the fraction that its author meant, and notices when a value leaks into a float.
"""

from __future__ import annotations

import math
import numbers
import operator
import threading
from collections.abc import Callable
from decimal import Decimal
from typing import Any, SupportsFloat, TypeVar

from gmpy2 import iroot, mpq

from adversary._numbers.rationals import intended_rational, is_finite_number, rational, to_fraction
from adversary._numbers.types import Rational

T = TypeVar("T")


class _Watch(threading.local):
    """What has been noticed in this thread's current exact run."""

    leak: str | None = None  # why the current run is no longer exact
    printed: bool = False  # whether a value became text, which an outside program may fail to read
    apart: bool = False  # whether to hash unlike a float, so that a cache of float runs is missed


watch = _Watch()


def _leak(reason: str) -> None:
    """Note that the run is no longer exact. The first reason is kept."""
    watch.leak = watch.leak or reason


def exact_value(x: SupportsFloat) -> Rational:
    """The rational behind a finite number in an exact run. A rounded constant counts as a leak."""
    if type(x) is Exact:
        return x._value
    if type(x) is int:
        return mpq(x)
    if not isinstance(x, numbers.Rational | Decimal) and intended_rational(float(x)) is None:
        _leak(f"it uses the rounded number {float(x)!r}")
    return rational(x)


def _operator(
    operation: Callable[..., object], wrap: Callable[..., T], flip: bool = False
) -> Callable[[Exact, object], T]:
    """A binary method of `Exact`, which applies `wrap` to the result. With `flip` it is the reflected method."""

    def method(self: Exact, other: object) -> Any:  # Besides a T: NotImplemented, or a float beside an infinity.
        if type(other) is Exact:
            other = other._value
        elif type(other) is not int:
            if is_finite_number(other) or isinstance(other, bool):
                other = exact_value(other)
            elif isinstance(other, float):  # infinities and NaN act as they do among floats
                return operation(other, float(self._value)) if flip else operation(float(self._value), other)
            else:
                return NotImplemented
        return wrap(operation(other, self._value) if flip else operation(self._value, other))

    return method


def _power(base: Rational, exponent: Rational) -> Exact | float:
    """The exact power if it is rational. Otherwise a float, which counts as a leak."""
    base = mpq(base)
    exponent = mpq(exponent)
    if exponent.denominator == 1:
        return lift(base ** int(exponent))
    if base >= 0 and exponent.denominator <= 64:
        top, top_is_exact = iroot(base.numerator, int(exponent.denominator))
        bottom, bottom_is_exact = iroot(base.denominator, int(exponent.denominator))
        if top_is_exact and bottom_is_exact:
            return lift(mpq(top, bottom) ** int(exponent.numerator))
    _leak("it takes a root")
    power: float = float(base) ** float(exponent)
    return power


def lift(value: Rational) -> Exact:
    """Wrap an mpq, without the constructor's checks."""
    number = object.__new__(Exact)
    number._value = value
    return number


def _same(value: Exact | float) -> Exact | float:
    return value


class Exact:
    """A rational that behaves like a float in ordinary code, without rounding."""

    __slots__ = ("_value",)
    _value: Rational

    def __init__(self, value: SupportsFloat = 0) -> None:  # `statistics` rebuilds its answer with the type of its data
        self._value = exact_value(value)

    __add__ = __radd__ = _operator(operator.add, lift)
    __mul__ = __rmul__ = _operator(operator.mul, lift)
    __sub__ = _operator(operator.sub, lift)
    __rsub__ = _operator(operator.sub, lift, True)
    __truediv__ = _operator(operator.truediv, lift)
    __rtruediv__ = _operator(operator.truediv, lift, True)
    __floordiv__ = _operator(operator.floordiv, int)
    __rfloordiv__ = _operator(operator.floordiv, int, True)
    __mod__ = _operator(operator.mod, lift)
    __rmod__ = _operator(operator.mod, lift, True)
    __pow__ = _operator(_power, _same)
    __rpow__ = _operator(_power, _same, True)
    __lt__ = _operator(operator.lt, bool)
    __le__ = _operator(operator.le, bool)
    __gt__ = _operator(operator.gt, bool)
    __ge__ = _operator(operator.ge, bool)
    __eq__ = _operator(operator.eq, bool)
    __ne__ = _operator(operator.ne, bool)

    def __divmod__(self, other: object) -> tuple[int, Exact]:
        return self // other, self % other

    def __neg__(self) -> Exact:
        return lift(-self._value)

    def __pos__(self) -> Exact:
        return self

    def __abs__(self) -> Exact:
        return lift(abs(self._value))

    def __bool__(self) -> bool:
        return bool(self._value)

    def __hash__(self) -> int:
        if self.is_integer() or abs(self._value) > 2**53:
            return hash(self._value)
        return hash(float(self._value)) + watch.apart  # Equal to 0.1, so it is found in a set that holds 0.1.

    def __int__(self) -> int:
        return math.ceil(self) if self._value < 0 else math.floor(self)

    __trunc__ = __int__

    def __floor__(self) -> int:
        return self.numerator // self.denominator

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __round__(self, digits: int | None = None) -> int | Exact:
        fraction = to_fraction(self._value)
        return round(fraction) if digits is None else Exact(round(fraction, digits))

    def __float__(self) -> float:
        _leak("it turns a value into a float, as math.sqrt and float arrays do")
        return float(self._value)

    def __repr__(self) -> str:
        watch.printed = True
        return str(self._value)

    def __format__(self, spec: str) -> str:
        watch.printed = True
        return format(float(self._value), spec) if spec else str(self._value)

    def __reduce__(self) -> tuple[object, ...]:
        return lift, (self._value,)

    @property
    def numerator(self) -> int:
        return int(self._value.numerator)

    @property
    def denominator(self) -> int:
        return int(self._value.denominator)

    @property
    def real(self) -> Exact:
        return self

    def conjugate(self) -> Exact:  # numpy's variance calls it
        return self

    def as_integer_ratio(self) -> tuple[int, int]:
        return self.numerator, self.denominator

    def is_integer(self) -> bool:
        return self.denominator == 1


numbers.Rational.register(Exact)

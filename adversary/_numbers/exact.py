"""The exact number that users' functions compute with.

It reads a float constant as the fraction that its author meant, and notices when a value leaks into a float.
"""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable
from decimal import Decimal
from typing import Any, SupportsFloat, TypeVar

from gmpy2 import mpq

from adversary._numbers.numpy_methods import NumpyMethods
from adversary._numbers.rationals import exact_root, is_finite_number, rational, rational_in_code, to_fraction
from adversary._numbers.types import Rational
from adversary._numbers.watch import jogged, leak, watch

T = TypeVar("T")

BETWEEN_INTEGERS = hash(0.5)  # With `watch.hash_alike`, the hash of every number that is no integer. Then == decides.
_PLAIN = int, bool, mpq
_DIVISOR_SLACK = 10**7  # A small divisor magnifies rounding.
_FEW_TO_SORT = 16
_new = object.__new__

possible_keys: set[Rational] = set()  # the numbers that a lasting set or dict may hold, whose hashes must not change


def exact_value(x: SupportsFloat) -> Rational:
    """The rational behind a finite number in an exact run. A rounded constant counts as a leak."""
    if type(x) is Exact:
        return x._value
    if type(x) is int or type(x) is mpq:
        return mpq(x)
    if not isinstance(x, numbers.Rational | Decimal) and rational_in_code(float(x)) is None:
        leak(f"it uses the rounded number {float(x)!r}")
        return rational(x if watch.jog is None else watch.jog(float(x)))
    return rational(x)


def _operator(
    operation: Callable[..., object], wrap: Callable[..., T], flip: bool = False
) -> Callable[[Exact, object], T]:
    """A binary method of `Exact`, which applies `wrap` to the result. With `flip` it is the reflected method."""

    def method(self: Exact, other: object) -> Any:  # Besides a T: NotImplemented, or a float beside an infinity.
        operand = other
        if type(other) is Exact:
            other = other._value
        elif type(other) is not int:
            if is_finite_number(other) or isinstance(other, bool):
                other = exact_value(other)
            elif isinstance(other, float):  # infinities and NaN act as they do among floats
                on_floats = _ON_FLOATS.get(operation, operation)
                return on_floats(other, float(self._value)) if flip else on_floats(float(self._value), other)
            else:
                return NotImplemented
        answer = wrap(operation(other, self._value) if flip else operation(self._value, other))
        return _noted(answer, self, operand)

    return method


def _noted(answer: T, *operands: object) -> T:
    """The answer, of which the watch's observer is told if it is an exact number."""
    if watch.computed is not None and type(answer) is Exact:
        watch.computed(answer, *operands)
    return answer


def _arithmetic(operation: Callable[..., Rational], flip: bool = False) -> Callable[[Exact, object], Exact]:
    """Like `_operator`, but the usual cases take no further call: exact replays spend their time here."""
    general = _operator(operation, lift, flip)

    def method(self: Exact, other: object) -> Exact:
        if watch.computed is not None:
            return general(self, other)
        if type(other) is Exact:
            other = other._value
        elif type(other) not in _PLAIN:
            return general(self, other)
        number = _new(Exact)
        number._value = operation(other, self._value) if flip else operation(self._value, other)
        return number

    return method


def _comparison(operation: Callable[..., bool]) -> Callable[[Exact, object], bool]:
    """A comparison, of which the watch's observer is told."""
    general = _operator(operation, bool)

    def method(self: Exact, other: object) -> bool:
        if watch.compared is not None and is_finite_number(other):
            watch.compared(self, other, 1)
        if type(other) is Exact:
            return operation(self._value, other._value)
        return operation(self._value, other) if type(other) in _PLAIN else general(self, other)

    return method


def _quotient(top: Rational, bottom: Rational) -> Rational:
    if watch.compared is not None:
        watch.compared(_noted(lift(mpq(bottom))), 0, _DIVISOR_SLACK)
    return top / bottom


def _floor_quotient(top: Rational, bottom: Rational) -> int:
    return math.floor(_noted(lift(mpq(top) / bottom)))


def _remainder(top: Rational, bottom: Rational) -> Rational:
    return top - bottom * _floor_quotient(top, bottom)


def _power(base: Rational, exponent: Rational) -> Exact | float:
    """The exact power if it is rational. Otherwise a float, which counts as a leak."""
    found = exact_root(mpq(base), mpq(exponent))
    if found is not None:
        return lift(found)
    leak("it takes a root")
    return jogged(float(base) ** float(exponent))


_ON_FLOATS: dict[object, Callable[..., object]] = {
    _quotient: operator.truediv,
    _floor_quotient: operator.floordiv,
    _remainder: operator.mod,
    _power: operator.pow,
}


def _note_rounding(number: Exact) -> None:
    """Tell the watch's observer that rounding to an integer compares this number with the nearest one."""
    if watch.compared is not None:
        watch.compared(number, int((number._value + mpq(1, 2)) // 1), 1)


def lift(value: Rational) -> Exact:
    """Wrap an mpq, without the constructor's checks."""
    number = _new(Exact)
    number._value = value
    return number


def quickly_sorted(*arguments: object, **keywords: object) -> list[object]:
    """`sorted`, which compares many exact numbers by their rationals, unless an observer is to see each comparison."""
    values = arguments[0] if len(arguments) == 1 else None
    sort: Callable[..., list[object]] = sorted
    if (type(values) is tuple or type(values) is list) and len(values) > _FEW_TO_SORT:
        are_exact = set(map(type, values)) == {Exact}
        if are_exact and watch.compared is None and "key" not in keywords:
            return sort(values, key=operator.attrgetter("_value"), **keywords)
    return sort(*arguments, **keywords)


def _same(value: Exact | float) -> Exact | float:
    return value


class Exact(NumpyMethods):
    """A rational that behaves like a float in ordinary code, without rounding."""

    __slots__ = ("_value",)
    _value: Rational

    def __init__(self, value: SupportsFloat = 0) -> None:  # `statistics` rebuilds its answer with the type of its data
        self._value = exact_value(value)
        _noted(self, value)

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__ = _arithmetic(operator.sub)
    __rsub__ = _arithmetic(operator.sub, True)
    __truediv__ = _arithmetic(_quotient)
    __rtruediv__ = _arithmetic(_quotient, True)
    __floordiv__ = _operator(_floor_quotient, int)
    __rfloordiv__ = _operator(_floor_quotient, int, True)
    __mod__ = _operator(_remainder, lift)
    __rmod__ = _operator(_remainder, lift, True)
    __pow__ = _operator(_power, _same)
    __rpow__ = _operator(_power, _same, True)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __eq__ = _comparison(operator.eq)
    __ne__ = _comparison(operator.ne)

    def __divmod__(self, other: object) -> tuple[int, Exact]:
        return self // other, self % other

    def __neg__(self) -> Exact:
        return _noted(lift(-self._value), self)

    def __pos__(self) -> Exact:
        return self

    def __abs__(self) -> Exact:
        number = _new(Exact)  # as in `_arithmetic`: every distance comes here
        number._value = abs(self._value)
        return number if watch.computed is None else _noted(number, self)

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        if self._value.denominator == 1:
            return hash(self._value)
        if watch.hash_alike:
            return BETWEEN_INTEGERS
        if watch.shuffles_sets and self._value not in possible_keys:
            return hash((self._value.numerator, self._value.denominator))
        if abs(self._value) > 2**53:
            return hash(self._value)
        return hash(float(self._value))  # Equal to 0.1, so it is found in a set that holds 0.1.

    def __int__(self) -> int:
        return math.ceil(self) if self._value < 0 else math.floor(self)

    __trunc__ = __int__

    def __floor__(self) -> int:
        _note_rounding(self)
        return self.numerator // self.denominator

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __round__(self, digits: int | None = None) -> int | Exact:
        _note_rounding(self * mpq(10) ** (digits or 0) + mpq(1, 2))
        fraction = to_fraction(self._value)
        return round(fraction) if digits is None else Exact(round(fraction, digits))

    def __float__(self) -> float:
        leak("it turns a value into a float, as math.exp and most libraries do")
        return jogged(float(self._value))

    def __repr__(self) -> str:
        return str(self._value)

    def __format__(self, spec: str) -> str:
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

    def limit_denominator(self, max_denominator: int = 1_000_000) -> Exact:
        return Exact(to_fraction(self._value).limit_denominator(max_denominator))

    def as_integer_ratio(self) -> tuple[int, int]:
        return self.numerator, self.denominator

    def is_integer(self) -> bool:
        return self == math.floor(self)


numbers.Rational.register(Exact)

"""The tracing number: an exact value, together with its formula in the tape's variables."""

from __future__ import annotations

import bisect
import math
import numbers
import sys
from collections.abc import Callable
from decimal import Decimal
from types import FrameType
from typing import Any, SupportsFloat, TypeVar

from gmpy2 import mpq

from adversary._numbers import polynomial as poly
from adversary._numbers.exact import BETWEEN_INTEGERS, Exact, lift
from adversary._numbers.numpy_methods import NumpyMethods
from adversary._numbers.polynomial import UNIT, Polynomial
from adversary._numbers.rationals import is_finite_number, rational, rational_in_code
from adversary._numbers.tape import ABOVE, BELOW, EQUAL, TOO_LARGE, Tape
from adversary._numbers.types import ONE, Rational, total
from adversary._numbers.watch import watch

T = TypeVar("T")

THROUGH_FLOAT = "a value is turned into a float"
_MAX_INTEGERS = 200  # that a rounded value may range over, since each is a cell


def variable(tape: Tape, value: Rational) -> Traced:
    """A new variable of the tape, which has `value` on this run."""
    tape.point.append(value)
    return Traced(tape, value, {(len(tape.point) - 1,): ONE})


def traced(tape: Tape, x: SupportsFloat) -> Traced:
    """A finite number as a tracing one. Float constants are read as an exact run reads them."""
    if type(x) is Traced:
        if x.tape is tape:
            return x
        for either in (tape, x.tape):
            either.escape("a value is kept from an earlier call")
        x = x.concrete
    if type(x) is Exact:
        return Traced(tape, x._value, poly.constant(x._value))
    if type(x) is int or type(x) is mpq:
        return Traced(tape, mpq(x), poly.constant(mpq(x)))
    if not isinstance(x, numbers.Rational | Decimal) and rational_in_code(float(x)) is None:
        tape.escape(f"the rounded number {float(x)!r} is used")
    value = rational(x)
    return Traced(tape, value, poly.constant(value))


def _binary(
    operation: Callable[[Traced, Traced], T], on_floats: str, flip: bool = False
) -> Callable[[Traced, object], T]:
    """A binary method of `Traced`. `on_floats` names the same method of a float. `flip` swaps the operands."""

    def method(self: Traced, other: object) -> Any:  # Besides a T: NotImplemented, or a float beside an infinity.
        if type(other) is not Traced:
            if is_finite_number(other) or isinstance(other, bool):
                other = traced(self.tape, other)
            elif isinstance(other, float):  # An infinity or NaN: only the sign of our value can matter.
                stand_in = float(self.sign()) if on_floats in _SIGN_MATTERS else 0.0
                if on_floats in _VALUE_MATTERS:
                    stand_in = float(self)
                return getattr(other, on_floats)(stand_in) if flip else getattr(stand_in, on_floats)(other)
            else:
                return NotImplemented
        elif other.tape is not self.tape:
            other = traced(self.tape, other)
        try:
            return operation(other, self) if flip else operation(self, other)
        except poly.TooLarge:
            self.tape.escape(TOO_LARGE)  # in case a bare `except` swallows it
            raise

    return method


_SIGN_MATTERS = ("__mul__", "__truediv__")
_VALUE_MATTERS = ("__floordiv__", "__mod__", "__pow__")


def _sum(a: Traced, b: Traced, factor: int = 1) -> Traced:
    """a + b, or a - b if `factor` is -1."""
    value = a.concrete + b.concrete if factor > 0 else a.concrete - b.concrete
    if a.bottom is b.bottom or a.bottom == b.bottom:
        return Traced(a.tape, value, poly.add(a.top, b.top, factor), a.bottom)
    if a.bottom is not UNIT and b.bottom is not UNIT:
        rest = poly.quotient(a.bottom, b.bottom)
        if rest:  # A sum of many quotients, such as an expectation, takes in each denominator once.
            return Traced(a.tape, value, poly.add(a.top, poly.multiply(b.top, rest), factor), a.bottom)
    top = poly.add(poly.multiply(a.top, b.bottom), poly.multiply(b.top, a.bottom), factor)
    return Traced(a.tape, value, top, poly.multiply(a.bottom, b.bottom))


def _difference(a: Traced, b: Traced) -> Traced:
    return _sum(a, b, -1)


def _product(a: Traced, b: Traced) -> Traced:
    return Traced(a.tape, a.concrete * b.concrete, poly.multiply(a.top, b.top), poly.multiply(a.bottom, b.bottom))


def _quotient(a: Traced, b: Traced) -> Traced:
    """The divisor's sign becomes part of the cell, and every denominator is kept positive in it."""
    sign = b.sign()
    if not sign or not b.concrete:
        raise ZeroDivisionError("division by zero")
    top = poly.multiply(a.top, b.bottom)
    value = a.concrete / b.concrete
    if poly.is_constant(b.top):
        return Traced(a.tape, value, poly.scale(top, 1 / b.top[()]), a.bottom)
    return Traced(a.tape, value, poly.scale(top, sign), poly.scale(poly.multiply(a.bottom, b.top), sign))


def _floor_quotient(a: Traced, b: Traced) -> int:
    return math.floor(a / b)


def _remainder(a: Traced, b: Traced) -> Traced:
    return a - b * math.floor(a / b)


def _square_root(x: Traced) -> Traced | None:
    """The root, if the formula is a perfect square."""
    top = poly.square_root(x.top)
    bottom = poly.square_root(x.bottom)
    if top is None or bottom is None:
        return None
    above = Traced(x.tape, poly.evaluate(top, x.tape.point), top)
    below = Traced(x.tape, poly.evaluate(bottom, x.tape.point), bottom)
    return abs(above / below)


def _power(base: Traced, exponent: Traced) -> Traced | float:
    if exponent.is_constant() and 2 * exponent.concrete == 1:
        root = _square_root(base)
        if root is not None:
            return root
    if not (exponent.is_constant() and exponent.concrete.denominator == 1):
        power: float = float(base) ** float(exponent)
        return power
    if abs(exponent.concrete) > 64:
        raise poly.TooLarge
    result = traced(base.tape, 1)
    for _ in range(abs(int(exponent.concrete))):
        result = result * base
    return result if exponent.concrete >= 0 else 1 / result


def _comparison(true_for: frozenset[int], on_floats: str) -> Callable[[Traced, object], bool]:
    """The comparison that holds if the sign of left - right is among `true_for`."""
    return _binary(lambda a, b: 0 in true_for if a is b else _difference(a, b).has_sign(true_for), on_floats)


class Traced(NumpyMethods):
    """`top / bottom`, which is `concrete` on this run. `bottom` is positive throughout the cell."""

    __slots__ = ("bottom", "concrete", "tape", "top")

    def __init__(self, tape: Tape, concrete: Rational, top: Polynomial, bottom: Polynomial = UNIT) -> None:
        self.tape = tape
        self.concrete = concrete
        self.top = top
        self.bottom = bottom

    def is_constant(self) -> bool:
        return self.bottom is UNIT and poly.is_constant(self.top)

    def has_sign(self, true_for: frozenset[int]) -> bool:
        """Whether its sign is among `true_for`. The answer is recorded on the tape."""
        sign = (self.concrete > 0) - (self.concrete < 0)
        if self.tape.has_hashed and watch.hash_alike:
            # The order of a set may break a tie. In a cell of its own, the tie is tested for that.
            self.tape.decide(self.top, sign, EQUAL)
        return self.tape.decide(self.top, sign, true_for)

    def sign(self) -> int:
        if self.has_sign(ABOVE):
            return 1
        return -1 if self.has_sign(BELOW) else 0

    __add__ = __radd__ = _binary(_sum, "__add__")
    __mul__ = __rmul__ = _binary(_product, "__mul__")
    __sub__ = _binary(_difference, "__sub__")
    __rsub__ = _binary(_difference, "__sub__", True)
    __truediv__ = _binary(_quotient, "__truediv__")
    __rtruediv__ = _binary(_quotient, "__truediv__", True)
    __floordiv__ = _binary(_floor_quotient, "__floordiv__")
    __rfloordiv__ = _binary(_floor_quotient, "__floordiv__", True)
    __mod__ = _binary(_remainder, "__mod__")
    __rmod__ = _binary(_remainder, "__mod__", True)
    __pow__ = _binary(_power, "__pow__")
    __rpow__ = _binary(_power, "__pow__", True)
    __lt__ = _comparison(BELOW, "__lt__")
    __le__ = _comparison(BELOW | EQUAL, "__le__")
    __gt__ = _comparison(ABOVE, "__gt__")
    __ge__ = _comparison(ABOVE | EQUAL, "__ge__")
    __eq__ = _comparison(EQUAL, "__eq__")
    __ne__ = _comparison(BELOW | ABOVE, "__ne__")

    def __divmod__(self, other: object) -> tuple[int, Traced]:
        return self // other, self % other

    def __neg__(self) -> Traced:
        return Traced(self.tape, -self.concrete, poly.scale(self.top, -1), self.bottom)

    def __pos__(self) -> Traced:
        return self

    def __abs__(self) -> Traced:
        return -self if self.has_sign(BELOW) else self

    def __bool__(self) -> bool:
        return not self.has_sign(EQUAL)

    @property
    def real(self) -> Traced:
        return self

    def conjugate(self) -> Traced:
        return self

    def __deepcopy__(self, memo: object) -> Traced:
        return self

    def __copy__(self) -> Traced:
        return self

    def __floor__(self) -> int:
        whole = math.floor(lift(self.concrete))
        if self._integers_in_range() > _MAX_INTEGERS:
            self._escape(f"a value is turned into an integer, and may give over {_MAX_INTEGERS} of them")
            _ = whole <= self < whole + 1  # recorded, so that the search can step to the next integer
            return whole
        # Each integer has its cell. The search for it starts at 0 on every run, so cells share their first steps.
        low = -1 if self < 0 else 0
        high = low + 1
        while self < low:
            high = low
            low *= 2
        while self >= high:
            low = high
            high *= 2
        return low + bisect.bisect_right(range(low + 1, high), self)

    def _integers_in_range(self) -> Rational:
        """About how many integers it passes as its variables go from 0 to 1. For a quotient, its size stands in."""
        if self.bottom is not UNIT:
            return abs(self.concrete)
        return total(abs(factor) for monomial, factor in self.top.items() if monomial)

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __int__(self) -> int:
        return math.ceil(self) if self < 0 else math.floor(self)

    __trunc__ = __int__

    def __round__(self, digits: int | None = None) -> Traced | int:
        if digits is not None:
            return traced(self.tape, round(self * mpq(10) ** digits) / mpq(10) ** digits)
        whole = math.floor(self + mpq(1, 2))
        return whole - 1 if whole % 2 and self + mpq(1, 2) == whole else whole

    def is_integer(self) -> bool:
        return self == math.floor(self)

    def __hash__(self) -> int:
        """All numbers hash alike, so that sets and dicts decide by ==. But an integer must find Python's own."""
        if not watch.hash_alike:
            return hash(lift(self._escape("a value is hashed by code whose source cannot be found")))
        self.tape.has_hashed |= not self.is_constant()
        return hash(self.concrete) if self.is_integer() else BETWEEN_INTEGERS

    # What follows hands out the concrete value. The search carries on with it; a proof must not.

    def _escape(self, how: str) -> Rational:
        if not self.is_constant():
            self.tape.escape(how)
        return self.concrete

    def __float__(self) -> float:
        self.tape.escape(THROUGH_FLOAT)  # even a constant: the exact run would fall back to floats here
        return float(self.concrete)

    def __repr__(self) -> str:
        return str(self._escape("a value is turned into text"))

    def __format__(self, spec: str) -> str:
        return format(lift(self._escape("a value is turned into text")), spec)

    def __reduce__(self) -> tuple[object, ...]:
        return lift, (self._escape("a value is pickled"),)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        # An exact number is a `numbers.Rational` and a tracing one is not, so code that asks may take another path.
        frame = sys._getframe(1)
        if frame.f_code.co_name == "__instancecheck__" and not _only_dispatches(frame.f_back):
            asked = frame.f_locals.get("cls", object)
            if issubclass(Exact, asked) and not issubclass(Traced, asked):
                self.tape.escape("a value's type is tested by a library")
        return Traced

    def __getattr__(self, name: str) -> object:
        # The exact number has such attributes as `numerator`. Code that asks for one may take another path here.
        if not name.startswith("_") and hasattr(lift(ONE), name):
            self.tape.escape(f"a value's .{name} is used")
        raise AttributeError(f"a tracing number has no attribute {name!r}")


def _only_dispatches(frame: FrameType | None) -> bool:
    """Whether the frame is our own code, or a Fraction's operator, which hands what it does not know to our methods."""
    if frame is None:
        return False
    module: str = frame.f_globals.get("__name__", "")
    return module.startswith("adversary.") or (module == "fractions" and frame.f_code.co_name in ("_richcmp", "__eq__"))

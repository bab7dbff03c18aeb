"""The numbers of a copy: exact or tracing ones, beside integers, infinities and floats that are rounded already."""

from __future__ import annotations

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Protocol, cast

from gmpy2 import mpq

from adversary._numbers.exact import Exact, exact_value, lift
from adversary._numbers.rationals import exact_root, rational_in_code
from adversary._numbers.traced import Traced
from adversary._numbers.watch import jogged, leak
from adversary._usercode.observed import observed


class Scalar(Protocol):
    """Any of those numbers. They all mix in arithmetic."""

    def __add__(self, other: Scalar | float, /) -> Scalar: ...
    def __radd__(self, other: Scalar | float, /) -> Scalar: ...
    def __sub__(self, other: Scalar | float, /) -> Scalar: ...
    def __rsub__(self, other: Scalar | float, /) -> Scalar: ...
    def __mul__(self, other: Scalar | float, /) -> Scalar: ...
    def __rmul__(self, other: Scalar | float, /) -> Scalar: ...
    def __truediv__(self, other: Scalar | float, /) -> Scalar: ...
    def __rtruediv__(self, other: Scalar | float, /) -> Scalar: ...
    def __pow__(self, other: Scalar | float, /) -> Scalar: ...
    def __lt__(self, other: Scalar | float, /) -> bool: ...
    def __le__(self, other: Scalar | float, /) -> bool: ...
    def __gt__(self, other: Scalar | float, /) -> bool: ...
    def __ge__(self, other: Scalar | float, /) -> bool: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __round__(self, digits: int = 0, /) -> int: ...
    def __neg__(self) -> Scalar: ...
    def __abs__(self) -> Scalar: ...
    def __floor__(self) -> int: ...
    def __ceil__(self) -> int: ...
    def __int__(self) -> int: ...
    def __float__(self) -> float: ...


def is_ours(x: object) -> bool:
    """Whether it is an exact number or a tracing one."""
    return type(x) is Exact or type(x) is Traced


def typed(x: float) -> Exact:
    """A finite float as the decimal that is typed to get it."""
    return lift(mpq(*Decimal(repr(x)).as_integer_ratio()))


def note_rounding() -> None:
    """An irrational number was computed from integers alone. It is a constant, unless the input has integers."""
    profile = observed.profile
    if profile is not None and _has_integer((profile.locations, *profile.attributes.values(), observed.place)):
        leak("it computes an irrational number from whole ones")


def _has_integer(value: object) -> bool:
    return any(map(_has_integer, value)) if isinstance(value, tuple) else isinstance(value, int)


def adopted(x: object) -> object:
    """A fraction, or a float that stands for a simple number, as an exact number. Anything else is left as it is."""
    if is_ours(x):
        return x
    if isinstance(x, float):
        value = rational_in_code(float(x)) if math.isfinite(x) else None
        return x if value is None else lift(value)
    return Exact(x) if type(x) is Fraction else x


def real(x: object) -> Scalar:
    """What `float(x)` is over the reals."""
    if is_ours(x):
        return cast(Scalar, x)
    if isinstance(x, numbers.Rational | Decimal) and math.isfinite(x):
        return cast(Scalar, Exact(x))
    if not isinstance(x, float) and getattr(x, "size", None) == 1 and hasattr(x, "item"):  # numpy's numbers and arrays
        return real(x.item())
    rounded = float(cast(float, x))
    is_typed = isinstance(x, str) and math.isfinite(rounded)
    return cast(Scalar, typed(rounded) if is_typed else adopted(rounded))


def divide(top: Scalar | int, bottom: Scalar | int) -> Scalar:
    """`top / bottom`, which for two integers is a fraction."""
    if not (is_ours(top) or is_ours(bottom)) and _is_whole(top) and _is_whole(bottom):
        return real(top) / int(bottom)
    return cast(Scalar, top) / bottom


def divisor(x: object) -> object:
    """The right side of `/=`."""
    return real(x) if not is_ours(x) and _is_whole(x) else x


def power(base: Scalar | int, exponent: Scalar | int) -> object:
    """`base ** exponent`. An irrational power of an integer is a rounded constant, which may never meet a location."""
    if type(base) is int and type(exponent) is int and exponent < 0:
        return real(base) ** exponent
    if type(base) is int and isinstance(exponent, Exact) and exact_root(mpq(base), exact_value(exponent)) is None:
        note_rounding()
        return jogged(base ** float(exact_value(exponent)))
    return cast(Scalar, base) ** exponent


def _is_whole(x: object) -> bool:
    return isinstance(x, int | numbers.Integral)

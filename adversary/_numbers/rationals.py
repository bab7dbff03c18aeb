"""Conversions between floats, the engine's rationals (gmpy2's, for speed) and the Fractions that results hold."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Protocol, SupportsFloat, TypeGuard, overload

from gmpy2 import iroot, mpq

from adversary._numbers.parsing import parse_number
from adversary._numbers.types import Infinity, Rational, Score, Value, is_finite

_MOST_TYPED_DIGITS = 13  # A float with more significant digits was computed, not typed.


class HasRatio(Protocol):
    def as_integer_ratio(self) -> tuple[int, int]: ...


def snap(x: HasRatio, tolerance: HasRatio) -> Rational:
    """A simple fraction within `tolerance` of x: the first such convergent of its continued fraction."""
    top, bottom = x.as_integer_ratio()
    slack, per = tolerance.as_integer_ratio()
    slack *= bottom
    p, last_p = 1, 0
    q, last_q = 0, 1
    while True:
        whole, rest = divmod(top, bottom)
        p, last_p = whole * p + last_p, p
        q, last_q = whole * q + last_q, q
        if rest * per <= slack * q:  # |x - p/q| is rest / (q * x's denominator)
            return mpq(p, q)
        top, bottom = bottom, rest


def _as_printed(x: float) -> Rational:
    return mpq(*Decimal(repr(x)).as_integer_ratio())


@lru_cache(maxsize=4096)
def intended_rational(x: float) -> Rational | None:
    """The simple number that a finite float stands for: 1/10 for 0.1. None if it looks rounded, as sqrt(2) does."""
    x = float(x)  # numpy's floats print with their type's name
    if len(Decimal(repr(x)).normalize().as_tuple().digits) <= _MOST_TYPED_DIGITS:
        return _as_printed(x)
    binary = mpq(x)
    if abs(binary.numerator) < 2**20:
        return binary
    near = snap(x, 5e-16 * max(1.0, abs(x)))  # a few float steps, as in 1 - 1/3
    if near and near.denominator * max(mpq(1), abs(near)) <= 10**6:
        return near
    return None


def rational_in_code(x: float) -> Rational | None:
    """The number that a finite float in users' code stands for, or None if it looks rounded or cannot be told.

    1 - 1/3 is 2/3. But the float next to 1/2 may as well be 0.5 + epsilon as a rounded 1/2.
    """
    simple = intended_rational(x)
    if simple is None or float(simple) == x:
        return simple
    is_binary = simple.denominator & (simple.denominator - 1) == 0
    is_far = abs(simple - mpq(x)) > 1.5e-16 * max(1.0, abs(x))
    return None if is_binary or is_far else simple


def rational(x: SupportsFloat) -> Rational:
    """A finite real number as a rational. A float is read as it was intended, or else as it prints."""
    if type(x) is mpq:
        return x
    if isinstance(x, numbers.Rational):
        return mpq(int(x.numerator), int(x.denominator))  # int(): numpy's integers overflow silently
    if isinstance(x, Decimal):
        return parse_number(str(x))
    intended = intended_rational(float(x))
    return _as_printed(float(x)) if intended is None else intended


def exact_root(base: Rational, exponent: Rational) -> Rational | None:
    """The power `base ** exponent` if it is rational, or else None."""
    if exponent.denominator == 1:
        return base ** int(exponent)
    if base < 0 or exponent.denominator > 64:
        return None
    top, top_is_exact = iroot(base.numerator, int(exponent.denominator))
    bottom, bottom_is_exact = iroot(base.denominator, int(exponent.denominator))
    return mpq(top, bottom) ** int(exponent.numerator) if top_is_exact and bottom_is_exact else None


def is_finite_number(x: object) -> TypeGuard[SupportsFloat]:
    """Whether x is a finite real number of any type. A bool is none."""
    if type(x) is mpq or type(x) is int:
        return True
    if isinstance(x, float):
        return math.isfinite(x)
    if isinstance(x, bool):
        return False
    if isinstance(x, numbers.Rational):
        return True
    return isinstance(x, numbers.Real | Decimal) and math.isfinite(x)


@overload
def to_fraction(x: Rational) -> Fraction: ...
@overload
def to_fraction(x: Score) -> Value: ...
def to_fraction(x: Score) -> Value:
    """The number as results hold it: a Fraction, or an infinite float."""
    if not is_finite(x):
        return x
    return Fraction(int(x.numerator), int(x.denominator))


def to_score(x: Value) -> Score:
    """The inverse of `to_fraction`."""
    return Infinity(x) if isinstance(x, float) and math.isinf(x) else rational(x)


def to_float(x: Score | Value) -> float:
    """Like float(), but a huge number becomes infinite instead of raising."""
    try:
        rounded = float(x)
    except OverflowError:
        return math.inf if x > 0 else -math.inf
    return math.copysign(math.inf, rounded) if abs(rounded) >= 1e300 else rounded


def format_exact(x: SupportsFloat) -> str:
    """The exact text of a number, as in JSON: `17/8`, `2` or `inf`."""
    if type(x) is Fraction:  # the usual case, of which a result may hold hundreds of thousands
        return str(mpq(x))
    return str(x if isinstance(x, float) and math.isinf(x) else rational(x))


def parse_exact(text: str) -> Score:
    """The inverse of `format_exact`."""
    return Infinity(float(text)) if text in ("inf", "-inf") else parse_number(text)

"""Rational numbers: reading, rounding and showing them.

Inside the engine a rational is a gmpy2 `mpq`, for speed. Results hold `Fraction`s.
"""

import math
import numbers
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

from gmpy2 import mpq

from adversary._core.errors import InputError, brief
from adversary._core.limits import MAX_DIGITS

Number: TypeAlias = Any  # a float, a rational, an Exact or a Traced: code that takes one works on them all
Rational: TypeAlias = Any  # an mpq, or math.inf where a ratio is meant

ZERO, ONE = mpq(0), mpq(1)
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")


def snap(x: Number, tolerance: Number) -> Rational:
    """The first convergent of x's continued fraction that lies within `tolerance` of it."""
    top, bottom = x.as_integer_ratio()
    slack, per = tolerance.as_integer_ratio()
    slack *= bottom
    p, q, last_p, last_q = 1, 0, 0, 1
    while True:
        whole, rest = divmod(top, bottom)
        p, q, last_p, last_q = whole * p + last_p, whole * q + last_q, p, q
        if rest * per <= slack * q:  # |x - p/q| is rest / (q * x's denominator)
            return mpq(p, q)
        top, bottom = bottom, rest


@lru_cache(maxsize=4096)
def meant(x: float) -> Rational | None:
    """The simple number that the author of a finite float meant, or None if it looks rounded, like sqrt(2)."""
    typed = Decimal(repr(float(x)))
    if len(typed.normalize().as_tuple().digits) <= 13:
        return mpq(*typed.as_integer_ratio())
    binary = mpq(float(x))
    if abs(binary.numerator) < 2**20:
        return binary
    near = snap(x, 5e-16 * max(1.0, abs(x)))  # a few float steps, as in 1 - 1/3
    return near if near and near.denominator * max(1, abs(near)) <= 10**6 else None


def rational(x: Number) -> Rational:
    """Any finite real number as a rational. A float is read as it was meant, or else as it prints."""
    if isinstance(x, numbers.Rational):
        return mpq(int(x.numerator), int(x.denominator))  # int(): numpy's integers overflow silently
    if isinstance(x, Decimal):
        return parse_number(str(x))
    simple = meant(float(x))
    return mpq(*Decimal(repr(float(x))).as_integer_ratio()) if simple is None else simple


def is_finite_number(x: object) -> bool:
    if isinstance(x, float):
        return math.isfinite(x)
    if isinstance(x, bool):
        return False
    return isinstance(x, numbers.Rational) or (isinstance(x, numbers.Real | Decimal) and math.isfinite(x))


def parse_number(text: str) -> Rational:
    """Read `3`, `0.25`, `1e-3` or `1/4`, exactly."""
    parts = [part.strip() for part in text.replace("−", "-").replace("⁄", "/").split("/")]
    matches = [_DECIMAL.fullmatch(part) for part in parts] if len(text) <= 2 * MAX_DIGITS else None
    if matches is not None and (len(parts) > 2 or not all(matches)):
        raise InputError(f"{brief(text)} is not a number. Write it like 0.25 or 1/4.")
    if matches is None or any(match and abs(int(match[1] or 0)) > MAX_DIGITS for match in matches):
        raise InputError(f"{brief(text)} is past the limit of {MAX_DIGITS:,} digits. Use a shorter number.")
    top, bottom = (mpq(*Decimal(part).as_integer_ratio()) for part in [*parts, "1"][:2])
    if not bottom:
        raise InputError(f"{brief(text)} divides by zero. Give a finite number.")
    return top / bottom


def read_number(value: object, what: str) -> Rational:
    """A number that a user typed or passed, as text or as any numeric type."""
    if isinstance(value, str):
        try:
            return parse_number(value)
        except InputError as error:
            raise InputError(f"{what}: {error}") from None
    if not is_finite_number(value):
        raise InputError(f"{what}: {brief(value)} is not a number. Write it like 0.25 or '1/4'.")
    return rational(value)


def public(x: Rational) -> Any:
    """The form in which results hold a number: a Fraction, or math.inf."""
    return math.inf if x == math.inf else Fraction(int(x.numerator), int(x.denominator))


def show(x: Number) -> str:
    """The exact text of a number, as in JSON: `17/8`, `2` or `inf`."""
    if type(x) is Fraction:  # the usual case, of which a result may hold hundreds of thousands
        return str(mpq(x))
    return "inf" if x == math.inf else str(rational(x))


def unshow(text: str) -> Rational:
    """The inverse of `show`."""
    return math.inf if text == "inf" else parse_number(text)


def to_float(x: Rational) -> float:
    """Like float(), but a huge ratio becomes infinite instead of raising."""
    return float(x) if abs(x) < 1e300 else math.inf if x > 0 else -math.inf

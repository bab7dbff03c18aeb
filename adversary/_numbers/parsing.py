"""Numbers from text, without rounding."""

import re
from decimal import Decimal

from gmpy2 import mpq

from adversary._errors import InputError, brief
from adversary._limits import MAX_DIGITS
from adversary._numbers.types import Rational

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<exponent>[+-]?[0-9]+))?")


def parse_number(text: str) -> Rational:
    """The value of `3`, `0.25`, `1e-3` or `1/4`."""
    if len(text) > 2 * MAX_DIGITS:
        raise _too_long(text)
    top, slash, bottom = text.replace("−", "-").replace("⁄", "/").partition("/")
    numerator = _parse_decimal(top, text)
    if not slash:
        return numerator
    denominator = _parse_decimal(bottom, text)
    if not denominator:
        raise InputError(f"{brief(text)} divides by zero. Give a finite number.")
    return numerator / denominator


def _parse_decimal(part: str, text: str) -> Rational:
    match = _DECIMAL.fullmatch(part.strip())
    if match is None:
        raise InputError(f"{brief(text)} is not a number. Write it like 0.25 or 1/4.")
    if abs(int(match["exponent"] or 0)) > MAX_DIGITS:
        raise _too_long(text)
    return mpq(*Decimal(match[0]).as_integer_ratio())


def _too_long(text: str) -> InputError:
    return InputError(f"{brief(text)} is past the limit of {MAX_DIGITS:,} digits. Use a shorter number.")

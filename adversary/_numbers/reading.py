"""Numbers that a user gives as options or in files. `what` names the option, for the message if it is wrong."""

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from adversary._errors import InputError, brief
from adversary._numbers.parsing import parse_number
from adversary._numbers.rationals import is_finite_number, rational
from adversary._numbers.types import Rational

NumberLike: TypeAlias = int | float | Fraction | Decimal | str  # what a verb takes for a number


def read_number(value: object, what: str) -> Rational:
    """A finite number, from text or from any numeric type."""
    if isinstance(value, str):
        try:
            return parse_number(value)
        except InputError as error:
            raise InputError(f"{what}: {error}") from None
    if not is_finite_number(value):
        raise InputError(f"{what}: {brief(value)} is not a number. Write it like 0.25 or '1/4'.")
    return rational(value)


def read_whole(what: str, value: object, low: int, high: int) -> int:
    """A whole number from `low` to `high`, from text or from any numeric type."""
    number = _as_whole(value)
    if number is None or not low <= number <= high:
        raise InputError(f"{what} needs a whole number from {low:,} to {high:,}, not {brief(value)}.")
    return number


def _as_whole(value: object) -> int | None:
    if isinstance(value, str) and re.fullmatch(r"\s*[+-]?\d{1,30}\s*", value):
        return int(value)
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return int(value)
    return None

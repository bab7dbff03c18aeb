"""The single values of a profile, as people type them and spreadsheets save them."""

import numbers
import re
import unicodedata
from functools import lru_cache

from adversary._errors import InputError, brief
from adversary._numbers.reading import read_number
from adversary._numbers.types import Rational

_PLAIN = re.compile(r"[0-9]{1,30}(\.[0-9]{1,30})?")
_DATE = re.compile(r"\d+[-./ ]+[^\W\d]{3}.*|[^\W\d]{3}[-./ ]+\d+|\d+([-./])\d+\1\d+.*")
_NUMBER = re.compile(r"""['="]{0,2}[-+−]?[\d.,/]{0,100}[\d¼-¾⅐-⅞]([eE][-+]?\d{1,9})? ?%?"?""")


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def is_number(value: object) -> bool:
    """Whether it looks like a number, even one that cannot be read."""
    if isinstance(value, str):
        return _NUMBER.fullmatch(value.strip()) is not None
    return isinstance(value, numbers.Number) and not isinstance(value, bool)


def typed_number(value: object, what: str) -> Rational:
    """A number, also as a spreadsheet saves it: `0,25`, `25%`, `¼` or `'1/4`."""
    if not isinstance(value, str):
        return read_number(value, what)
    if _PLAIN.fullmatch(value):  # the usual case, of which a file may hold hundreds of thousands
        return Rational(value)
    text = value.strip().lstrip("'=").strip('"')
    if len(text) == 1:  # In longer text, 1½ would become 11/2.
        text = unicodedata.normalize("NFKC", text)
    if _DATE.fullmatch(text[:40]):
        raise InputError(f"{what} is {brief(value)}, a date. Spreadsheets do that to 1/4. Format it as text.")
    if re.fullmatch(r"[+-]?\d*,\d+([eE][+-]?\d+)?\s*%?", text):
        text = text.replace(",", ".")
    number = read_number(text.removesuffix("%"), what)
    return number / 100 if text.endswith("%") else number


def group_label(value: object) -> int | str:
    """A group's name or number. `1`, `"1"` and `"1.0"` are one label."""
    if isinstance(value, bool) or not isinstance(value, str | numbers.Integral):
        raise InputError(f"{brief(value)} is not a group. Give a name or a whole number.")
    return _label_of(value if isinstance(value, str) else brief(int(value)))


@lru_cache(maxsize=1024)
def _label_of(typed: str) -> int | str:
    text = unicodedata.normalize("NFC", " ".join(typed.split()))
    whole = re.fullmatch(r"(-?[0-9]{1,18})(?:[.,]0+)?", text)
    return int(whole[1]) if whole else text


def agent_count(value: object) -> int:
    """How many agents an entry stands for. `1,000` and `1.000` are refused, since each has two readings."""
    if value is None:
        return 1
    if is_blank(value):
        raise InputError("The count is missing. Fill it in.")
    count = typed_number(value, "The count")
    if count < 0 or count != int(count) or (isinstance(value, str) and re.search(r"[.,]\d{3}\s*$", value)):
        raise InputError(f"The count is {brief(value)}. Give a whole number of agents in plain digits, such as 1000.")
    return int(count)

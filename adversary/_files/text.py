"""Text files as people really save them, and the JSON or TOML inside."""

import codecs
import json
import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from adversary import _guard
from adversary._errors import InputError, brief
from adversary._files.json_data import Json
from adversary._limits import MAX_FILE_BYTES, MAX_TOML_LENGTH

T = TypeVar("T")
_BYTE_ORDER_MARKS = {  # UTF-32 comes first: its mark begins like UTF-16's
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}


def read_text(path: str | Path) -> str:
    """The text of a file in any common encoding, with plain spaces and newlines."""
    shown = _guard.shown(path)
    try:
        with open(_guard.anchored(path), "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {shown}: {getattr(error, 'strerror', None) or error}. Check the path.") from None
    _guard.declare_input(path)
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{shown} is larger than the limit of {MAX_FILE_BYTES:,} bytes. Give a smaller file.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{shown} is a workbook or an archive, not text. From a spreadsheet, save it as CSV.")
    text = _decode(data)
    if text is None or "\0" in text:
        raise InputError(f"{shown} is not a text file. Save it as UTF-8 text.")
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
    return re.sub(r"(?m)^```\w*$", "", text) if text.startswith("```") else text  # as copied from a README


def _decode(data: bytes) -> str | None:
    encodings = [name for name, marks in _BYTE_ORDER_MARKS.items() if data.startswith(marks)][:1]
    first_zero = data.find(0, 0, 200)
    if not encodings and first_zero >= 0:  # UTF-16 without a mark
        encodings = ["utf-16-le" if first_zero % 2 else "utf-16-be"]
    for encoding in encodings or ("utf-8", "cp1252"):
        try:
            return data.decode(encoding)
        except UnicodeError:
            continue
    return None


class located:
    """Say where in the input an InputError arose. It is a class for speed, since each row of a file enters one."""

    def __init__(self, where: object) -> None:
        self._where = where

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError):
            raise InputError(f"{self._where}: {error}") from None


def parse_json(text: str, path: str | Path, decimal: Callable[[str], str | float] = str) -> Json:
    """The data in JSON text. By default a decimal stays text, so that it is read exactly."""
    with located(path), _within_limits():
        try:
            data: Json = json.loads(text, parse_float=decimal, parse_constant=str, object_pairs_hook=_without_repeats)
            return data
        except json.JSONDecodeError as error:
            line = error.lineno
            cause = error.msg
    raise InputError(f"{path}, line {line}: This is not valid JSON ({cause}).{_hint(text, line)}")


def parse_toml(text: str, path: str | Path) -> dict[str, object]:
    """The data in TOML text. A decimal stays text, so that it is read exactly."""
    with located(path), _within_limits():
        if len(text) > MAX_TOML_LENGTH:
            raise InputError(f"It is longer than the limit for TOML, {MAX_TOML_LENGTH:,} characters. Shorten it.")
        if re.search(r"^[ \t\[]*(?:[\w\"' \t-]*+\.){100}", text, re.MULTILINE):  # tomllib takes quadratic time on these
            raise RecursionError
        try:
            return tomllib.loads(text, parse_float=lambda digits: digits.replace("_", ""))
        except tomllib.TOMLDecodeError as error:
            cause, _, place = str(error).rpartition(" (at ")
    line_number = re.search(r"\d+", place)
    line = int(line_number[0]) if line_number else text.rstrip().count("\n") + 1
    raise InputError(f"{path}, line {line}: This is not valid TOML ({cause}).{_hint(text, line)}")


@contextmanager
def _within_limits() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except RecursionError:
        raise InputError("It is nested too deeply. Check that this is the right file.") from None
    except ValueError:
        raise InputError("It has a number with thousands of digits. Use a shorter one.") from None


def _without_repeats(pairs: list[tuple[str, T]]) -> dict[str, T]:
    data: dict[str, T] = {}
    for key, value in pairs:
        if data.setdefault(key, value) != value:
            raise InputError(f"The key {brief(key)} is given twice, with different values. Keep one.")
    return data


def _hint(text: str, line: int) -> str:
    content = text.split("\n")[line - 1].strip()
    if re.search("[“”‘’]", content):
        remedy = 'Replace the curly quotes by plain ones (").'
    elif re.search(r"\\[^\\\"]", content):
        remedy = "Write a path with forward slashes, or double each backslash."
    elif re.search(r"[=:]\s*(True|False|TRUE|FALSE)\b", content):
        remedy = "Write true and false in lower case."
    elif content.startswith(("//", "/*")):
        remedy = "Remove the comment."
    else:
        remedy = 'Fractions, ranges and words need quotes, as in "1/4". Check for a stray comma or bracket too.'
    return f" The line reads {brief(content)}. {remedy}" if content else " Check that the file is complete."


def tidy_keys(table: dict[str, T]) -> dict[str, T]:
    """Keys in lower case, with `_` between words."""
    return _without_repeats([(re.sub(r"[\s-]+", "_", key.strip().lower()), value) for key, value in table.items()])

"""The formats and widths of the files that we write for a paper."""

import re
from pathlib import Path

from adversary._errors import InputError, brief

IMAGES = (".pdf", ".svg", ".png")
TABLES = (".tex", ".md", ".csv")
WIDTHS = {"one-column": 3.3, "two-column": 6.9}  # inches

_UNITS_TO_AN_INCH = {"in": 1.0, "cm": 2.54, "mm": 25.4, "pt": 72.27}
_NARROWEST = 2.75
_WIDEST = 20


def is_image(path: str | Path) -> bool:
    return Path(path).suffix.lower() in IMAGES


def suffix_among(path: str | Path, allowed: tuple[str, ...]) -> str:
    """The path's suffix in lower case, if it is one of these."""
    suffix = Path(path).suffix.lower()
    if suffix not in allowed:
        raise InputError(f"This cannot be written as {brief(str(path))}. End the name in one of: {', '.join(allowed)}.")
    return suffix


def read_width(width: object) -> float:
    """The width that the user gave, in inches."""
    text = str(width).strip().lower()
    length = re.fullmatch(r"(?P<number>[0-9]{1,4}(?:\.[0-9]{1,9})?) *(?P<unit>in|cm|mm|pt)?", text)
    if length is None:
        inches = WIDTHS.get(text, 0)
    else:
        inches = float(length["number"]) / _UNITS_TO_AN_INCH[length["unit"] or "in"]
    if not _NARROWEST <= inches <= _WIDEST:
        raise InputError(
            f"--width needs one-column, two-column, or a length from {_NARROWEST}in to {_WIDEST}in "
            f"such as 12.2cm or 240pt, not {brief(width)}."
        )
    return inches

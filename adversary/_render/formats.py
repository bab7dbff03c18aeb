"""A result as the content of a file, chosen by the file's suffix."""

import importlib
import importlib.util
import re
from pathlib import Path
from typing import Any

from adversary._errors import InputError, brief
from adversary._render import tabular
from adversary._render.words import Data

IMAGES = (".pdf", ".svg", ".png")
TABLES = (".tex", ".md", ".csv")
WIDTHS = {"one-column": 3.3, "two-column": 6.9}  # inches
_UNITS = {"in": 1.0, "cm": 2.54, "mm": 25.4, "pt": 72.27}  # to an inch
_NARROWEST, _WIDEST = 2.75, 20


def _name(folder: str, kind: str) -> str:
    return f"adversary._render.{folder}.{kind.replace('-', '_')}"


def has(folder: str, kind: str) -> bool:
    """Whether this kind has a module in the folder. It is not imported, since matplotlib loads slowly."""
    return kind.replace("-", "").isalpha() and importlib.util.find_spec(_name(folder, kind)) is not None


def part(folder: str, kind: str, function: str) -> Any:
    """One function of a kind's module, or None."""
    return getattr(importlib.import_module(_name(folder, kind)), function, None) if has(folder, kind) else None


def figure_suffixes(kind: str) -> tuple[str, ...]:
    return IMAGES * has("figures", kind) + (".tex",) * bool(part("latex", kind, "picture"))


def text_suffixes(kind: str) -> tuple[str, ...]:
    return TABLES if has("tables", kind) else (".tex",) * bool(part("latex", kind, "text"))


def suffix_among(path: str | Path, allowed: tuple[str, ...]) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in allowed:
        raise InputError(f"This cannot be written as {brief(str(path))}. End the name in one of: {', '.join(allowed)}.")
    return suffix


def read_width(width: object) -> float:
    """In inches."""
    text = str(width).strip().lower()
    match = re.fullmatch(r"([0-9]{1,4}(?:\.[0-9]{1,9})?) *(in|cm|mm|pt)?", text)
    inches = float(match[1]) / _UNITS[match[2] or "in"] if match else WIDTHS.get(text, 0)
    if not _NARROWEST <= inches <= _WIDEST:
        raise InputError(
            f"--width needs one-column, two-column, or a length from {_NARROWEST}in to {_WIDEST}in "
            f"such as 12.2cm or 240pt, not {brief(width)}."
        )
    return inches


def as_figure(result: Data, suffix: str, width: float) -> str | bytes:
    """For one of the kind's `figure_suffixes`."""
    if suffix == ".tex":
        return part("latex", result["kind"], "picture")(result)
    from adversary._render import canvas

    return canvas.image(result, suffix, width)


def as_table(result: Data, suffix: str) -> str:
    tables = part("tables", result["kind"], "tables")(result)
    if suffix == ".csv":
        return tabular.csv(tables[0])
    return "\n".join(map(tabular.markdown if suffix == ".md" else tabular.booktabs, tables))


def as_text(result: Data, suffix: str) -> str:
    """For one of the kind's `text_suffixes`."""
    paragraphs = part("latex", result["kind"], "text") if suffix == ".tex" else None
    return paragraphs(result) if paragraphs else as_table(result, suffix)

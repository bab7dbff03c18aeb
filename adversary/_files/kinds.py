"""The kinds of file that we write, and how each is told from a file of the user's own."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

SCRIPT_OPENING = '"""Replays a witness.'
DESIGN_OPENING = '"""A mechanism that `adversary design` found.'

# With one of these, a name promises a format. Any other, such as .out or none, may hold anything.
FORMAT_SUFFIXES = (
    *(".py", ".pyc", ".ipynb", ".toml", ".xml", ".html", ".smt2", ".bib", ".tsv", ".zip"),
    *(".xlsx", ".xls", ".ods", ".docx", ".doc", ".pptx"),
    *(".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".bmp", ".webp", ".eps", ".ps"),
)


class FileKind(NamedTuple):
    name: str
    recognises: Callable[[bytes], bool]


def _is_result(content: bytes) -> bool:
    with suppress(ValueError, RecursionError):
        data = json.loads(content)
        if isinstance(data, dict) and type(data.get("format")) is int and isinstance(data.get("kind"), str):
            return data["kind"] not in ("witnesses", "journal")
    return False


def _starts_like(pattern: str) -> Callable[[bytes], bool]:
    return lambda content: re.match(pattern, content[:4096].decode("latin-1"), re.DOTALL) is not None


_LATEX_OPENINGS = (
    r"% Needs \\usepackage\{(booktabs|tikz)\}\.",
    r"Consider \$n = \d+\$ agent",
    r"In the\s.*\smodel\b.*(with\sprivate\s.*\sno\s|on\severy\svalid\sprofile\swith\s)",
    r"No lower bound above \$1\$",
    r"Consider the mechanism\s.*\sof\sthe\sfamily\s",
    r".*\.\sThis\sis\sno\sproof\sthat\sit\sis\sstrategyproof\.\s*\Z",
)
_TABLE_HEADER = r"(mechanism|agents?)\b[^\n]*\b(witness|reached|at mechanism)\b"


def _is_latex(content: bytes) -> bool:
    is_document = re.search(rb"\\(documentclass|chapter|(sub)*section)\b", content)
    return not is_document and _starts_like("|".join(_LATEX_OPENINGS))(content)


def _is_markdown(content: bytes) -> bool:
    """Tables and their notes, with nothing of the user's between them."""
    lines = [line for line in content.splitlines() if line]
    only_tables = all(line.startswith((b"|", b"> ")) for line in lines)
    return only_tables and any(map(_starts_like(rf"\| {_TABLE_HEADER}"), lines))


KINDS = {  # by their usual suffix
    ".json": FileKind("saved result", _is_result),
    ".xml": FileKind("JUnit report", _starts_like(r"(<\?xml[^>]*>)?\s*<testsuites?\b")),
    ".py": FileKind("exported script", _starts_like(re.escape(SCRIPT_OPENING))),
    "design.py": FileKind("mechanism that design wrote", _starts_like(re.escape(DESIGN_OPENING))),
    ".tex": FileKind("LaTeX that adversary wrote", _is_latex),
    ".md": FileKind("table that adversary wrote", _is_markdown),
    ".csv": FileKind("table that adversary wrote", _starts_like(_TABLE_HEADER)),
    # matplotlib's own marks. A paper that includes one of its figures does not start with them.
    ".pdf": FileKind("figure from matplotlib", _starts_like(r"%PDF-[\d.]+\n%\xac\xdc \xab\xba")),
    ".svg": FileKind("figure from matplotlib", _starts_like(r"<\?xml.*<dc:title>Matplotlib")),
    ".png": FileKind("figure from matplotlib", _starts_like(r"\x89PNG.*Software\x00Matplotlib")),
}

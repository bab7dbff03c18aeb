"""One table as CSV, Markdown or booktabs."""

import csv as csv_module
import io
import math
import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeAlias, TypeVar

from adversary._characters import one_line
from adversary._domains.profile import Profile
from adversary._domains.spaces.element import Element, element_text
from adversary._numbers.rationals import format_exact
from adversary._numbers.types import Value
from adversary._render import mathematics, terminal_text, tex
from adversary._render.terminal_text import Notation

_GAP = 2  # characters between columns
_LONGEST_LABEL = 24  # characters in a first column that leaves room for the others
_NOTATION_IN_LATEX = {" | ": r" \mid ", " ×": r"{\times}", "#": r"\#", "empty": r"\emptyset"}


class MathText(NamedTuple):
    """A cell that we wrote, in both notations. Any plain string is taken to be a user's text."""

    text: str
    latex: str  # with its own dollar signs
    readable: str | None = None  # for Markdown, if the text is more than a reader can take in


TableCell: TypeAlias = str | MathText
Cell = TypeVar("Cell", bound=TableCell)


class Table(NamedTuple):
    header: Sequence[TableCell]
    rows: Sequence[Sequence[TableCell]]
    data_only: Sequence[str] = ()  # the columns, by their header's text, that only CSV has room for
    notes: Sequence[TableCell] = ()  # below it on a page
    is_detail: bool = False  # If so, it comes last on a page, and LaTeX has it as a comment.
    widest: float = math.inf  # characters; in LaTeX, the columns beyond that go below the others

    def printed(self) -> list[list[TableCell]]:
        """The header and the rows, with the columns that go on a page."""
        kept = [k for k, name in enumerate(self.header) if _text(name) not in self.data_only]
        return [[row[k] for k in kept] for row in (self.header, *self.rows)]


def exact(x: Value | None) -> TableCell:
    """A number as a fraction. LaTeX rounds a long one, and Markdown adds its decimal."""
    if x is None:
        return ""
    return MathText(format_exact(x), f"${tex.rounded(x)}$", terminal_text.bound(format_exact(x)))


def element(value: Element[Fraction]) -> TableCell:
    """A location or an attribute."""
    if isinstance(value, str):
        return value
    return MathText(element_text(value), Notation(lambda x: f"${tex.rounded(x)}$", tex.escape).element(value))


def decimal(x: Value) -> TableCell:
    """A number to 12 digits."""
    return MathText(terminal_text.decimal(x, 12), f"${tex.decimal(x, 12)}$")


def profile(shown: Profile[Fraction]) -> TableCell:
    """A profile in the inline notation."""
    if shown.attributes or not shown.space.is_number:  # These may hold users' text.
        if any(isinstance(x, str) for x in shown.locations):  # It may start with one, which a spreadsheet would run.
            return str(shown)
        return MathText(str(shown), tex.escape(re.sub(r"(?<!\w)-(?=\d)", "−", str(shown))))
    agents, *parameters = str(shown).split("; ")
    for written, code in _NOTATION_IN_LATEX.items():
        agents = agents.replace(written, code)
    agents = re.sub(r" with α = (\S+)", r"\\ (\\alpha = \1)", agents)
    agents = re.sub(r"(#\d+) ", r"\1{:}\,", agents)
    return MathText(str(shown), "; ".join([f"${agents}$", *map(tex.escape, parameters)]))


def _text(cell: TableCell) -> str:
    return one_line(cell if isinstance(cell, str) else cell.text)


def folded(
    rows: Sequence[Sequence[Cell]], widest: float, printed: Callable[[TableCell], str] = _text
) -> Iterator[list[list[Cell]]]:
    """The rows, cut into even parts that fit this many characters, also if one stands below another.

    Each part starts with the first column.
    """
    first, *widths = [max(map(len, map(printed, column))) + _GAP for column in zip(*rows)]

    def fits(length: int) -> bool:
        return first + sum(max(widths[k::length]) for k in range(length)) - _GAP <= widest

    lengths = (math.ceil(len(widths) / parts) for parts in range(1, len(widths)))
    length = next(filter(fits, lengths), 1)
    for start in range(1, max(len(widths), 1) + 1, length):
        yield [[row[0], *row[start : start + length]] for row in rows]


def _as_typeset(cell: TableCell) -> str:
    """About as many characters as LaTeX prints on a line."""
    if isinstance(cell, MathText) and cell.latex.startswith(r"\parbox"):
        return "x" * _LONGEST_LABEL
    return re.sub(r"\\,|[${}^_]", "", re.sub(r"\\[A-Za-z]+", "x", _for_latex(cell)))


def _wrapped(label: TableCell) -> TableCell:
    """A long label runs over several lines."""
    if len(_as_typeset(label)) <= _LONGEST_LABEL:
        return label
    return MathText(_text(label), rf"\parbox[t]{{{_LONGEST_LABEL // 2}em}}{{\raggedright {_for_latex(label)}\strut}}")


def csv(table: Table) -> str:
    buffer = io.StringIO()
    csv_module.writer(buffer).writerows(map(_for_spreadsheet, row) for row in (table.header, *table.rows))
    return buffer.getvalue().replace("\r\n", "\n")


def _for_spreadsheet(cell: TableCell) -> str:
    """A spreadsheet would run a name such as =A1 as a formula."""
    looks_like_formula = isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@"))
    text = mathematics.rewritten(_text(cell))
    return f"'{text}" if looks_like_formula else text


def markdown(table: Table) -> str:
    header, *rows = [list(map(_for_markdown, row)) for row in table.printed()]
    lines = [f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows)]
    return "".join([*lines, *(f"\n> {_for_markdown(note)}\n" for note in table.notes)])


def _for_markdown(cell: TableCell) -> str:
    text = _text(cell) if isinstance(cell, str) else cell.readable or _text(cell)
    escaped = partial(re.sub, r"([\\`*_\[\]<>|&$~])", r"\\\1")
    return mathematics.rewritten(" ".join(text.split()), escaped, lambda code: f"${code}$".replace("|", r"\|"))


def booktabs(table: Table) -> str:
    rows = table.printed()
    if table.widest < math.inf:
        rows = [[_wrapped(label), *others] for label, *others in rows]
    parts = list(folded(rows, table.widest, _as_typeset))
    columns = max(len(header) for header, *_ in parts)
    lines = [r"% Needs \usepackage{booktabs}.", rf"\begin{{tabular}}{{@{{}}{'l' * columns}@{{}}}}"]
    for k, part in enumerate(parts):
        header, *body = [rf"  {' & '.join(map(_for_latex, row))} \\" for row in part]
        lines += [r"  \midrule[\heavyrulewidth]" if k else r"  \toprule", header, r"  \midrule", *body]
    lines.append(r"  \bottomrule")
    notes = [rf"\par\smallskip\noindent{{\footnotesize {_for_latex(note)}\par}}" for note in table.notes]
    lines += [r"\end{tabular}", *notes]
    if table.is_detail:
        lines = ["% The same in detail. To print it, uncomment it.", *(f"% {line}" for line in lines[1:])]
    return "\n".join([*lines, ""])


def _for_latex(cell: TableCell) -> str:
    return tex.escape(cell) if isinstance(cell, str) else cell.latex

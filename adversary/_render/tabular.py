"""One table as CSV, Markdown or booktabs."""

import csv as csv_module
import io
import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from adversary._domains.written import describe
from adversary._render import tex, words
from adversary._render.characters import one_line


class Formula(NamedTuple):
    """A cell that we wrote, in both notations. Any plain string is taken to be a user's text."""

    text: str
    latex: str  # with its own dollar signs


Cell: TypeAlias = str | Formula


class Table(NamedTuple):
    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    data_only: Sequence[str] = ()  # columns, by their header's text, that only CSV has room for

    def printed(self) -> list[list[Cell]]:
        """The header and the rows, for a page."""
        kept = [k for k, name in enumerate(self.header) if _text(name) not in self.data_only]
        return [[row[k] for k in kept] for row in (self.header, *self.rows)]


def exact(number: str | None) -> Cell:
    return "" if number is None else Formula(number, f"${tex.rounded(number)}$")


def decimal(number: str) -> Cell:
    return exact(words.decimal(number, 12))


def profile(data: words.Data) -> Cell:
    """In the notation that the command line reads: a bar between groups."""
    text = describe(data)
    agents, *parameters = text.split("; ")
    code = (
        agents.replace(" | ", r" \mid ").replace(" ×", r"{\times}").replace("#", r"\#").replace("empty", r"\emptyset")
    )
    code = re.sub(r"(#\d+) ", r"\1{:}\,", re.sub(r" with α = (\S+)", r"\\ (\\alpha = \1)", code))
    return Formula(text, "; ".join([f"${code}$", *map(tex.escape, parameters)]))


def _text(cell: Cell) -> str:
    return one_line(cell if isinstance(cell, str) else cell.text)


def csv(table: Table) -> str:
    def inert(cell: Cell) -> str:  # A spreadsheet would run a name such as =A1 as a formula.
        return "'" + _text(cell) if isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@")) else _text(cell)

    buffer = io.StringIO()
    csv_module.writer(buffer).writerows(map(inert, row) for row in (table.header, *table.rows))
    return buffer.getvalue().replace("\r\n", "\n")


def markdown(table: Table) -> str:
    header, *rows = (
        [re.sub(r"([\\`*_\[\]<>|&$~])", r"\\\1", " ".join(_text(cell).split())) for cell in row]
        for row in table.printed()
    )
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def booktabs(table: Table) -> str:
    header, *rows = (
        "  " + " & ".join(tex.escape(cell) if isinstance(cell, str) else cell.latex for cell in row) + r" \\"
        for row in table.printed()
    )
    start = rf"\begin{{tabular}}{{@{{}}{'l' * len(table.printed()[0])}@{{}}}}"
    lines = [r"% Needs \usepackage{booktabs}.", start, r"  \toprule", header, r"  \midrule", *rows, r"  \bottomrule"]
    return "\n".join([*lines, r"\end{tabular}", ""])

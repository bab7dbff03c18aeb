"""The paper's table as Markdown or booktabs."""

from collections.abc import Sequence

from adversary._paper.table import rows
from adversary._paper.table.result import Entry, PaperTable
from adversary._render.tabular import Table


def tables(result: PaperTable) -> list[Table]:
    """One for deterministic mechanisms and one for lotteries, with the notes below the last."""
    parts = {"deterministic": result.cells, "lotteries": result.randomized_cells}
    *others, last = [_table(title, entries) for title, entries in parts.items() if entries]
    return [*others, last._replace(notes=list(rows.notes(result)))]


def _table(title: str, entries: Sequence[Entry]) -> Table:
    """The title heads the first column, since a table has no caption."""
    _, *header = rows.header(entries)
    return Table([title, *header], list(map(rows.row, entries)))

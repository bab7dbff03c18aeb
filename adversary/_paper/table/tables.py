"""The paper's table as Markdown or booktabs."""

from adversary._paper.table import rows
from adversary._paper.table.result import PaperTable
from adversary._render.tabular import Table


def tables(result: PaperTable) -> list[Table]:
    """One for deterministic mechanisms and one for lotteries, with the notes below the last."""
    parts = [entries for entries in (result.cells, result.randomized_cells) if entries]
    *others, last = [Table(rows.header(entries), list(map(rows.row, entries))) for entries in parts]
    return [*others, last._replace(notes=list(rows.notes(result)))]

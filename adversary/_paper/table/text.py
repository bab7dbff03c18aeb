"""The paper's table in a terminal."""

from collections.abc import Iterator

from adversary._paper.table import rows
from adversary._paper.table.result import PaperTable
from adversary._render.blocks import Block, Grid, bold


def show(result: PaperTable) -> Iterator[Block]:
    parts = {
        "The best ratio of a deterministic strategyproof mechanism": result.cells,
        "The best ratio of a lottery that is strategyproof in expectation": result.randomized_cells,
    }
    for title, entries in parts.items():
        if entries:
            yield bold(title)
            yield ""
            yield Grid(rows.header(entries), list(map(rows.row, entries)))
            yield ""
    yield from rows.notes(result)

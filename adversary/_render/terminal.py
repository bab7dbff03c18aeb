"""Lines and tables, laid out by rich. Users' text is never read as markup."""

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, zip_longest
from typing import IO, TypeAlias

from rich.console import Console
from rich.text import Text

from adversary._characters import one_line, spelled
from adversary._render.blocks import Block, Grid, GridCell, Styled

_Lines: TypeAlias = list[Text]  # of one cell

_PIPE_WIDTH = 200  # A file or a pipe has no width to keep to.
_GAP = "  "  # between columns


def as_text(blocks: Iterable[Block]) -> str:
    """The blocks as a plain string."""
    return text_for(blocks, io.StringIO()).rstrip("\n")


def text_for(blocks: Iterable[Block], file: IO[str]) -> str:
    """The blocks laid out for this file: in its encoding, and if it is a terminal, in colour and within its width."""
    console = _console_like(file)
    with console.capture() as captured:
        for block in blocks:
            if isinstance(block, Grid):
                for line in _table(block, console):
                    console.print(line)
            else:
                console.print(_line(block, console.encoding), soft_wrap=not console.is_terminal)
    return "".join(line.rstrip(" ") + "\n" for line in captured.get().splitlines())


def _console_like(file: IO[str]) -> Console:
    """Given the file itself, rich would write to it, and exit with 1 if its reader has left. So it gets a buffer."""
    actual = Console(file=file, force_jupyter=False)
    return Console(
        file=io.TextIOWrapper(io.BytesIO(), actual.encoding),
        force_terminal=actual.is_terminal,
        width=actual.width if actual.is_terminal else _PIPE_WIDTH,
        markup=False,
        highlight=False,
        emoji=False,
        force_jupyter=False,
    )


def _line(text: str | Styled, encoding: str) -> Text:
    if isinstance(text, str):
        return Text(spelled(one_line(text), encoding))
    styled = (spelled(one_line(text.text), encoding), text.style)
    return Text.assemble(styled, _line(text.followed_by, encoding))


def _cell(cell: GridCell, encoding: str) -> _Lines:
    lines = cell if isinstance(cell, list) else [cell]
    return [_line(line, encoding) for line in lines] or [Text()]


def _table(grid: Grid, console: Console) -> Iterator[Text]:
    """Where rich's own table would break a number in two, this puts the last columns on lines below their row."""
    header = [_cell(Styled(name, "bold"), console.encoding) for name in grid.header]
    rows = [[_cell(cell, console.encoding) for cell in row] for row in grid.rows]
    columns = zip_longest(header, *rows, fillvalue=[Text()])
    widths = [max(line.cell_len for cell in column for line in cell) for column in columns]
    ends = [end - len(_GAP) for end in accumulate(width + len(_GAP) for width in widths)]
    fitting = max(sum(end <= console.width for end in ends), 1)
    yield from _aligned(header, widths[:fitting])
    yield _line("─" * min(ends[fitting - 1], console.width), console.encoding)
    for row in rows:
        yield from _aligned(row, widths[:fitting])
        yield from _below(header[fitting:], row[fitting:], console.width)


def _aligned(cells: Sequence[_Lines], widths: Sequence[int]) -> Iterator[Text]:
    for parts in zip_longest(*cells[: len(widths)], fillvalue=Text()):
        line = Text(_GAP).join(part + " " * (width - part.cell_len) for part, width in zip(parts, widths))
        line.rstrip()
        yield line


def _below(header: Sequence[_Lines], cells: Sequence[_Lines], width: int) -> list[Text]:
    """The cells that do not fit in their row, each after its column's name, and side by side where there is room."""
    lines: list[Text] = []
    for [name], (first, *rest) in zip(header, cells):
        if not (first or rest):
            continue
        label = Text(f"{name.plain}: " if name else "", "dim")
        labelled = Text.assemble(label, first)
        if lines and not rest and lines[-1].cell_len + 3 + labelled.cell_len <= width:
            lines[-1] += Text("   ") + labelled
        else:
            lines.append(Text("    ") + labelled)
        lines += [Text(" " * (4 + label.cell_len)) + line for line in rest]
    return lines

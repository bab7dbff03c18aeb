"""Lines and tables, laid out by rich. Users' text is never read as markup."""

import io
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, zip_longest
from typing import IO, TypeAlias

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from adversary._characters import one_line, spelled
from adversary._render.blocks import Block, Code, Grid, GridCell, Styled

_Lines: TypeAlias = list[Text]  # of one cell
_Span: TypeAlias = tuple[int, int]  # where a piece of a line starts and ends

_PIPE_WIDTH = 200  # A file or a pipe has no width to keep to, unless COLUMNS gives one.
_GAP = "  "  # between columns
_NARROWEST_WRAPPED = 30  # With less room than this, a last column goes below its row.
_WORD = r"(?:\([^()]{0,40}\)|\{[^{}]{0,40}\}|\S)+"  # with any short pair of brackets
_UNBROKEN = (  # What stays on one line if it can, from the largest piece to the smallest.
    re.compile(r"\S.*?(?:;(?= )|the profile(?= )|profile is(?= )|$)"),  # a clause, or a whole profile
    re.compile(rf"(?:≈ )?{_WORD}(?: (?:[=≈≤≥|] |(?=[×{{]|\d+\.\.)){_WORD})*"),  # `17/8 = 2.125`, `0 ×3`, `agents 2..8`
    re.compile(r"\S+"),
)
_MARGIN = re.compile(r" *(?:\d+\. )?")  # an indent, and the number of a step


def as_text(blocks: Iterable[Block]) -> str:
    """The blocks as a plain string."""
    return _laid_out(blocks, _console("utf-8", is_terminal=False), width=None).rstrip("\n")


def text_for(blocks: Iterable[Block], file: IO[str]) -> str:
    """The blocks laid out for this file: in its encoding, and if it is a terminal, in colour and within its width."""
    actual = Console(file=file, force_jupyter=False)
    has_width = actual.is_terminal or os.environ.get("COLUMNS", "").isdigit()
    return _laid_out(blocks, _console(actual.encoding, actual.is_terminal), actual.width if has_width else None)


def _console(encoding: str, is_terminal: bool) -> Console:
    """Given the file itself, rich would write to it, and exit with 1 if its reader has left. So it gets a buffer."""
    buffer = io.TextIOWrapper(io.BytesIO(), encoding)
    return Console(
        file=buffer,
        force_terminal=is_terminal,
        width=_PIPE_WIDTH,
        soft_wrap=True,
        markup=False,
        highlight=False,
        emoji=False,
        force_jupyter=False,
    )


def _laid_out(blocks: Iterable[Block], console: Console, width: int | None) -> str:
    """Without a width, a sentence stays on one line."""
    lines: _Lines = []
    for block in blocks:
        if isinstance(block, Grid):
            lines += _table(block, console.encoding, min(width or _PIPE_WIDTH, block.widest or width or _PIPE_WIDTH))
        elif isinstance(block, Code):
            lines.append(_line(block.text, console.encoding))
        else:
            line = _line(block, console.encoding)
            lines += _wrapped(line, width) if width else [line]
    with console.capture() as captured:
        for line in lines:
            console.print(line)
    return "".join(line.rstrip(" ") + "\n" for line in captured.get().splitlines())


def _wrapped(line: Text, width: int) -> _Lines:
    """Where rich would break a long number or lose the indent, this breaks only between words, and keeps the margin."""
    text = line.plain
    margin = _MARGIN.match(text)
    indent = margin.end() if margin else 0
    breaks = [indent]
    for start, end in _pieces(text, (indent, len(text)), width - indent, _UNBROKEN):
        if start > breaks[-1] and indent + cell_len(text[breaks[-1] : end]) > width:
            breaks.append(start)
    first, *rest = line.divide(breaks[1:])
    return [first, *(Text(" " * indent) + piece for piece in rest)]


def _pieces(text: str, span: _Span, width: int, patterns: Sequence[re.Pattern[str]]) -> Iterator[_Span]:
    """The span whole if it fits in a line, and else cut by each pattern in turn."""
    if not patterns or cell_len(text[slice(*span)]) <= width:
        yield span
        return
    for piece in patterns[0].finditer(text, *span):
        yield from _pieces(text, piece.span(), width, patterns[1:])


def _line(text: str | Styled, encoding: str) -> Text:
    if isinstance(text, str):
        return Text(spelled(one_line(text), encoding))
    styled = (spelled(one_line(text.text), encoding), text.style)
    return Text.assemble(styled, _line(text.followed_by, encoding))


def _cell(cell: GridCell, encoding: str) -> _Lines:
    lines = cell if isinstance(cell, list) else [cell]
    return [_line(line, encoding) for line in lines] or [Text()]


def _table(grid: Grid, encoding: str, width: int) -> Iterator[Text]:
    """Where rich's own table would break a number in two, this wraps the last column, or puts columns below the row."""
    header = [_cell(Styled(name, "bold"), encoding) for name in grid.header]
    rows = [[_cell(cell, encoding) for cell in row] for row in grid.rows]
    *others, _ = _widths([header, *rows])
    room = width - sum(other + len(_GAP) for other in others)
    if room >= _NARROWEST_WRAPPED:
        for row in rows:
            row[len(others) :] = [_wrapped_cell(cell, room) for cell in row[len(others) :]]
    widths = _widths([header, *rows])
    ends = [end - len(_GAP) for end in accumulate(column + len(_GAP) for column in widths)]
    fitting = max(sum(end <= width for end in ends), 1)
    yield from _aligned(header, widths[:fitting])
    yield _line("─" * min(ends[fitting - 1], width), encoding)
    for row in rows:
        yield from _aligned(row, widths[:fitting])
        for line in _below(header[fitting:], row[fitting:], width):
            yield from _wrapped(line, width)


def _widths(rows: Sequence[Sequence[_Lines]]) -> list[int]:
    columns = zip_longest(*rows, fillvalue=[Text()])
    return [max(line.cell_len for cell in column for line in cell) for column in columns]


def _wrapped_cell(cell: _Lines, width: int) -> _Lines:
    pieces = [piece for line in cell for piece in _wrapped(line, width)]
    for piece in pieces:
        piece.rstrip()
    return pieces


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

"""The few building blocks of terminal output. Users' text is never read as markup."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, zip_longest

from rich.console import Console, ConsoleOptions
from rich.text import Text

from adversary._render.characters import safe_lines, spelled

_GAP = Text("  ")


def plain(text: str, style: str = "") -> Text:
    return Text(safe_lines(text), style=style)


@dataclass(frozen=True)
class _Grid:
    """Where rich's own table would break a number in two, this puts the last columns on lines below their row."""

    header: list[Text]
    rows: list[list[Text]]

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Text]:
        header = _spelled(self.header, console.encoding)
        rows = [_spelled(row, console.encoding) for row in self.rows]
        columns = zip_longest(header, *rows, fillvalue=Text())
        widths = [max(line.cell_len for cell in column for line in cell.split(allow_blank=True)) for column in columns]
        fitting = sum(end - len(_GAP) <= options.max_width for end in accumulate(w + len(_GAP) for w in widths)) or 1
        yield from _aligned(header, widths[:fitting], "bold")
        yield Text("─" * min(sum(widths[:fitting]) + len(_GAP) * (fitting - 1), options.max_width))
        for row in rows:
            yield from _aligned(row, widths[:fitting])
            yield from _below(header[fitting:], row[fitting:], options.max_width)


def _spelled(cells: Sequence[Text], encoding: str) -> list[Text]:
    """The cells as they will be printed, since `alpha` is wider than α."""
    texts = (spelled(cell.plain, encoding) for cell in cells)
    return [cell if text == cell.plain else Text(text, cell.style) for cell, text in zip(cells, texts)]


def _below(names: Sequence[Text], cells: Sequence[Text], width: int) -> list[Text]:
    lines: list[Text] = []
    for name, cell in zip(names, cells):
        label = Text(f"{name.plain}: " if name.plain else "", "dim")
        for index, part in enumerate(cell.split() if cell.plain else ()):
            part = Text.assemble(" " * label.cell_len if index else label, part)
            if lines and not index and lines[-1].cell_len + 3 + part.cell_len <= width and "\n" not in cell.plain:
                lines[-1] += Text("   ") + part
            else:
                lines.append(Text("    ") + part)
    return lines


def _aligned(cells: Sequence[Text], widths: Sequence[int], style: str = "") -> Iterator[Text]:
    for line in zip_longest(*(cell.split(allow_blank=True) for cell in cells[: len(widths)]), fillvalue=Text()):
        joined = _GAP.join(part + " " * (width - part.cell_len) for part, width in zip(line, widths))
        joined.rstrip()
        joined.stylize(style)
        yield joined


def table(header: Sequence[str], rows: Iterable[Sequence[str | Text]]) -> _Grid:
    cells = [[plain(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    return _Grid(list(map(plain, header)), cells)

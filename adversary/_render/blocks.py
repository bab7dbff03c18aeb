"""What a feature's text is made of: lines and tables. They are plain data; `terminal` lays them out.

Every string is one line: a newline in it, as in a user's name for a claim, is shown as \\n.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Styled:
    """Text in one of rich's styles, such as "bold red". It is never read as markup."""

    text: str
    style: str = ""
    followed_by: str = ""  # more text on the same line, without the style


@dataclass(frozen=True)
class Code:
    """A line to copy, which is never wrapped."""

    text: str


GridCell: TypeAlias = str | Styled | list[str]  # a list has an item for each line


@dataclass(frozen=True)
class Grid:
    header: Sequence[str]
    rows: Sequence[Sequence[GridCell]]
    widest: int | None = None  # characters, even where there is room for more

    def without(self, *names: str) -> "Grid":
        """The table without the first column of each of these names."""
        dropped = {self.header.index(name) for name in names if name in self.header}
        header = [name for k, name in enumerate(self.header) if k not in dropped]
        rows = [[cell for k, cell in enumerate(row) if k not in dropped] for row in self.rows]
        return Grid(header, rows, self.widest)


Block: TypeAlias = str | Styled | Code | Grid


def bold(text: str) -> Styled:
    return Styled(text, "bold")

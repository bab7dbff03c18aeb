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


GridCell: TypeAlias = str | Styled | list[str]  # a list has an item for each line


@dataclass(frozen=True)
class Grid:
    header: Sequence[str]
    rows: Sequence[Sequence[GridCell]]


Block: TypeAlias = str | Styled | Grid


def bold(text: str) -> Styled:
    return Styled(text, "bold")

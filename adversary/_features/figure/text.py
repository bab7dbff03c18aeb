"""The files that were written."""

from collections.abc import Iterator

from adversary._render.terminal_text import Data


def show(result: Data) -> Iterator[str]:
    yield from result["files"]

"""Notes about an input, shown as messages rather than as Python's warnings."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from adversary._cli import streams
from adversary._files.notes import InputNote


@contextmanager
def shown() -> Iterator[None]:
    """Says each note on stderr, whatever PYTHONWARNINGS asks for. Other warnings are shown as usual."""
    usual = warnings.showwarning

    def show(
        message: Warning | str,
        category: type[Warning],
        filename: str,
        lineno: int,
        file: TextIO | None = None,
        line: str | None = None,
    ) -> None:
        if category is InputNote:
            streams.say(str(message))
        else:
            usual(message, category, filename, lineno, file, line)

    with warnings.catch_warnings(action="always", category=InputNote):
        warnings.showwarning = show
        yield

"""A result as text. Each kind has a view: a module of `views` whose `show` yields lines and tables."""

import importlib
import io
from collections.abc import Iterable
from typing import IO, Any

from rich.console import Console

from adversary._render.characters import spelled, with_safe_names
from adversary._render.layout import plain
from adversary._render.words import Data

_PIPE_WIDTH = 200  # A file or a pipe has no width to keep to.


def view(result: Data) -> Iterable[Any]:
    module = importlib.import_module(f"adversary._render.views.{result['kind'].replace('-', '_')}")
    yield from module.show(with_safe_names(result))
    if result.get("interrupted"):
        yield "The run was interrupted, so this is only the best so far."
    elif result.get("out_of_time"):
        yield "The time ran out, so another run may go differently."


def text_for(parts: Iterable[Any], file: IO[str]) -> str:
    """The parts laid out for this file. Strings are plain text; anything else is one of rich's renderables."""
    actual = Console(file=file, force_jupyter=False)
    # rich would write to the file itself, and exit with 1 if its reader has left. So it gets a buffer that is like it.
    buffer = io.TextIOWrapper(io.BytesIO(), actual.encoding)
    width = actual.width if actual.is_terminal else _PIPE_WIDTH
    plainly: dict[str, Any] = {"markup": False, "highlight": False, "emoji": False, "force_jupyter": False}
    console = Console(file=buffer, force_terminal=actual.is_terminal, width=width, **plainly)
    with console.capture() as captured:
        for part in parts:
            is_line = isinstance(part, str) or hasattr(part, "plain")
            shown = plain(spelled(part, console.encoding)) if isinstance(part, str) else part
            console.print(shown, soft_wrap=is_line and not console.is_terminal)
    return "".join(line.rstrip(" ") + "\n" for line in captured.get().splitlines())


def as_text(result: Data) -> str:
    return text_for(view(result), io.StringIO()).rstrip("\n")

"""Whether a saved result replays."""

from collections.abc import Iterator
from typing import Any

from adversary._render import terminal_text
from adversary._render.blocks import plain
from adversary._render.terminal_text import Data

_SHOWN = 20


def show(result: Data) -> Iterator[Any]:
    name, problems = result["question"]["result"], result["problems"]
    agree = f"all {terminal_text.count(result['compared'], 'check')} agree"
    if result["ok"]:
        yield plain(f"{name} replays exactly: {agree}.", "bold green")
    elif problems:
        yield plain(f"{name} does not replay.", "bold red")
    else:
        yield plain(f"{name} is out of date, although {agree}. Run its command again.", "bold red")
    yield from (f"  The source of {function} has changed since it was saved." for function in result["changed"])
    yield from (f"  {problem}" for problem in problems[:_SHOWN])
    if len(problems) > _SHOWN:
        yield f"  And {len(problems) - _SHOWN:,} more, which --json lists."
    yield from result["notes"] if result["ok"] else ()

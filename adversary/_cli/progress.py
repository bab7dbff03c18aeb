"""What a command says on stderr while it works."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import TYPE_CHECKING

from adversary._characters import spelled
from adversary._cli.streams import say

if TYPE_CHECKING:
    from adversary._runs.progress import Progress

# The seconds between two lines in a log double from the first to the longest.
_FIRST_SILENCE = 5.0
_LONGEST_SILENCE = 300.0


def describe(now: Progress) -> str:
    """One line, such as `40%, 0:00:12 left, best so far 17/8`."""
    parts = [f"{now.done:.0%}"]
    if now.seconds_left is not None:
        parts.append(f"{timedelta(seconds=round(min(now.seconds_left, 1e10)))} left")
    if now.label:
        parts.append("".join(character if character.isprintable() else " " for character in now.label))
    if now.best:
        parts.append(f"best so far {now.best}")
    return ", ".join(parts)


def lines(clock: Callable[[], float] = time.monotonic) -> Callable[[Progress], None]:
    """For a log: a plain line now and then, and none in a short run."""
    silence = _FIRST_SILENCE
    last = clock()

    def show(now: Progress) -> None:
        nonlocal silence, last
        if clock() - last >= silence:
            silence = min(2 * silence, _LONGEST_SILENCE)
            last = clock()
            say(describe(now))

    return show


@contextmanager
def display() -> Iterator[Callable[[Progress], None]]:
    """Gives the function that shows progress: as a bar on a terminal, and otherwise as lines."""
    if not sys.stderr.isatty():
        yield lines()
        return
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    spinner = progress.SpinnerColumn("line" if console.options.ascii_only else "dots")
    columns = spinner, progress.BarColumn(20), progress.TextColumn("{task.description}", markup=False)
    bar = progress.Progress(*columns, console=console, transient=True, refresh_per_second=5)
    task = bar.add_task("", total=1)

    def show(now: Progress) -> None:
        bar.update(task, completed=min(now.done, 0.999), description=spelled(describe(now), console.encoding))

    bar.start()
    try:
        yield show
    finally:
        with suppress(OSError):  # The terminal has been closed, and the result must still be saved.
            bar.stop()

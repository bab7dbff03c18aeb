"""What a command says on stderr while it works."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import TYPE_CHECKING

from adversary._cli.streams import say
from adversary._render.characters import spelled

if TYPE_CHECKING:
    from adversary._runs.runner import Progress

_FIRST_LINE, _LONGEST_SILENCE = 5.0, 300.0  # seconds; the silences in between double


def describe(now: Progress) -> str:
    label = "".join(character if character.isprintable() else " " for character in now.label)
    left = "" if now.seconds_left is None else f"{timedelta(seconds=round(min(now.seconds_left, 1e10)))} left"
    return ", ".join(filter(None, [f"{now.done:.0%}", left, label, now.best and f"best so far {now.best}"]))


def lines(clock: Callable[[], float] = time.monotonic) -> Callable[[Progress], None]:
    """For a log: a plain line now and then, and none in a short run."""
    silence, last = _FIRST_LINE, clock()

    def show(now: Progress) -> None:
        nonlocal silence, last
        if clock() - last >= silence:
            silence, last = min(2 * silence, _LONGEST_SILENCE), clock()
            say(describe(now))

    return show


@contextmanager
def display() -> Iterator[Callable[[Progress], None]]:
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

"""The verdicts on a file of claims."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from adversary._features.check import verdict_text
from adversary._render import terminal_text
from adversary._render.blocks import plain
from adversary._render.terminal_text import Data


def show(result: Data) -> Iterator[Any]:
    for verdict in result["claims"]:
        yield from verdict_text.show(verdict)
    tally = Counter(map(verdict_text.standing, result["claims"]))
    counts = ", ".join(f"{count} {verdict}" for verdict, count in tally.most_common())
    yield from ("", plain(f"{terminal_text.count(len(result['claims']), 'claim')}: {counts}.", "bold"))
    if tally["not refuted"]:
        yield "Not refuted is no proof."
    yield from result["warnings"]

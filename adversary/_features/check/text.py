"""The verdicts on a file of claims, for a terminal."""

from collections import Counter
from collections.abc import Iterator

from adversary._features.check import verdict_text
from adversary._features.check.result import Check
from adversary._render import terminal_text
from adversary._render.blocks import Block, bold


def show(result: Check) -> Iterator[Block]:
    for claim in result.claims:
        yield from verdict_text.show(claim)
    tally = Counter(map(verdict_text.verdict_in_words, result.claims))
    counts = ", ".join(f"{count} {verdict}" for verdict, count in tally.most_common())
    yield ""
    yield bold(f"{terminal_text.count(len(result.claims), 'claim')}: {counts}.")
    if tally["not refuted"]:
        yield "Not refuted is no proof."
    yield from terminal_text.notation_key(claim.witness for claim in result.claims)
    yield from result.warnings

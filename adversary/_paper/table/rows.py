"""The paper's table as rows of text and its notes, for a terminal and for a page alike."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from adversary._features.lower_bound.result import best_bound
from adversary._numbers.rationals import format_exact, to_float
from adversary._numbers.types import Value
from adversary._paper.table.contenders import value_of
from adversary._paper.table.result import Entry, PaperTable, TableEntry, proof_of_upper_bound, upper_bound
from adversary._questions.scope import format_span
from adversary._render import terminal_text

_LONGEST_BOUND = 7  # characters
_DECIMALS = 4


def header(entries: Sequence[Entry]) -> list[str]:
    paper = ["paper"] if isinstance(entries[0], TableEntry) else []
    return ["cost", "private", *paper, "lower", "upper", "by", "proved for"]


def row(entry: Entry) -> list[str]:
    paper = [_paper(entry)] if isinstance(entry, TableEntry) else []
    lower = rounded_down(best_bound(entry.lower)) + (" *" if entry.written_lower else "")
    proved = proved_for(entry) + (" *" if entry.written_upper else "")
    return [entry.objective, private(entry), *paper, lower, short(upper_bound(entry)), entry.title, proved]


def private(entry: Entry) -> str:
    return f"{entry.private}, at agent" if entry.at_agent else entry.private


def _paper(entry: TableEntry) -> str:
    lower = short(entry.published_lower) + (" (!)" if entry.contradicted_by else "")
    return f"{lower}, {short(entry.published_upper)}".replace("≈", "")


def short(expression: str) -> str:
    """A bound as it is written, or its decimal if that is long."""
    return expression if len(expression) <= _LONGEST_BOUND else f"≈{to_float(value_of(expression)):.4g}"


def rounded_down(bound: Value) -> str:
    """A simple fraction, or a decimal that is still a lower bound."""
    if bound == math.inf or Fraction(bound).denominator < 100:
        return format_exact(bound)
    return f"{math.floor(bound * 10**_DECIMALS) / 10**_DECIMALS:g}"


def proved_agents(entry: Entry) -> list[int]:
    """The sizes at which the mechanism is proved both to be strategyproof and to keep its bound."""
    return sorted(set(proof_of_upper_bound(entry).proved_agents) & set(entry.truthfulness_proof.proved_agents))


def proved_for(entry: Entry) -> str:
    if "refuted" in (proof_of_upper_bound(entry).verdict, entry.truthfulness_proof.verdict):
        return "refuted"
    if entry.for_every_n:
        return "every n"
    sizes = proved_agents(entry)
    return f"n = {terminal_text.numbered(sizes)}" if sizes else "no n"


def notes(table: PaperTable) -> Iterator[str]:
    """What the columns and the marks mean."""
    yield "at agent: the facility must be at an agent. paper: its lower and upper bound."
    yield "lower: found and proved by machine. upper: the bound claimed for that mechanism."
    groups = format_span(table.question.groups[0], table.question.groups[-1])
    yield (
        "proved for: where the machine proved both that bound and that no lie gains. "
        f"A proof for a few n covers groups {groups}, and one for every n any number."
    )
    entries = (*table.cells, *table.randomized_cells)
    if any(entry.written_upper or entry.written_lower for entry in entries):
        yield (
            "*: a written argument of ours, which no person has checked, goes further. It raises the lower bound "
            "to the upper one, or extends the upper one to every n. See docs/results.md."
        )
    for entry in table.cells:
        if entry.contradicted_by:
            yield f"(!): too high by our written argument: {entry.contradicted_by} for every n."

"""The paper's table in a terminal."""

from collections.abc import Iterator

from adversary._features.lower_bound.result import best_bound
from adversary._features.prove.result import Proof
from adversary._features.search.result import supremum
from adversary._numbers.rationals import to_float
from adversary._paper.table.contenders import value_of
from adversary._paper.table.result import PaperTable, TableEntry
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, bold

_HEADER = ["objective", "private", "published lower", "published upper", "found lower", "best worst case", "proved"]


def show(result: PaperTable) -> Iterator[Block]:
    yield bold("Deterministic strategyproof mechanisms: published bounds, and those found by machine")
    yield ""
    yield Grid(_HEADER, list(map(_row, result.cells)))
    yield ""
    yield (
        "Each lower bound found is proved. A worst case is the worst that a search found; `proved` gives the numbers "
        "of agents for which that mechanism has no worse one and is strategyproof."
    )
    for entry in result.cells:
        if entry.contradicted_by:
            yield (
                f"The published lower bound for {entry.objective} with {entry.private} private is too high: "
                f"{entry.contradicted_by} for every number of agents."
            )


def _row(entry: TableEntry) -> list[str]:
    return [
        entry.objective,
        f"{entry.private}, at an agent" if entry.at_agent else entry.private,
        _published(entry.published_lower),
        _published(entry.published_upper),
        terminal_text.number(best_bound(entry.lower)),
        f"{entry.title}: {terminal_text.reached(supremum(entry.search), entry.search.limit)}",
        _proved(entry.ratio_proof, entry.truthfulness_proof),
    ]


def _published(expression: str) -> str:
    return f"≈ {to_float(value_of(expression)):.4g}" if "sqrt" in expression else expression


def _proved(ratio: Proof, truthfulness: Proof) -> str:
    if "refuted" in (ratio.verdict, truthfulness.verdict):
        return "no: z3 finds a counterexample"
    sizes = sorted(set(ratio.proved_agents) & set(truthfulness.proved_agents))
    return f"n = {terminal_text.numbered(sizes)}" if sizes else "undecided"

"""The paper's table, cell by cell."""

from collections.abc import Iterator
from typing import Any

from adversary._numbers.expression import Expression
from adversary._numbers.rationals import to_float
from adversary._numbers.surds import approximate
from adversary._render import words
from adversary._render.layout import plain, table
from adversary._render.views.search import reached
from adversary._render.words import Data


def show(result: Data) -> Iterator[Any]:
    yield plain("Deterministic strategyproof mechanisms: published bounds, and those found by machine", "bold")
    yield ""
    header = ["objective", "private", "published lower", "published upper", "found lower", "best worst case", "proved"]
    yield table(header, map(_row, result["cells"]))
    yield ""
    yield (
        "z3 confirms each lower bound found. A worst case is the worst that a search found; `proved` gives the numbers "
        "of agents for which that mechanism has no worse one and is strategyproof."
    )
    for cell in result["cells"]:
        if cell["contradicted_by"]:
            yield (
                f"The published lower bound for {cell['objective']} with {cell['private']} private is too high: "
                f"{cell['contradicted_by']} for every number of agents."
            )


def _row(cell: Data) -> list[str]:
    search = cell["search"]
    return [
        cell["objective"],
        cell["private"] + ", at an agent" * cell["at_agent"],
        _published(cell["published_lower"]),
        _published(cell["published_upper"]),
        words.number(cell["lower"]["bound"]),
        f"{cell['title']}: {reached(search['ratio'], search['limit'])}",
        _proved(cell["ratio_proof"], cell["truthfulness_proof"]),
    ]


def _published(expression: str) -> str:
    return f"≈ {to_float(approximate(Expression(expression).value())):.4g}" if "sqrt" in expression else expression


def _proved(*proofs: Data) -> str:
    if any(proof["verdict"] == "refuted" for proof in proofs):
        return "no: z3 finds a counterexample"
    sizes = sorted(set.intersection(*(set(proof["proved_agents"]) for proof in proofs)))
    return f"n = {words.numbered(sizes)}" if sizes else "undecided"

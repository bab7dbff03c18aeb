"""The catalogue's published claims, and how a search stands to one."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from adversary._features.evaluate.result import score_of
from adversary._features.search.result import WorstCase, supremum
from adversary._files import catalogue
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import to_float, to_score
from adversary._numbers.surds import approximate, compare
from adversary._paper.report.result import (
    BoundRow,
    Distance,
    DrawnBound,
    PublishedLowerBounds,
    Report,
    Source,
    Standing,
    Status,
)
from adversary._paper.table.contenders import cells, published_entry, value_of

if TYPE_CHECKING:
    from mechanisms._published import Bound, Truthfulness


def bounds(source: Source) -> Sequence[Bound]:
    data = catalogue.published()
    claims: Sequence[Bound] = data.PAPER_BOUNDS if source == "paper" else data.LITERATURE_BOUNDS
    return claims


def truthfulness(source: Source) -> Sequence[Truthfulness]:
    data = catalogue.published()
    claims: Sequence[Truthfulness] = data.PAPER_TRUTHFULNESS if source == "paper" else data.LITERATURE_TRUTHFULNESS
    return claims


def standing(claim: Bound, found: WorstCase) -> Standing:
    """Sets the witness's ratio, and the value that it approaches, against the bound at the witness's size."""
    bound = Expression(claim.expression).value(len(found.witness.groups), len(found.witness.alphas))
    reached = supremum(found)
    excess = compare(to_score(score_of(found, "ratio")), bound)
    status: Status = "apart"
    if excess > 0:
        status = "refuted"
    elif excess == 0:
        status = "attained"
    elif compare(to_score(reached), bound) == 0:
        status = "approached"
    return Standing(
        mechanism=claim.mechanism,
        objective=claim.objective,
        bound=claim.expression,
        status=status,
        to_bound=_distance(to_float(reached), to_float(approximate(bound))),
        to_printed=None if claim.printed is None else _distance(to_float(reached), float(claim.printed)),
    )


def _distance(reached: float, value: float) -> Distance:
    if reached == value:  # Both may be infinite.
        return Distance(value, gap=0.0, share=1.0)
    return Distance(value, gap=value - reached, share=reached / value)


def with_lower_bounds(report: Report, folders: Sequence[Path]) -> Report:
    """The report with the published lower bounds that its figure shows."""
    is_paper = report.question.table == "paper"
    lower_bounds = tuple(_lower_bound(row) if is_paper else None for row in report.rows)
    return dataclasses.replace(report, drawing=PublishedLowerBounds(lower_bounds=lower_bounds))


def _lower_bound(row: BoundRow) -> DrawnBound | None:
    """The strongest that the paper gives for all mechanisms that are as strategyproof as this row's.

    One that a mechanism of ours contradicts is left out.
    """
    strategyproof_in = {x.private for x in truthfulness("paper") if x.mechanism == row.mechanism and x.strategyproof}
    applying = [
        DrawnBound(entry.published_lower, to_float(value_of(entry.published_lower)))
        for entry in map(published_entry, cells(randomized=False))
        if entry.objective == row.objective and entry.private in strategyproof_in
        if not (entry.at_agent or entry.contradicted_by)
    ]
    return max(applying, key=lambda bound: bound.value, default=None)

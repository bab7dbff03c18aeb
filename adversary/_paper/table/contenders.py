"""What the catalogue says about one cell of the table: which mechanisms compete in it, and with which bounds."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from adversary._domains.checks import exact_profile
from adversary._domains.profile import Profile
from adversary._files import catalogue
from adversary._numbers.expression import Expression
from adversary._numbers.surds import approximate
from adversary._numbers.types import Score
from adversary._paper.table.result import PublishedEntry
from adversary._questions.lies import read_private
from adversary._questions.subject import read_subject

if TYPE_CHECKING:
    from mechanisms._published import Bound, Cell


def value_of(expression: str) -> Score:
    """A bound without n in it, to about 100 digits."""
    return approximate(Expression(expression).value())


def cells(*, randomized: bool) -> Sequence[Cell]:
    return [cell for cell in catalogue.published().CELLS if cell.randomized == randomized]


def contenders(cell: Cell) -> list[str]:
    """The mechanisms to which the cell's lower bound applies."""
    data = catalogue.published()
    return [
        claim.mechanism
        for claim in (*data.PAPER_TRUTHFULNESS, *data.OWN_TRUTHFULNESS)
        if claim.strategyproof and claim.private == cell.private and _has_allowed_outcomes(claim.mechanism, cell)
    ]


def _has_allowed_outcomes(mechanism: str, cell: Cell) -> bool:
    """Judged by one profile without ties or round numbers."""
    profile = exact_profile(Profile(["1/11", "2/7", "7/9", "12/13"]))
    draws, _ = read_subject(mechanism).mechanism.replay(profile)
    if len(draws) > 1 and not cell.randomized:
        return False
    return not cell.at_agent or all(place in profile.locations for _, place in draws)


def best_claim(cell: Cell) -> Bound:
    """The least upper bound that the paper or this project claims in the cell."""
    data = catalogue.published()
    return _least((*data.PAPER_BOUNDS, *data.OWN_BOUNDS), cell)


def _least(bounds: Iterable[Bound], cell: Cell) -> Bound:
    names = contenders(cell)
    applying = [bound for bound in bounds if bound.mechanism in names and bound.objective == cell.objective]
    return min(applying, key=lambda bound: value_of(bound.expression))


def published_entry(cell: Cell) -> PublishedEntry:
    """What the paper says of a cell for deterministic mechanisms."""
    data = catalogue.published()
    [lower] = [
        claim.expression
        for claim in data.PAPER_LOWER_BOUNDS
        if (claim.objective, claim.private, claim.at_agent) == (cell.objective, cell.private, cell.at_agent)
    ]
    best = best_claim(cell)
    contradiction = f"{best.mechanism} is strategyproof, with a ratio of at most {best.expression}"
    return PublishedEntry(
        objective=cell.objective,
        private=read_private("--private", cell.private),
        at_agent=cell.at_agent,
        published_lower=lower,
        published_upper=_least(data.PAPER_BOUNDS, cell).expression,
        contradicted_by=contradiction if value_of(best.expression) < value_of(lower) else None,
    )

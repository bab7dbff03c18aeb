"""What the catalogue says about one entry of the table: which mechanisms compete in it, and with which bounds."""

from __future__ import annotations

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
    from mechanisms._published import LowerBound


def value_of(expression: str) -> Score:
    """A published bound without n in it, to about 100 digits."""
    return approximate(Expression(expression).value())


def contenders(claim: LowerBound) -> list[str]:
    """The mechanisms to which a lower bound applies."""
    data = catalogue.published()
    return [
        entry.mechanism
        for entry in (*data.PAPER_TRUTHFULNESS, *data.OWN_TRUTHFULNESS)
        if entry.strategyproof and entry.private == claim.private
        if not claim.at_agent or _chooses_an_agent(entry.mechanism)
    ]


def _chooses_an_agent(mechanism: str) -> bool:
    """Judged by one profile without ties or round numbers."""
    profile = exact_profile(Profile(["1/11", "2/7", "7/9", "12/13"]))
    outcome, _ = read_subject(mechanism).mechanism.replay(profile)
    return all(place in profile.locations for _, place in outcome)


def published_entry(claim: LowerBound) -> PublishedEntry:
    data = catalogue.published()
    names = contenders(claim)
    upper_bounds = [x.expression for x in data.PAPER_BOUNDS if x.mechanism in names and x.objective == claim.objective]
    contradictions = [
        f"{bound.mechanism} is strategyproof, with a ratio of at most {bound.expression}"
        for bound in data.OWN_BOUNDS
        if bound.mechanism in names and bound.objective == claim.objective
        if value_of(bound.expression) < value_of(claim.expression)
    ]
    return PublishedEntry(
        objective=claim.objective,
        private=read_private("--private", claim.private),
        at_agent=claim.at_agent,
        published_lower=claim.expression,
        published_upper=min(upper_bounds, key=value_of),
        contradicted_by=contradictions[0] if contradictions else None,
    )

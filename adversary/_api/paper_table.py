"""The paper's whole table: in each cell, what is published beside what is found and proved by machine."""

import dataclasses
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from adversary import _cutoff
from adversary._api.evaluate import assess
from adversary._api.lower_bound import LowerBound, read_problem, search_lower_bound
from adversary._api.prove import DEFAULT_AGENTS, Proof, bounded, decide, truthful
from adversary._api.result import Result, effort_record
from adversary._api.subject import read_subject
from adversary._api.worst_case import WorstCase, search_worst_case
from adversary._domains.checks import exact_profile
from adversary._domains.profile import Profile
from adversary._files import catalogue
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import format_exact, rational
from adversary._numbers.surds import approximate
from adversary._prove.solver import load_z3
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope, read_scope
from adversary._runs.runner import Runner
from adversary._search.effort import Effort

_LOWER_BOUND_FACTOR = 10  # A lower bound gets this many evaluations for each one of a search.


@dataclass(frozen=True, kw_only=True)
class Cell:
    objective: str
    private: str
    at_agent: bool
    published_lower: str
    published_upper: str
    contradicted_by: str | None  # a mechanism of this cell with a bound of our own below the published lower one
    lower: LowerBound
    title: str  # of the strategyproof mechanism whose worst case is best
    search: WorstCase  # its worst case
    ratio_proof: Proof  # that it has no worse one, for a few agents
    truthfulness_proof: Proof


@dataclass(frozen=True, kw_only=True)
class PaperTable(Result):
    _kind = "paper-table"
    cells: tuple[Cell, ...]


def paper_table(searches: Sequence[WorstCase], scope: Scope, effort: Effort, runner: Runner) -> PaperTable:
    """`searches` are those of the congested model that the caller has made already, in this scope."""
    load_z3()
    made = {(search._record["mechanism"], search._record["question"]["objective"]): search for search in searches}

    @cache
    def worst(mechanism: str, objective: str) -> WorstCase:
        subject = read_subject(mechanism, objective)
        return made.get((mechanism, objective)) or search_worst_case(subject, scope, "ratio", effort, runner)

    claims = catalogue.published().PAPER_LOWER_BOUNDS
    parts = runner.parts(claims, lambda claim: f"{claim.objective}, {claim.private} private")
    cells = tuple(_cell(claim, worst, scope, effort, runner) for claim in parts)
    return PaperTable(
        _record={"question": scope.to_dict(), **effort_record(effort), **runner.notes_as_dict()}, cells=cells
    )


def candidates(claim: Any) -> Iterator[str]:
    """The mechanisms that compete in a cell, going by what the catalogue says of their strategyproofness."""
    apart = exact_profile(Profile(["1/11", "2/7", "7/9", "12/13"]))
    data = catalogue.published()
    for entry in (*data.PAPER_TRUTHFULNESS, *data.OWN_TRUTHFULNESS):
        if entry.strategyproof and entry.private == claim.private:
            outcome = assess(read_subject(entry.mechanism), apart)["outcome"]
            if not claim.at_agent or rational(outcome) in apart.locations:
                yield entry.mechanism


def published_upper(claim: Any) -> str:
    names, bounds = list(candidates(claim)), catalogue.published().PAPER_BOUNDS
    offered = [bound.expression for bound in bounds if bound.mechanism in names and bound.objective == claim.objective]
    return min(offered, key=lambda text: approximate(Expression(text).value()))


def contradiction(claim: Any) -> str | None:
    floor = approximate(Expression(claim.expression).value())
    for bound in catalogue.published().OWN_BOUNDS:
        competes = bound.objective == claim.objective and bound.mechanism in candidates(claim)
        if competes and approximate(Expression(bound.expression).value()) < floor:
            return f"{bound.mechanism} is strategyproof, with a ratio of at most {bound.expression}"
    return None


def _cell(claim: Any, worst: Callable[[str, str], WorstCase], scope: Scope, effort: Effort, runner: Runner) -> Cell:
    _cutoff.check()
    found = {name: worst(name, claim.objective) for name in candidates(claim)}
    reach = {name: search.limit or search.ratio or math.inf for name, search in found.items()}
    best = min(reach, key=reach.__getitem__)
    subject, ratio = read_subject(best, claim.objective), format_exact(reach[best])
    few = dataclasses.replace(scope, agents=read_scope(DEFAULT_AGENTS).agents)
    proofs = [
        decide(subject, goal, runner, searched=True)
        for goal in (bounded(subject, few, "ratio", Expression(ratio)), truthful(subject, few, Lies(claim.private)))
    ]
    problem, question = read_problem(claim.objective, private=claim.private, at_agent=claim.at_agent, **scope.to_dict())
    budget = effort.budget and effort.budget * _LOWER_BOUND_FACTOR
    aimed = dataclasses.replace(effort, budget=budget, target=Expression(ratio).value())  # There the cell is closed.
    return Cell(
        objective=claim.objective,
        private=claim.private,
        at_agent=claim.at_agent,
        published_lower=claim.expression,
        published_upper=published_upper(claim),
        contradicted_by=contradiction(claim),
        lower=search_lower_bound(problem, question, aimed, runner),
        title=catalogue.title(best),
        search=found[best],
        ratio_proof=proofs[0],
        truthfulness_proof=proofs[1],
    )

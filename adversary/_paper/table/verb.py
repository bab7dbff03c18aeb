"""Fills in the paper's table: for each entry a lower bound, the best mechanism's worst case, and proofs."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from adversary import _cutoff
from adversary._features.lower_bound.result import LowerBound, LowerBoundOptions
from adversary._features.lower_bound.verb import DEFAULT_PROFILES, problem_of, search_lower_bound
from adversary._features.prove.goals import bounded, truthful
from adversary._features.prove.verb import DEFAULT_AGENTS, decide
from adversary._features.search.result import WorstCase, supremum
from adversary._features.search.verb import search_worst_case
from adversary._files import catalogue
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import format_exact, to_score
from adversary._numbers.types import Value
from adversary._paper.table.contenders import contenders, published_entry
from adversary._paper.table.result import PaperTable, PublishedEntry, TableEntry
from adversary._prove.solver import load_z3
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope, read_scope
from adversary._questions.subject import read_setting, read_subject
from adversary._runs.runner import Runner
from adversary._search.effort import Effort

if TYPE_CHECKING:
    from mechanisms import _published

_LOWER_BOUND_FACTOR = 10  # A lower bound gets this many evaluations for each one of a search.


def paper_table(searches: Sequence[WorstCase], scope: Scope, effort: Effort, runner: Runner) -> PaperTable:
    """`searches` are those of the congested model that the caller has made already, in this scope."""
    load_z3()
    made = {(search.mechanism.name, search.question.setting.objective): search for search in searches}

    def worst_case(mechanism: str, objective: str) -> WorstCase:
        if (mechanism, objective) not in made:
            subject = read_subject(mechanism, objective)
            made[mechanism, objective] = search_worst_case(subject, scope, "ratio", effort, runner)
        return made[mechanism, objective]

    claims: Sequence[_published.LowerBound] = catalogue.published().PAPER_LOWER_BOUNDS
    entries = []
    for claim in runner.parts(claims, lambda claim: f"{claim.objective}, {claim.private} private"):
        _cutoff.check()
        entries.append(_entry(claim, worst_case, scope, effort, runner))
    return PaperTable(question=scope, effort=effort.record(), run=runner.notes(), cells=tuple(entries))


def _entry(
    claim: _published.LowerBound,
    worst_case: Callable[[str, str], WorstCase],
    scope: Scope,
    effort: Effort,
    runner: Runner,
) -> TableEntry:
    published = published_entry(claim)
    best = min((worst_case(name, claim.objective) for name in contenders(claim)), key=supremum)
    subject = read_subject(best.mechanism.name, claim.objective)
    few_agents = dataclasses.replace(scope, agents=read_scope(DEFAULT_AGENTS).agents)
    is_no_worse = bounded(subject, few_agents, "ratio", Expression(format_exact(supremum(best))))
    is_truthful = truthful(subject, few_agents, Lies(published.private))
    return TableEntry(
        **vars(published),
        title=catalogue.title(best.mechanism.name),
        search=best,
        ratio_proof=decide(subject, is_no_worse, runner, searched=True),
        truthfulness_proof=decide(subject, is_truthful, runner, searched=True),
        lower=_lower_bound(published, supremum(best), scope, effort, runner),
    )


def _lower_bound(entry: PublishedEntry, best_ratio: Value, scope: Scope, effort: Effort, runner: Runner) -> LowerBound:
    """The search stops at the best mechanism's ratio, since that closes the entry."""
    setting, record = read_setting(entry.objective, "congested")
    question = LowerBoundOptions(
        setting=record.without_lottery(),
        scope=scope,
        private=entry.private,
        at_agent=entry.at_agent,
        max_profiles=DEFAULT_PROFILES,
    )
    budget = None if effort.budget is None else effort.budget * _LOWER_BOUND_FACTOR
    aimed = dataclasses.replace(effort, budget=budget, target=to_score(best_ratio))
    return search_lower_bound(problem_of(question, setting), question, aimed, runner)

"""A search for lies that starts from the user's own profiles."""

import dataclasses
from collections.abc import Iterator, Sequence
from contextlib import suppress

from adversary._cutoff import OutOfTime
from adversary._domains.profile import Profile, reports
from adversary._features.misreport.lie import case_of
from adversary._features.misreport.responses import best_responses, most_profitable
from adversary._numbers.types import Rational
from adversary._questions.candidate import Case
from adversary._questions.misreport import MisreportQuestion
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import SearchState, search
from adversary._search.task import Finding

_MOST_PROFILES = 12  # in which best responses are sought
_TRIALS_FOR_EACH_AGENT = 1_500
_BUDGET_DIVISOR = 4  # The best responses get at most this part of the search's budget.


def search_lies(
    question: MisreportQuestion, effort: Effort, runner: Runner, known: Sequence[Finding] = ()
) -> SearchState:
    """Search, with lies in place of the starts: those that the profiles spell out, and a best response in each."""
    profiles = [case.truth for case in effort.starts]
    if not profiles:
        return search(question, effort, runner, known)
    responses, spent = _best_lies(question, profiles[:_MOST_PROFILES], effort, runner)
    effort = dataclasses.replace(effort, starts=(*_spelt_out(profiles), *responses))
    if effort.budget is not None and not question.space.is_finite:  # A budget for every case must stay one.
        effort = dataclasses.replace(effort, budget=effort.budget - spent)
    state = search(question, effort, runner, known)
    state.evaluations += spent
    return state


def _best_lies(
    question: MisreportQuestion, profiles: Sequence[Profile[Rational]], effort: Effort, runner: Runner
) -> tuple[list[Case[Rational]], int]:
    """The most profitable lie in each profile that has one, and the evaluations that were spent."""
    lies = []
    spent = 0
    with runner.part("best responses in the start", time=1 / _BUDGET_DIVISOR):
        for truth in runner.parts(profiles, lambda _: "start"):
            budget = _TRIALS_FOR_EACH_AGENT * len(truth.groups)
            if effort.budget is not None:
                budget = min(budget, effort.budget // (_BUDGET_DIVISOR * len(profiles)))
            with suppress(OutOfTime):
                share = Effort(effort.optimizer, effort.seed, budget)
                responses, searches = best_responses(question, truth, share, runner)
                spent += sum(state.evaluations for state in searches)
                if lie := most_profitable(responses):
                    lies.append(case_of(lie))
    return lies, spent


def _spelt_out(profiles: Sequence[Profile[Rational]]) -> Iterator[Case[Rational]]:
    """A saved lie lists the truth, the reports without the lie if they differ, and then those with it.

    The search drops whatever is no profitable lie under its own rules.
    """
    for k, truth in enumerate(profiles):
        for before, after in zip(profiles[k : k + 2], profiles[k + 1 : k + 3]):
            if len(truth.groups) == len(before.groups) == len(after.groups):
                liars = tuple(i for i, (a, b) in enumerate(zip(reports(before), reports(after))) if a != b)
                if liars:
                    yield Case(truth, before, after, liars)

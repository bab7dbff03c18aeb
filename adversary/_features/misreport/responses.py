"""The search for each agent's best response in one profile."""

import dataclasses
import math
import time
from collections.abc import Iterable
from contextlib import suppress

from adversary import _cutoff
from adversary._domains.profile import Profile
from adversary._features.misreport.lie import describe_lie
from adversary._features.misreport.result import Lie, Response
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import Rational
from adversary._questions.candidate import Case
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.response import ResponseQuestion
from adversary._results.encoding import encode
from adversary._runs.deadline import overtime, task_deadline
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import SearchState, search
from adversary._search.presenting.witnesses import check_repeatable, present, simplify

_LEAST_SECONDS = 0.05  # of a time limit, for one agent's best response
_SECONDS_TO_SIMPLIFY = 0.1  # past the deadline, for the last agent's lie
_LEAST_TRIALS = 10  # An agent counts as not searched if the time ran out before so many.


def best_responses(
    question: MisreportQuestion, truth: Profile[Rational], effort: Effort, runner: Runner
) -> tuple[tuple[Response, ...], list[SearchState]]:
    """A response for each agent, and the searches that were run. The agents share the budget and the time."""
    n = len(truth.groups)
    deadline = runner.deadline
    started = time.time()
    outcome, _ = question.mechanism.replay(truth)
    seconds_for_trials = 4 * _LEAST_TRIALS * (time.time() - started)
    with _cutoff.until(lambda: time.time() >= started + (deadline.at - started) / 10):
        check_repeatable(question, Case.without_lies(truth))
    costs, _ = question.setting.exact_values(truth, outcome)
    responses = [Response(agent, to_fraction(cost), None, searched=False) for agent, cost in enumerate(costs)]
    searches = []
    # Each lie holds three whole profiles, so with many agents it takes a while to replay the last and write them all.
    seconds_to_write = min(seconds_for_trials, (deadline.at - started) / 3)
    for agent in runner.parts(range(n), lambda agent: f"agent {agent}"):
        now = time.time()
        end = deadline.at - seconds_to_write
        if now >= end:
            runner.cut_short = True
            continue
        budget = None if effort.budget is None else (effort.budget + agent) // n
        if budget == 0:
            continue
        # An equal share may be too short to tell anything. It is better to leave the last agents out.
        earliest_end = now + _LEAST_SECONDS + seconds_for_trials
        runner.deadline = task_deadline(min(max(runner.deadline.at, earliest_end), end))
        own_question = ResponseQuestion.about(question, truth, agent)
        with suppress(_cutoff.OutOfTime):
            state = search(own_question, dataclasses.replace(effort, budget=budget), runner)
            searches.append(state)
            _cutoff.check()
            with _cutoff.until(overtime(deadline, _SECONDS_TO_SIMPLIFY)):
                lie = _best_lie(own_question, state)
            tried_enough = state.is_exhaustive or state.tried.total() >= min(budget or math.inf, _LEAST_TRIALS)
            searched = lie is not None or tried_enough
            responses[agent] = dataclasses.replace(responses[agent], lie=lie, searched=searched)
            if lie is not None and time.time() < end < math.inf:
                seconds_to_write += _seconds_to_write(lie)
    if runner.deadline.passed() and not any(response.searched for response in responses):
        raise _cutoff.OutOfTime
    return tuple(responses), searches


def most_profitable(responses: Iterable[Response]) -> Lie | None:
    """The lie that gains most, and of several such the first."""
    lies = [response.lie for response in responses if response.lie is not None]
    return max(lies, key=lambda lie: lie.gain, default=None)


def _best_lie(question: ResponseQuestion, state: SearchState) -> Lie | None:
    best = simplify(question, state, state.shrink_by)
    if best is None:
        return None
    witness = present(question, best)
    return describe_lie(question.lies, question.least_false(witness.case), witness.limit)


def _seconds_to_write(lie: Lie) -> float:
    """A generous estimate, from the time that its JSON form takes."""
    started = time.time()
    encode(lie)
    return 4 * (time.time() - started)

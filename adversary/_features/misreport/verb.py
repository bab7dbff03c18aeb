"""The search for a profitable lie."""

import dataclasses
import math
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Unpack

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.profile import Profile, convert
from adversary._errors import InputError
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import Rational
from adversary._questions.lies import Lies, read_lies
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.question import model_space
from adversary._questions.response import ResponseQuestion
from adversary._questions.scope import Scope, read_scope
from adversary._questions.space import Case
from adversary._questions.subject import (
    MechanismLike,
    ModelLike,
    ProfileLike,
    Subject,
    read_model_profile,
    read_subject,
)
from adversary._results.result import Result, effort_record, encode, public_outcome
from adversary._results.tried import Tried, sizes_tried
from adversary._runs.deadline import for_tasks, overtime
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search.effort import Effort, read_effort
from adversary._search.engine import SearchState, nothing_valid, search
from adversary._search.known import from_profiles
from adversary._search.witnesses import check_repeatable, for_whiteboard, present, simplify

DEFAULT_BUDGET = 30_000
_LEAST_SECONDS = 0.05  # of a time limit, for one agent's best response
_TO_SIMPLIFY = 0.1  # seconds past the deadline, for the last agent's lie
_LEAST_TRIALS = 10  # An agent counts as not searched if the time ran out before so many.


@dataclass(frozen=True, kw_only=True)
class Lie:
    """A lie that was replayed and gains. Where no lie was found, every field is None."""

    gain: Fraction | None = None  # of the liar who gains least
    limit: Fraction | float | None = None  # a higher gain that lies like this one approach
    witness: Profile | None = None  # the true profile
    agents: tuple[int, ...] | None = None  # the liars
    before: Profile | None = None  # as reported without their lie
    after: Profile | None = None  # and with it
    outcome_before: Any = None
    outcome_after: Any = None
    costs_before: tuple[Fraction, ...] | None = None  # each liar's true cost or utility
    costs_after: tuple[Fraction, ...] | None = None
    evidence: str | None = None
    evidence_reason: str | None = None


@dataclass(frozen=True)
class Response:
    """An agent's best report in a given profile."""

    agent: int
    cost: Fraction  # or utility, when everyone is truthful
    lie: Lie | None  # None if nothing better than the truth was found
    searched: bool = True  # False if the time or the budget did not reach this agent


@dataclass(frozen=True, kw_only=True)
class Misreport(Lie, Result):
    """What `find_misreport` returns. It is true if a lie was `found`. If not, that is no proof of strategyproofness."""

    _kind = "misreport"
    found: bool
    evaluations: int
    largest: Lie | None = None  # a lie that gains more, but does not fit on a whiteboard
    responses: tuple[Response, ...] | None = None  # if a profile was given
    tried: tuple[Tried, ...] = ()  # without a profile: a number of agents that is not here was not tried

    def __bool__(self) -> bool:
        return self.found


def find_misreport(
    mechanism: MechanismLike,
    *,
    private: str = "both",
    others: str = "truthful",
    coalition: int = 1,
    overfill: bool = False,
    profile: ProfileLike | None = None,
    model: ModelLike = "congested",
    facilities: int = 1,
    agents: Any = None,
    groups: Any = None,
    sizes: Any = None,
    alpha: Any = None,
    optimizer: str = "auto",
    seed: int = 0,
    budget: int | None = None,
    target: Any = None,
    **run: Unpack[RunOptions],
) -> Misreport:
    """Search for the most profitable lie. Given a `profile`, search for each agent's best response in it.

    The keywords are the command line's options. `target` is a gain at which to stop.
    """
    subject = read_subject(mechanism, model=model, facilities=facilities)
    scope, lies = read_scope(agents, groups, sizes, alpha), read_lies(private, others, coalition, overfill)
    effort = read_effort(optimizer, seed, budget, target, DEFAULT_BUDGET, run)
    if profile is None:
        with running(_record(subject, scope.to_dict(), lies, effort), run) as runner:
            return search_misreport(subject, scope, lies, effort, runner)
    if lies.others != "truthful" or lies.coalition > 1 or scope != Scope():
        raise InputError(
            "--profile tries one liar at a time in that profile. Drop --others, --coalition and the scope."
        )
    truth = read_model_profile(profile, subject.setting)
    record = _record(subject, {"profile": truth.to_dict()}, lies, effort)
    with running(record, run) as runner:
        return _best_responses(subject, truth, lies, effort, runner, record)


def _record(subject: Subject, scope: dict[str, Any], lies: Lies, effort: Effort) -> dict[str, Any]:
    record = subject.record(**scope, **dataclasses.asdict(lies))
    del record["question"]["objective"], record["question"]["lottery"]  # Neither bears on a lie.
    return record | effort_record(effort)


def search_misreport(
    subject: Subject, scope: Scope, lies: Lies, effort: Effort, runner: Runner, known: Sequence[Case] = ()
) -> Misreport:
    """`known` are the user's own earlier lies, in rationals. Those within the scope and the rules are built on."""
    question = MisreportQuestion(subject.mechanism, subject.setting, model_space(subject.setting.model, scope, lies))
    _cutoff.check()
    harvest = search(question, effort, runner, from_profiles(question, known))
    if subject.setting.model.valid and not (harvest.saw_valid or harvest.best or runner.deadline.passed()):
        raise nothing_valid(harvest)
    if not (harvest.tried or harvest.best):
        raise OutOfTime
    lie, largest = Lie(), None
    if best := simplify(question, harvest, harvest.shrink_by):
        small = for_whiteboard(question, harvest, effort.target, harvest.shrink_by)
        lie = describe_lie(question, *present(question, small, effort.target)[:2])
        if best.reach > small.reach:
            largest = describe_lie(question, *present(question, best)[:2])
    record = _record(subject, scope.to_dict(), lies, effort) | runner.notes()
    return Misreport(
        _record=record,
        _subject=subject,
        **vars(lie),
        found=best is not None,
        evaluations=harvest.evaluations,
        largest=largest,
        tried=sizes_tried(harvest),
    )


def describe_lie(question: MisreportQuestion, case: Case, limit: Rational | None = None) -> Lie:
    """For a case of rationals in which the lie gains."""
    check_repeatable(question, case)
    effect = question.effect(case)
    assert effect is not None
    return Lie(
        gain=to_fraction(effect.gain),
        limit=None if limit is None else to_fraction(limit),
        witness=convert(case.truth, to_fraction),
        agents=case.liars,
        before=convert(case.before, to_fraction),
        after=convert(case.after, to_fraction),
        outcome_before=public_outcome(effect.outcomes[0]),
        outcome_after=public_outcome(effect.outcomes[1]),
        costs_before=tuple(map(to_fraction, effect.values[0])),
        costs_after=tuple(map(to_fraction, effect.values[1])),
        evidence="float" if effect.inexact else "exact",
        evidence_reason=effect.inexact,
    )


def _best_responses(
    subject: Subject, truth: Profile, lies: Lies, effort: Effort, runner: Runner, record: dict[str, Any]
) -> Misreport:
    n = len(truth.groups)
    lying = MisreportQuestion(subject.mechanism, subject.setting, model_space(subject.setting.model, Scope(), lies))
    overall = runner.deadline
    started = time.time()
    outcome, _ = subject.mechanism.replay(truth)
    least_seconds = _LEAST_SECONDS + 4 * _LEAST_TRIALS * (time.time() - started)  # for one agent
    with _cutoff.until(lambda: time.time() >= started + (overall.at - started) / 10):
        check_repeatable(lying, Case.without_lies(truth))
    costs, _ = subject.setting.exact_values(truth, outcome)
    responses = [Response(agent, to_fraction(cost), None, searched=False) for agent, cost in enumerate(costs)]
    evaluations = 0
    # Each lie holds three whole profiles, so with many agents it takes a while to replay the last and write them all.
    seconds_to_write = min(least_seconds - _LEAST_SECONDS, (overall.at - started) / 3)
    for agent in runner.parts(range(n), lambda agent: f"agent {agent}"):
        now = time.time()
        end = overall.at - seconds_to_write
        if now >= end:
            runner.cut_short = True
            continue
        budget = effort.budget and (effort.budget + agent) // n
        if budget == 0:
            continue
        # An equal share may be too short to tell anything. It is better to leave the last agents out.
        runner.deadline = for_tasks(min(max(runner.deadline.at, now + least_seconds), end))
        question = ResponseQuestion.about(lying, truth, agent)
        with suppress(OutOfTime):
            harvest = search(question, dataclasses.replace(effort, budget=budget), runner)
            evaluations += harvest.evaluations
            _cutoff.check()
            with _cutoff.until(overtime(overall, _TO_SIMPLIFY)):
                lie = _best_lie(question, harvest)
            searched = lie is not None or harvest.tried.total() >= min(budget or math.inf, _LEAST_TRIALS)
            responses[agent] = dataclasses.replace(responses[agent], lie=lie, searched=searched)
            if lie is not None and time.time() < end < math.inf:
                seconds_to_write += _seconds_to_write(lie)
    if runner.deadline.passed() and not any(response.searched for response in responses):
        raise OutOfTime
    headline = max([response.lie for response in responses if response.lie], key=lambda x: x.gain or 0, default=Lie())
    return Misreport(
        _record=record | runner.notes(),
        _subject=subject,
        **vars(headline),
        found=headline.gain is not None,
        evaluations=evaluations,
        responses=tuple(responses),
    )


def _best_lie(question: ResponseQuestion, harvest: SearchState) -> Lie | None:
    best = simplify(question, harvest, harvest.shrink_by)
    if best is None:
        return None
    witness = present(question, best)
    return describe_lie(question.lies, question.embed(witness.case), witness.limit)


def _seconds_to_write(lie: Lie) -> float:
    """A generous estimate, from the time that its JSON form takes."""
    started = time.time()
    encode(lie)
    return 4 * (time.time() - started)

"""The public function `worst_case`."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Unpack

from adversary import _cutoff
from adversary._commands.keyword_help import explains_keywords
from adversary._domains.profile import Profile
from adversary._features.prove.goals import require_provable
from adversary._features.search.presenting import as_result
from adversary._features.search.prove_worst_case import prove_worst_case, read_proof_scope
from adversary._features.search.result import SearchOptions, WorstCase, supremum
from adversary._models.setting import Setting
from adversary._numbers.reading import NumberLike
from adversary._numbers.types import Rational
from adversary._questions.arguments import WithLike
from adversary._questions.candidate import Case
from adversary._questions.groups import groups_in
from adversary._questions.question import model_space
from adversary._questions.ratio import Measure, RatioQuestion, read_measure
from adversary._questions.scope import Scope, SizesLike, SpanLike
from adversary._questions.starts import StartLike, read_scope_with_starts, read_starts
from adversary._questions.subject import MechanismLike, ModelLike, ObjectiveLike, SpaceLike, Subject, read_subject
from adversary._results.encoding import encode_fields
from adversary._runs.options import RunOptions, running
from adversary._runs.runner import Runner
from adversary._search.effort import Effort, read_effort
from adversary._search.engine import nothing_valid, search
from adversary._search.known import from_cases
from adversary._search.own_starts import with_starts
from adversary._search.presenting.witnesses import simplify


@explains_keywords
def worst_case(
    mechanism: MechanismLike,
    *,
    with_: WithLike | None = None,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    space: SpaceLike | None = None,
    facilities: int = 1,
    lottery: str = "ex-post",
    measure: str = "ratio",
    agents: SpanLike | None = None,
    groups: SpanLike | None = None,
    sizes: SizesLike | None = None,
    alpha: SpanLike | None = None,
    start: StartLike | None = None,
    optimizer: str = "auto",
    seed: int = 0,
    budget: int | None = None,
    target: NumberLike | None = None,
    prove: bool | int = False,
    **run: Unpack[RunOptions],
) -> WorstCase:
    """Search for the profile on which the mechanism is farthest from the optimum.

    prove: also prove that nothing is worse with up to this many agents, or 4 if it is True.
    """
    subject = read_subject(mechanism, objective, model, facilities, lottery, space=space, with_=with_)
    starts = read_starts(start, subject.setting)
    scope = read_scope_with_starts(starts, agents, groups_in(subject.setting_record, groups, sizes), sizes, alpha)
    question = SearchOptions(setting=subject.setting_record, measure=read_measure(measure), scope=scope)
    effort = read_effort(optimizer, seed, budget, target, default_budget(subject.setting), run)
    effort = with_starts(effort, starts, subject.setting.model, scope)
    proof_scope = read_proof_scope(prove, scope)
    if proof_scope is not None:
        require_provable(subject)
    identity = encode_fields(subject.mechanism_record, {"question": question}, effort.record(), {"prove": prove})
    with running(identity, run) as runner:
        return search_and_prove(subject, scope, question.measure, effort, runner, proof_scope)


def default_budget(setting: Setting) -> int:
    """A few seconds' worth. An evaluation is slower if it calls the model's code or searches for the optimum."""
    if not setting.searches_optimum:
        return 40_000
    if setting.allowed.is_plain or setting.model.optimum:
        return (20_000 if setting.model.optimum else 12_000) // setting.facilities
    outcomes = setting.allowed.domain_for(1)
    if setting.allowed.candidates is not None or not outcomes.dimension:
        return 12_000
    # The search for the optimum slows down with each coordinate, and more if it has choices to make too.
    slowdown = outcomes.dimension**2 * (2 if outcomes.options else 1)
    return max(10_000 // slowdown, 1_000)


def search_and_prove(
    subject: Subject, scope: Scope, measure: Measure, effort: Effort, runner: Runner, proof_scope: Scope | None
) -> WorstCase:
    """The search, and then the proof if there is a scope for one. Each gets half of the time."""
    if proof_scope is None:
        return search_worst_case(subject, scope, measure, effort, runner)
    for step in runner.parts(["searching", "proving"], str):
        if step == "searching":
            found = search_worst_case(subject, scope, measure, effort, runner)
        elif supremum(found) != math.inf:  # Nothing is worse than infinite.
            proof = prove_worst_case(subject, found, proof_scope.agents, runner)
            notes = runner.notes()
            notes = dataclasses.replace(notes, out_of_time=notes.out_of_time or found.run.out_of_time)
            found = dataclasses.replace(found, proof=proof, run=notes)
    return found


def search_worst_case(
    subject: Subject,
    scope: Scope,
    measure: Measure,
    effort: Effort,
    runner: Runner,
    known: Sequence[Profile[Rational]] = (),
) -> WorstCase:
    """The search itself, as one part of a run. It builds on those of the user's `known` witnesses that are in scope."""
    question = RatioQuestion(subject.mechanism, subject.setting, model_space(subject.setting.model, scope), measure)
    _cutoff.check()
    state = search(question, effort, runner, from_cases(question, map(Case.without_lies, known)))
    best = simplify(question, state, state.shrink_by)
    if best is not None:
        return as_result(subject, question, state, best, effort, runner)
    all_were_invalid = subject.setting.model.valid is not None and bool(state.tried)
    if state.out_of_time and not all_were_invalid:
        raise _cutoff.OutOfTime
    raise nothing_valid(state)

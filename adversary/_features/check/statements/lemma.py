"""An inequality that the user writes as a function holds on every profile."""

import dataclasses
import inspect
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from adversary._domains.profile import convert
from adversary._errors import InputError, brief
from adversary._features.check.result import LemmaFacts, LemmaOptions, StatedLemma
from adversary._features.check.statements.statement import (
    NOT_SEARCHED,
    Conclusion,
    ScoredWitness,
    SearchPart,
    Statement,
)
from adversary._features.check.stored_witness import StoredWitness
from adversary._models.setting import Setting
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import ONE, ZERO, is_finite
from adversary._questions.lemma import HELPERS, VACUOUS, LemmaQuestion
from adversary._questions.question import model_space
from adversary._questions.records import SettingRecord
from adversary._questions.scope import Scope
from adversary._results.evidence import evidence_for
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import search
from adversary._search.known import from_cases, to_candidate
from adversary._search.presenting.witnesses import present, simplify
from adversary._usercode import identity, loading, naming
from adversary._usercode.mechanism import Mechanism


class LemmaStatement(Statement):
    question: LemmaQuestion
    stated: StatedLemma
    default_budget = 40_000
    text = "the lemma holds"  # the claim, as it is saved. It is never shown, as it reads like a verdict.

    def __init__(
        self, lemma: object, setting: Setting, setting_record: SettingRecord, scope: Scope, folder: Path = Path()
    ) -> None:
        """`lemma` is a function, or a reference to one that is relative to `folder`."""
        function = loading.load(lemma, folder) if isinstance(lemma, str) else lemma
        if not callable(function):
            raise _not_a_lemma(function)
        arguments = arguments_of(function)
        free = tuple((name, ZERO, ONE) for name in arguments if name not in (*HELPERS, *setting.model.parameters))
        space = model_space(setting.model, scope)
        space = dataclasses.replace(space, parameters=space.parameters + free)
        self.question = LemmaQuestion(Mechanism(function, role="lemma"), setting, space, arguments, relative=True)
        name = lemma.strip() if isinstance(lemma, str) else naming.name_of(function)
        options = LemmaOptions(lemma=name, setting=setting_record, scope=scope)
        self.stated = StatedLemma(question=options, source_hash=identity.source_hash(function))

    def search(self, effort: Effort, runner: Runner, known: Sequence[StoredWitness]) -> Iterator[SearchPart]:
        """Searches by the relative excess and then by the absolute one, since each misses failures of some kind."""
        # A lemma that returns False scores 1. One that holds scores at most 0, which must not end the search.
        target = min(effort.target, ONE) if effort.target > 0 else ONE
        for index in runner.parts((0, 1), lambda _: self.stated.question.lemma):
            question = dataclasses.replace(self.question, relative=index == 0)
            budget = None if effort.budget is None else (effort.budget + index) // 2
            yield _search_once(question, Effort(effort.optimizer, effort.seed + index, budget, target), runner, known)

    def replay(self, witness: StoredWitness) -> ScoredWitness | None:
        if to_candidate(self.question.space, witness.case) is None:
            return None
        reading = self.question.read(witness.case.truth)
        if reading is None:
            return None
        return ScoredWitness(StoredWitness(witness.case), reading.excess, is_decisive=reading.excess > 0)

    def conclude(self, best: Sequence[ScoredWitness]) -> Conclusion:
        if not best:
            return Conclusion("not_refuted")
        if best[0].score == VACUOUS:  # A lemma that never applied has not been checked.
            return Conclusion("not_reached")
        profile = best[0].witness.case.truth
        reading = self.question.read(profile)
        assert reading is not None
        sides = None
        if reading.sides is not None:
            left, right = reading.sides
            sides = to_fraction(left), to_fraction(right)
        facts = LemmaFacts(sides=sides, evidence=evidence_for(reading.inexact), evidence_reason=reading.inexact)
        return Conclusion("refuted" if best[0].is_decisive else "not_refuted", convert(profile, to_fraction), facts)


def _search_once(question: LemmaQuestion, effort: Effort, runner: Runner, known: Sequence[StoredWitness]) -> SearchPart:
    if effort.budget == 0 or runner.deadline.passed():
        return NOT_SEARCHED
    state = search(question, effort, runner, from_cases(question, [witness.case for witness in known]))
    best = simplify(question, state, state.shrink_by)
    if best is None:
        if not state.ended_early:
            raise InputError("No profile that was tried is valid. Raise the budget, or check the model's valid.")
        return SearchPart(None, state.evaluations, state.is_fair)
    excess = best.replay.score
    least = excess / 2 if is_finite(excess) and excess > 0 else effort.target  # A counterexample must stay one.
    return SearchPart(StoredWitness(present(question, best, least).case), state.evaluations, state.is_fair)


def arguments_of(lemma: Callable[..., object]) -> tuple[str, ...]:
    """The names of a lemma's arguments after the profile that have no default."""
    try:
        _, *rest = inspect.signature(lemma).parameters.values()
    except (TypeError, ValueError):
        raise _not_a_lemma(lemma) from None
    named = [argument for argument in rest if argument.kind not in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD)]
    return tuple(argument.name for argument in named if argument.default is argument.empty)


def _not_a_lemma(given: object) -> InputError:
    return InputError(f"--lemma must be a function of a profile, not {brief(given)}.")

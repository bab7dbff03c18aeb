"""An inequality that the user writes as a function holds on every profile."""

import dataclasses
import inspect
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from adversary._domains.profile import convert
from adversary._errors import InputError, brief
from adversary._features.check.claims import Claim
from adversary._features.check.memory import Example
from adversary._features.check.statements.statement import NOT_SEARCHED, Evidence, Found, Statement
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import ONE, ZERO
from adversary._questions.lemma import HELPERS, VACUOUS, LemmaQuestion
from adversary._questions.question import model_space
from adversary._questions.scope import Scope
from adversary._questions.subject import read_setting
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import search
from adversary._search.known import from_profiles, to_candidate
from adversary._search.witnesses import present, simplify
from adversary._usercode import code
from adversary._usercode.mechanism import Mechanism


class Lemma(Statement):
    question: LemmaQuestion
    default_budget = 40_000
    text = "the lemma holds"

    def __init__(self, claim: Claim, scope: Scope, folder: Path) -> None:
        named: dict[str, Any] = {"objective": "social", "model": "congested"}
        named |= claim._given("objective", "model", "facilities", "lottery")
        setting, options = read_setting(**named, folder=folder)
        function = code.load(claim.lemma, folder) if isinstance(claim.lemma, str) else claim.lemma
        arguments, space = arguments_of(function), model_space(setting.model, scope)
        free = tuple((name, ZERO, ONE) for name in arguments if name not in (*HELPERS, *setting.model.parameters))
        space = dataclasses.replace(space, parameters=space.parameters + free)
        self.question = LemmaQuestion(Mechanism(function), setting, space, arguments, relative=True)
        name = claim.lemma.strip() if isinstance(claim.lemma, str) else code.name_of(function)
        question = {"lemma": name, **options, **scope.to_dict()}
        self.record = {"mechanism": None, "source_hash": code.source_hash(function), "question": question}

    def search(self, effort: Effort, runner: Runner, known: Sequence[Example]) -> Iterator[Found]:
        for turn in runner.parts((0, 1), lambda _: self.text):  # Either score is blind where the other sees.
            question = dataclasses.replace(self.question, relative=not turn)
            budget = effort.budget and (effort.budget + turn) // 2
            if budget == 0 or runner.deadline.passed():
                yield NOT_SEARCHED
                continue
            share = Effort(effort.optimizer, effort.seed + turn, budget, min(effort.target, ONE))  # False scores 1
            harvest = search(question, share, runner, from_profiles(question, [x.case for x in known]))
            example = None
            if best := simplify(question, harvest, harvest.shrink_by):
                least = best.replay.score / 2 if best.replay.score > 0 else share.target
                example = Example(present(question, best, least).case)
            elif not harvest.ended_early:
                raise InputError("No profile that was tried is valid. Raise the budget, or check the model's valid.")
            yield Found(example, harvest.evaluations, harvest.is_fair)

    def weigh(self, example: Example) -> Evidence | None:
        reading = to_candidate(self.question.space, example.case) and self.question.read(example.case.truth)
        return Evidence(Example(example.case), reading.excess, reading.excess > 0) if reading else None

    def conclude(self, best: Sequence[Evidence]) -> dict[str, Any]:
        if not best or best[0].reach == VACUOUS:  # A lemma that never applied has not been checked.
            return {"verdict": "not_reached" if best else "not_refuted", "witness": None}
        profile = best[0].example.case.truth
        reading = self.question.read(profile)
        assert reading is not None
        return {
            "verdict": "refuted" if best[0].decisive else "not_refuted",
            "witness": convert(profile, to_fraction),
            "sides": reading.sides and tuple(map(to_fraction, reading.sides)),
            "evidence": "float" if reading.inexact else "exact",
            "evidence_reason": reading.inexact,
        }


def arguments_of(lemma: Any) -> tuple[str, ...]:
    """Those after the profile that have no default."""
    try:
        _, *rest = inspect.signature(lemma).parameters.values()
    except (TypeError, ValueError):
        raise InputError(f"--lemma must be a function of a profile, not {brief(lemma)}.") from None
    return tuple(x.name for x in rest if x.default is x.empty and x.kind not in (x.VAR_POSITIONAL, x.VAR_KEYWORD))

"""The ratio, or the gap, is at most an expression in n and m."""

import dataclasses
import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import Any

from adversary._domains.profile import Profile, convert
from adversary._errors import read_choice
from adversary._features.check.claims import Claim
from adversary._features.check.memory import Example
from adversary._features.check.statements.statement import NOT_SEARCHED, Evidence, Found, Statement
from adversary._features.evaluate.verb import assess
from adversary._features.prove.verb import Proof, bounded, decide
from adversary._features.search.verb import default_budget, search_worst_case
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import rational, to_float, to_fraction
from adversary._numbers.surds import Real, approximate, compare
from adversary._numbers.types import ONE, Rational
from adversary._questions.question import FLOAT_NOISE, model_space
from adversary._questions.ratio import RatioQuestion
from adversary._questions.scope import Scope, sample
from adversary._questions.subject import Subject
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.engine import NothingValidYet
from adversary._search.known import to_candidate
from adversary._search.limit_path import limit_along, nearer

Sizes = tuple[int | None, int | None]  # n and m, each None if the bound does not depend on it
_STEPS = tuple(step / 6 for step in range(6))  # where a long range of sizes is sampled
_LEAST_SHARE = 12  # The default budget grows with the number of searches, so that each gets this part of it or more.
_NEAR = ONE / 10**13  # as near as a search comes to a worst case that no fraction attains
_BLUR = ONE / 10**4  # as far as float evidence may lie below a bound that it reaches


class Bound(Statement):
    def __init__(self, claim: Claim, subject: Subject, scope: Scope) -> None:
        self._subject, self._tight, self._expression = subject, bool(claim.tight), Expression(claim.at_most)
        self._measure = read_choice("--measure", claim.measure or "ratio", ("ratio", "gap"))
        space = model_space(subject.setting.model, scope)
        self.question = RatioQuestion(subject.mechanism, subject.setting, space, self._measure)
        stated = {"at_most": self._expression.text, "tight": self._tight, "measure": self._measure}
        self.record = subject.record(**stated, **scope.to_dict())
        self.text = f"{self._measure} at most {self._expression.text}" + ", and tight" * self._tight
        spans = zip("nm", (scope.agents, scope.groups))
        tried = [sample(span, _STEPS) if name in self._expression.variables else [None] for name, span in spans]
        self._slots: list[Sizes] = list(product(*tried))  # type: ignore[arg-type]
        self._at = cache(lambda slot: self._expression.value(slot[0] or 1, slot[1] or 1))
        for slot in self._slots:
            self._at(slot)  # A bound that has no value at some size is refused before any search.
        self.default_budget = default_budget(subject.setting) * max(len(self._slots), _LEAST_SHARE) // _LEAST_SHARE

    def search(self, effort: Effort, runner: Runner, known: Sequence[Example]) -> Iterator[Found]:
        whole, profiles = self.question.space.scope, [example.case.truth for example in known]
        for index, (n, m) in runner.parts(list(enumerate(self._slots)), lambda _: self.text):
            scope = dataclasses.replace(
                whole, agents=range(n, n + 1) if n else whole.agents, groups=range(m, m + 1) if m else whole.groups
            )
            budget = effort.budget and (effort.budget + index) // len(self._slots)
            yield self._search_part(scope, dataclasses.replace(effort, budget=budget), runner, profiles)

    def _search_part(self, scope: Scope, effort: Effort, runner: Runner, known: Sequence[Profile]) -> Found:
        if effort.budget == 0 or runner.deadline.passed():
            return NOT_SEARCHED
        try:
            found = search_worst_case(self._subject, scope, self._measure, effort, runner, known)
        except NothingValidYet as stopped:
            return Found(None, stopped.evaluations, False)
        return Found(Example.of(found.witness, found.approaches), found.evaluations, found._is_fair)

    def prove(self, runner: Runner) -> Proof:
        goal = bounded(self._subject, self.question.space.scope, self._measure, self._expression)
        return decide(self._subject, goal, runner, searched=True)

    def weigh(self, example: Example) -> Evidence | None:
        case, base = example
        replay = to_candidate(self.question.space, case) and self.question.replay(case, thorough=True)
        if not replay:
            return None
        slot, score = self._slot(case.truth), replay.score
        bound = self._at(slot)
        limit = limit_along(self.question, case.truth, base) if base and not replay.inexact else None
        if limit is None or limit <= score:
            example, limit = Example(case), score
        elif base and compare(score, bound) <= 0 < compare(limit, bound):  # Only a concrete profile refutes.
            for digits in range(10, 161, 3):
                closer = nearer(case.truth, base, ONE / 10**digits)
                again = closer and self.question.replay(closer, thorough=True)
                if closer and again and compare(again.score, bound) > 0:
                    return self.weigh(Example(closer, base))
        refutes = compare(score, bound) > 0 and not (replay.inexact and self._within_rounding(case.truth, bound))
        return Evidence(example, limit, refutes, slot)

    def _slot(self, profile: Profile) -> Sizes:
        n, m = (name in self._expression.variables for name in "nm")
        return len(profile.groups) if n else None, len(profile.alphas) if m else None

    def _within_rounding(self, profile: Profile, bound: Real) -> bool:
        """Whether the evidence is float, and an error of FLOAT_NOISE in each cost could put the score at the bound."""
        facts, bound = assess(self._subject, profile), approximate(bound)
        if facts["evidence"] == "exact" or bound == math.inf:
            return False
        top, bottom = (rational(facts[key]) for key in ("value", "optimum")[:: self._subject.setting.sense])
        if self._measure == "ratio":
            difference, scale = top - bound * bottom, max(1, abs(bound))
        else:
            difference, scale = top - bottom - bound, 1
        return abs(difference) <= FLOAT_NOISE * max(len(profile.groups) * scale, abs(top))

    def _reaches(self, evidence: Evidence) -> bool:
        bound, reach = self._at(evidence.slot), evidence.reach
        if compare(reach, bound) >= 0:
            return True
        if bound != math.inf and reach.denominator > 10**6 and compare(reach + _NEAR, bound) >= 0:
            return True  # A simple fraction is the worst case itself. Such a fine one stands for a number beside it.
        return self._is_rounded_tie(evidence)

    def _is_rounded_tie(self, evidence: Evidence) -> bool:
        """Rounding explains any ratio where costs are tiny, so a score below the bound must also be close to it."""
        bound = self._at(evidence.slot)
        is_close = compare(evidence.reach + _BLUR, bound) >= 0
        return is_close and self._within_rounding(evidence.example.case.truth, bound)

    def conclude(self, best: Sequence[Evidence]) -> dict[str, Any]:
        refuting = [evidence for evidence in best if evidence.decisive]
        reached = {evidence.slot for evidence in best if self._reaches(evidence)}
        missed = [slot for slot in self._slots if self._tight and not refuting and slot not in reached]
        conclusion: dict[str, Any] = {
            "verdict": "refuted" if refuting else "not_reached" if missed else "not_refuted",
            "not_reached_at": [_sizes(slot) for slot in missed if any(slot)],
            "witness": None,
        }
        telling = refuting or [evidence for evidence in best if evidence.slot in missed or not missed]
        if not telling:
            return conclusion
        nearest = min(telling, key=lambda evidence: (self._room(evidence), -len(evidence.example.case.truth.groups)))
        (case, base), bound = nearest.example, self._at(nearest.slot)
        return conclusion | {
            "witness": convert(case.truth, to_fraction),
            **assess(self._subject, case.truth),
            "limit": base and to_fraction(nearest.reach),
            "approaches": base and convert(base, to_fraction),
            "bound_value": to_float(approximate(bound)),  # for showing
            "at": _sizes(nearest.slot),
            "within_rounding": not refuting and self._is_rounded_tie(nearest),
        }

    def _room(self, evidence: Evidence) -> Rational:
        bound = approximate(self._at(evidence.slot))
        return 0 if bound == evidence.reach else round(to_float(bound) - to_float(evidence.reach), 9)


def _sizes(slot: Any) -> dict[str, int]:
    return {name: size for name, size in zip("nm", slot) if size}

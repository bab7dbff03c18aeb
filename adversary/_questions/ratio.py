"""How far can a mechanism fall short of the optimum?"""

import math
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal, TypeAlias, cast, get_args

from adversary._domains.outcome import Outcome, Place, map_outcome, map_place
from adversary._domains.profile import Profile, convert
from adversary._errors import read_choice
from adversary._limits import MAX_OUTCOMES_COMPARED_QUICKLY
from adversary._models.estimator import Estimator, can_estimate
from adversary._numbers.infinity import is_infinite
from adversary._numbers.rationals import to_float
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced, variable
from adversary._numbers.types import Rational, Score, is_finite
from adversary._questions.candidate import Case
from adversary._questions.question import Question, Replay, Unsure
from adversary._usercode.errors import FunctionError

Measure: TypeAlias = Literal["ratio", "gap"]

_SURELY = 1e-6  # An estimate that falls short by this share is not just rounded.
_SMALL = 0.01  # Larger values are never noise, which spares the search from asking.


def read_measure(given: object) -> Measure:
    choices: tuple[Measure, ...] = get_args(Measure)
    return read_choice("--measure", given, choices)


@dataclass(frozen=True)
class RatioQuestion(Question):
    measure: Measure = "ratio"
    estimator: Estimator | None = field(default=None, compare=False, repr=False)  # only within a task

    def for_task(self) -> "RatioQuestion":
        return replace(self, estimator=Estimator(self.setting)) if can_estimate(self.setting) else self

    def shortfall(self, value: Score, optimum: Score) -> Score:
        """The ratio or the gap between the mechanism's value and the optimum, whichever is the measure."""
        if self.measure == "ratio":
            return self.setting.ratio(value, optimum)
        return self.setting.gap(value, optimum)

    @property
    def can_be_decided(self) -> bool:
        allowed = self.setting.allowed
        if allowed.candidates is not None or not self.setting.searches_optimum:
            return True
        # To compare more outcomes in every case would take too long, and a model's own `optimum` may be wrong.
        outcomes = allowed.domain_for(self.space.scope.agents[-1]).size
        return outcomes is not None and outcomes <= MAX_OUTCOMES_COMPARED_QUICKLY

    def score(self, case: Case[float]) -> float:
        profile = case.truth
        setting = self.setting
        if not setting.is_valid(profile):
            return -math.inf
        return self._estimate(profile, self.mechanism.run(profile))

    def is_surely_below(self, case: Case[Rational], score: Score) -> bool:
        """The outcome is exact, since floats may break a tie. Only the slow search for the optimum is left to them."""
        if self.estimator is None or self.setting.allowed.is_restricted or not self.is_valid(case):
            return False
        outcome, _ = self.mechanism.replay(case.truth)
        try:
            estimate = self._estimate(convert(case.truth, to_float), map_outcome(outcome, to_float))
        except (Unsure, FunctionError):
            return False
        return estimate + _SURELY * (1 + abs(estimate)) < score

    def _estimate(self, profile: Profile[float], outcome: Outcome[float]) -> float:
        setting = self.setting
        if self.estimator is None:
            value, optimum, _, _ = setting.judge(profile, outcome)
        else:
            value, optimum = self.estimator.estimate(profile, outcome)
        if self.measure == "gap":
            return float(setting.gap(value, optimum))
        smaller = min(value, optimum)
        may_be_noise = smaller < _SMALL or not self.space.is_plain
        if may_be_noise and smaller < self.noise * self.magnitude(profile):
            if value == optimum == 0:
                return 1.0
            raise Unsure
        return float(setting.ratio(value, optimum))

    def replay(self, case: Case[Rational], thorough: bool = False) -> Replay | None:
        is_valid, valid_inexact = self.validity(case)
        if not is_valid:
            return None
        outcome, mechanism_inexact = self.mechanism.replay(case.truth)
        judgement, model_inexact = self.setting.exact_judgement(case.truth, outcome, thorough)
        value, optimum, best_place, is_optimal = judgement
        inexact = mechanism_inexact or model_inexact or valid_inexact
        score = self.shortfall(value, optimum)
        if not (is_finite(value) and is_finite(optimum)):
            if score < 0:  # a gap of -inf, which to the search would mean invalid
                return None
            return Replay(score, inexact, best_place, is_final=is_optimal)
        magnitude = self.magnitude(case.truth, value, optimum) if inexact else 1.0
        if inexact and 1e-15 * float(abs(optimum)) < abs(value - optimum) < self.noise * magnitude:
            return None  # Rounding alone could have made this difference.
        doubt = 0.0
        if inexact and self.measure == "ratio" and value != optimum and is_finite(score):
            doubt = _rounding_in_ratio(score, min(value, optimum), len(case.truth.groups), self.epsilon * magnitude)
        return Replay(score, inexact, best_place, doubt, is_optimal)

    def run_users_code(self, case: Case[Rational]) -> None:
        """The model's cost may hide a rare branch too."""
        outcome, _ = self.mechanism.replay(case.truth)
        self.setting.exact_values(case.truth, outcome)

    def trace(self, case: Case[Traced], tape: Tape, replay: Replay) -> Traced:
        """The comparison outcome is a variable too, so the optimum needs no formula."""
        comparison = cast("Place[Rational]", replay.comparison)  # A ratio always has one. None would be a label.
        profile = case.truth
        setting = self.setting
        setting.is_valid(profile)  # for the comparisons that it records
        outcome = self.mechanism.run(profile, partial(traced, tape))
        tape.seamless = True
        value_at = setting.value_at if self.estimator is None else self.estimator.value_at
        value = value_at(profile, outcome[0][1]) if len(outcome) == 1 else setting.value(profile, outcome)
        other = value_at(profile, self._traced_comparison(profile, comparison, tape))
        if is_infinite(value) or is_infinite(other):
            return traced(tape, 0)  # The score is the same throughout the cell.
        top, bottom = (value, other) if setting.sense > 0 else (other, value)
        if self.measure == "ratio" and bottom.concrete:
            return top / bottom
        return top - bottom

    def _traced_comparison(self, profile: Profile[Traced], place: Place[Rational], tape: Tape) -> Place[Traced]:
        """The place as one that stays allowed throughout the cell: a candidate, or variables that are feasible."""
        allowed = self.setting.allowed
        for candidate in allowed.listed(profile, partial(traced, tape)) or ():
            if map_place(candidate, lambda y: y.concrete) == place:
                return candidate
        domain = allowed.domain_for(len(profile.groups))
        choices, coordinates = domain.encode(place)
        free = cast("Place[Traced]", domain.decode(choices, [variable(tape, y) for y in coordinates], traced(tape, 0)))
        allowed.is_feasible(profile, free)  # for the comparisons that it records
        return free


def _rounding_in_ratio(ratio: Rational, smaller_value: Rational, agents: int, epsilon: float) -> float:
    """How much of a ratio may come from an error of 45 float steps in each agent's cost."""
    if smaller_value <= 0:
        return 0.0
    error = ratio * agents * Rational(45 * epsilon) / smaller_value
    return float(min(error, ratio, Rational(10**300)))

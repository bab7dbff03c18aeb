"""How far can a mechanism fall short of the optimum?"""

import math
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias, get_args

from adversary._domains.outcome import map_place
from adversary._errors import read_choice
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced, variable
from adversary._numbers.types import Number
from adversary._questions.question import FLOAT_NOISE, Question, Replay, Unsure
from adversary._questions.space import Case

Measure: TypeAlias = Literal["ratio", "gap"]


def read_measure(given: object) -> Measure:
    choices: tuple[Measure, ...] = get_args(Measure)
    return read_choice("--measure", given, choices)


@dataclass(frozen=True)
class RatioQuestion(Question):
    measure: Measure = "ratio"

    def shortfall(self, value: Number, optimum: Number) -> Number:
        return self.setting.ratio(value, optimum) if self.measure == "ratio" else self.setting.gap(value, optimum)

    def score(self, case: Case) -> float:
        profile, setting = case.truth, self.setting
        if not setting.is_valid(profile):
            return -math.inf
        value, optimum, _, _ = setting.judge(profile, self.mechanism.run(profile))
        if self.measure == "ratio" and (value < FLOAT_NOISE or optimum < FLOAT_NOISE):
            if value == optimum == 0:
                return 1.0
            raise Unsure
        return self.shortfall(value, optimum)

    def replay(self, case: Case, thorough: bool = False) -> Replay | None:
        if not self.setting.exact_validity(case.truth):
            return None
        outcome, inexact = self.mechanism.replay(case.truth)
        (value, optimum, place, _), model_inexact = self.setting.exact_judgement(case.truth, outcome, thorough)
        inexact = inexact or model_inexact
        if inexact and 1e-15 * abs(optimum) < abs(value - optimum) < FLOAT_NOISE:
            return None  # Rounding alone could have made this difference.
        score, doubt = self.shortfall(value, optimum), 0.0
        if inexact and self.measure == "ratio" and value != optimum and min(value, optimum) > 0:
            doubt = float(min(score * len(case.truth.groups) / (10**14 * min(value, optimum)), score, 10**300))
        return Replay(score, inexact, place, doubt)

    def trace(self, case: Case, tape: Tape, replay: Replay) -> Traced:
        """The comparison outcome is a variable too, so the optimum needs no formula."""
        profile, setting = case.truth, self.setting
        setting.is_valid(profile)
        outcome = self.mechanism.run(profile, partial(traced, tape))
        tape.seamless = True
        value = setting.value(profile, outcome)
        other = setting.value_at(profile, map_place(replay.comparison, partial(variable, tape)))
        top, bottom = (value, other) if setting.sense > 0 else (other, value)
        return top / bottom if self.measure == "ratio" and bottom.concrete else top - bottom

"""How much can a lie gain? Costs before and after it are those of the true profile."""

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from adversary._domains.outcome import Outcome, distance
from adversary._domains.profile import Profile
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced
from adversary._numbers.types import Number, Rational
from adversary._questions.question import FLOAT_NOISE, Question, Replay
from adversary._questions.space import Case
from adversary._usercode.rounding import is_steady

_UNMOVED = -2.0  # below the score of every lie that moves the outcome


class Effect(NamedTuple):
    """What a lie does, in rationals."""

    outcomes: tuple[Outcome, Outcome]  # without the lie, and with it
    values: tuple[list[Rational], list[Rational]]  # each liar's true cost or utility at those outcomes
    gain: Rational  # of the liar who gains least
    inexact: str | None


@dataclass(frozen=True)
class MisreportQuestion(Question):
    def is_notable(self, score: Rational) -> bool:
        return score > 0

    def _must_be_valid(self, case: Case) -> tuple[Profile, ...]:
        return case[:1] if self.space.lies and self.space.lies.overfill else case[:3]

    def admits(self, case: Case) -> bool:
        return self.setting.model.valid is None or all(map(self.setting.is_valid, self._must_be_valid(case)))

    def _gain(self, case: Case, before: Outcome, after: Outcome) -> Number:
        value, sense = self.setting.agent_value, self.setting.sense
        return min([(value(case.truth, i, before) - value(case.truth, i, after)) * sense for i in case.liars])

    def score(self, case: Case) -> float:
        """The gain. Without one, a negative score that prefers moving the outcome, and losing little by the move."""
        if not self.admits(case):
            return -math.inf
        before, after = self.mechanism.run(case.before), self.mechanism.run(case.after)
        if before == after:
            return _UNMOVED
        gain = self._gain(case, before, after)
        if gain > 1e-13:
            return gain
        move = distance(before, after)
        if move < 1e-9:
            return _UNMOVED
        loss = max(-gain, 0.0) / move
        return -loss / (1 + loss) - (1 - min(move, 0.99)) / 2

    def effect(self, case: Case) -> Effect | None:
        if not all(map(self.setting.exact_validity, self._must_be_valid(case))):
            return None
        (before, first), (after, second) = self.mechanism.replay(case.before), self.mechanism.replay(case.after)
        (was, third), (now, fourth) = (self.setting.exact_values(case.truth, y, case.liars) for y in (before, after))
        gain = min((old - new) * self.setting.sense for old, new in zip(was, now))
        inexact = first or second or third or fourth
        if inexact and 0 < gain < FLOAT_NOISE:
            return None  # Rounding alone could have made this gain.
        if (
            gain > 0
            and (first or second)
            and not all(is_steady(self.mechanism.run, p) for p in (case.before, case.after))
        ):
            return None  # Or it could have broken a tie, and moved the outcome far.
        return Effect((before, after), (was, now), gain, inexact)

    def replay(self, case: Case, thorough: bool = False) -> Replay | None:
        effect = self.effect(case)
        return effect and Replay(effect.gain, effect.inexact)

    def trace(self, case: Case, tape: Tape, replay: Replay) -> Traced:
        self.admits(case)
        tape.phase = "before"
        before = self.mechanism.run(case.before, partial(traced, tape))
        tape.phase = "after"
        after = self.mechanism.run(case.after, partial(traced, tape))
        tape.seamless = True
        return self._gain(case, before, after)

"""How much can a lie gain? Costs before and after it are those of the true profile."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from adversary._domains.outcome import Outcome, distance
from adversary._domains.profile import Profile
from adversary._numbers.infinity import MINUS_INFINITY
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced
from adversary._numbers.types import ONE, N, Rational, Score
from adversary._questions.candidate import Case
from adversary._questions.question import Question, Replay
from adversary._usercode.rounding import is_steady

_UNMOVED = -2.0  # below the score of every lie that moves the outcome


class Effect(NamedTuple):
    """What a lie does."""

    outcomes: tuple[Outcome[Rational], Outcome[Rational]]  # without the lie, and with it
    values: tuple[list[Score], list[Score]]  # each liar's true cost or utility at those outcomes
    gain: Score  # of the liar who gains least
    inexact: str | None  # why users' code had to run on floats, if it had to


@dataclass(frozen=True)
class MisreportQuestion(Question):
    _outcomes: dict[Profile[Rational], tuple[Outcome[Rational], str | None]] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )

    def is_notable(self, score: Score) -> bool:
        return score > 0

    def must_be_valid(self, case: Case[N]) -> tuple[Profile[N], ...]:
        """The profiles that the model has to accept: the truth, and also the reports unless they may overfill."""
        if self.space.lies is not None and self.space.lies.overfill:
            return (case.truth,)
        return case.truth, case.before, case.after

    def admits(self, case: Case[N]) -> bool:
        return self.setting.model.valid is None or all(map(self.setting.is_valid, self.must_be_valid(case)))

    def _gain(self, case: Case[N], before: Outcome[N], after: Outcome[N]) -> N:
        """The gain of the liar who gains least."""
        return min([self.setting.gain(case.truth, liar, before, after) for liar in case.liars])

    def score(self, case: Case[float]) -> float:
        """The gain. Without one, a negative score that prefers moving the outcome, and losing little by the move."""
        if not self.admits(case):
            return -math.inf
        before = self.mechanism.run(case.before)
        after = self.mechanism.run(case.after)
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

    def effect(self, case: Case[Rational]) -> Effect | None:
        """What the lie does. None if the case is invalid, or if rounding may explain its gain."""
        is_valid, valid_inexact = self.validity(case)
        if not is_valid:
            return None
        before, before_inexact = self._once(self.mechanism.replay, self._outcomes, case.before)
        after, after_inexact = self._once(self.mechanism.replay, self._outcomes, case.after)
        old_values, old_inexact = self.setting.exact_values(case.truth, before, case.liars)
        new_values, new_inexact = old_values, old_inexact
        if after != before:
            new_values, new_inexact = self.setting.exact_values(case.truth, after, case.liars)
        gain = min(self.setting.gap(old, new) for old, new in zip(old_values, new_values))
        mechanism_inexact = before_inexact or after_inexact
        inexact = mechanism_inexact or old_inexact or new_inexact or valid_inexact
        profiles = case.truth, case.before, case.after
        if inexact and 0 < gain < self.noise * max(self.magnitude(profile, *old_values) for profile in profiles):
            return None  # Rounding alone could have made this gain.
        if mechanism_inexact and gain > 0 and not self._is_steady(case):
            return None  # Or it could have broken a tie, and moved the outcome far.
        return Effect((before, after), (old_values, new_values), gain, inexact)

    def _is_steady(self, case: Case[Rational]) -> bool:
        attributes = self.setting.model.attributes
        return all(is_steady(self.mechanism.run, p, self.epsilon, attributes) for p in (case.before, case.after))

    def replay(self, case: Case[Rational], thorough: bool = False) -> Replay | None:
        effect = self.effect(case)
        if effect is None:
            return None
        gain = -ONE if effect.gain == MINUS_INFINITY else effect.gain  # To the search, -inf means invalid.
        return Replay(gain, effect.inexact)

    def trace(self, case: Case[Traced], tape: Tape, replay: Replay) -> Traced:
        self.admits(case)  # for the comparisons that it records
        tape.phase = "before"
        before = self.mechanism.run(case.before, partial(traced, tape))
        tape.phase = "after"
        after = self.mechanism.run(case.after, partial(traced, tape))
        tape.seamless = True
        return self._gain(case, before, after)

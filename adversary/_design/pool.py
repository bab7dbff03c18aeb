"""The witnesses and the lies that attacks have found, and how any mechanism does on them in floats."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple, cast

from adversary._design.moving import mirrored
from adversary._domains.outcome import Outcome, Place, map_place
from adversary._domains.profile import Profile, convert
from adversary._models.setting import Setting
from adversary._numbers.rationals import snap, to_float
from adversary._numbers.types import Rational
from adversary._questions.candidate import Case
from adversary._questions.question import Question
from adversary._questions.ratio import Measure
from adversary._questions.scope import sample
from adversary._search.points import random_point
from adversary._search.shapes import random_frame
from adversary._usercode.calls import call
from adversary._usercode.mechanism import Mechanism, checked_outcome

Run = Callable[[Profile[float]], Outcome[float]]

NO_GAIN = 1e-12  # A lie that gains less in floats may gain nothing.
_TINY = 1e-13
_LARGEST = 1e12  # stands for infinity, which optimizers cannot compare


def as_loss(score: float) -> float:
    """A score on a scale where large ones lie close together, and infinity is finite."""
    return math.asinh(min(max(score, -_LARGEST), _LARGEST))


class Entry(NamedTuple):
    """A case in the pool."""

    case: Case[Rational]
    floats: Case[float]
    reference: float  # the optimum; for a lie, the gain that it had when it was found

    @property
    def is_lie(self) -> bool:
        return bool(self.case.liars)


@dataclass
class Pool:
    setting: Setting
    measure: Measure
    entries: list[Entry] = field(default_factory=list)

    def add(self, question: Question, case: Case[Rational]) -> None:
        """Take in a case of this question, and its mirror image, on which the mirror image of a mechanism fails."""
        gain = None
        for image in (case, *mirrored(question.space, case)):
            replay = question.replay(image, thorough=True)
            if replay is None or any(entry.case == image for entry in self.entries):
                continue
            if image.liars:
                gain = gain or min(max(to_float(replay.score), 1e-6), 1.0)
                self._append(image, gain)
            else:
                best = map_place(cast(Place[Rational], replay.comparison), float)  # Here None is a label.
                self._append(image, self.setting.value_at(convert(image.truth, float), best))

    def add_samples(self, question: Question, count: int, rng: Random) -> None:
        """Take in random profiles with simple numbers. They spare the attacks on members that are plainly bad."""
        sizes = sample(question.space.scope.agents, [])[:8]
        for index in range(count):
            frame = random_frame(question.space, sizes[index % len(sizes)], rng)
            case = frame.case([snap(x, 0.05) for x in random_point(frame, rng)])
            if all(entry.case != case for entry in self.entries) and question.is_valid(case):
                profile = convert(case.truth, float)
                self._append(case, self.setting.judge(profile, question.mechanism.run(profile)).optimum)

    def _append(self, case: Case[Rational], reference: float) -> None:
        floats = Case(convert(case.truth, float), convert(case.before, float), convert(case.after, float), case.liars)
        self.entries.append(Entry(case, floats, float(reference)))

    def score(self, run: Run, entry: Entry) -> float:
        """The ratio or the gap on a witness, or the gain of a lie."""
        setting = self.setting
        truth, before, after, liars = entry.floats
        if liars:
            outcomes = run(before), run(after)
            return min(float(setting.gain(truth, liar, *outcomes)) for liar in liars)
        value = float(setting.value(truth, run(truth)))
        optimum = entry.reference
        if self.measure == "gap":
            return float(setting.gap(value, optimum))
        if max(abs(value), abs(optimum)) < _TINY:  # Both are 0, but for rounding.
            return 1.0
        return float(setting.ratio(max(value, _TINY), max(optimum, _TINY)))

    def run_of(self, function: Callable[..., object], draws: bool) -> Run:
        """The function on floats. A `Mechanism` copies its code, so one is made only where that is needed."""
        allowed = self.setting.allowed
        if draws:
            return Mechanism(function, allowed).run

        def run(profile: Profile[float]) -> Outcome[float]:
            outcome = checked_outcome(call("mechanism", function, profile), profile, allowed, float)
            if allowed.is_restricted and not all(allowed.allows(profile, place) for _, place in outcome):
                return Mechanism(function, allowed).run(profile)
            return outcome

        return run

"""By how much can a lemma's inequality fail?

A lemma is `f(profile, ...)`. It returns `(left, right)` for left ≤ right, a slack that must not be negative, whether
it holds, or None where its hypothesis fails. Its other arguments are `HELPERS`, or else numbers in [0, 1] to search.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from adversary import _cutoff
from adversary._domains.outcome import Outcome, Place, map_place
from adversary._domains.profile import Profile, convert
from adversary._errors import brief
from adversary._models.setting import Setting
from adversary._numbers.exact import Exact, exact_value
from adversary._numbers.rationals import is_finite_number, rational
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced
from adversary._numbers.types import ZERO, Number, Rational
from adversary._questions.question import FLOAT_NOISE, Question, Replay
from adversary._questions.space import Case
from adversary._usercode.calls import call, exactly, failure
from adversary._usercode.inspection import Habits
from adversary._usercode.mechanism import Mechanism

HELPERS = ("cost", "value", "optimal")
VACUOUS = -(10**9)  # the score where the hypothesis fails. It is a score, so that the search can steer out of there.


class Reading(NamedTuple):
    """What a lemma says on a profile, in rationals."""

    excess: Rational  # positive if the lemma fails; 1 or -1 if it only says whether it holds
    sides: tuple[Rational, Rational] | None
    inexact: str | None


@dataclass(frozen=True)
class _Helpers:
    """The setting as a lemma sees it. A lemma may pass profiles that it has built itself, in any number type."""

    setting: Setting
    number: Callable[[Number], Number]
    tape: Tape | None

    def _smoothly(self, function: Callable[..., Number], *arguments: Any) -> Number:
        """The kinks of a cost are not branches of the lemma, for the search to steer into."""
        if self.tape is None:
            return function(*arguments)
        self.tape.seamless = True
        answer = function(*arguments)
        self.tape.seamless = False
        return answer

    def _outcome(self, profile: Profile, raw: Any) -> Outcome:
        return Mechanism(lambda _: raw, self.setting.facilities).run(profile, self.number)

    def cost(self, profile: Profile, agent: int, outcome: Any) -> Number:
        where = convert(profile, self.number)
        return self._smoothly(self.setting.agent_value, where, agent, self._outcome(profile, outcome))

    def value(self, profile: Profile, outcome: Any) -> Number:
        return self._smoothly(self.setting.value, convert(profile, self.number), self._outcome(profile, outcome))

    def optimal(self, profile: Profile) -> Place:
        anywhere = self._outcome(profile, (0,) * self.setting.facilities)
        judgement = self.setting.judge(convert(profile, self.number), anywhere)
        if not judgement.is_optimal:  # A nearly optimal outcome could refute a true lemma.
            _cutoff.check_optimum()
            raise ValueError("no exact optimum is known in this setting. Compare with a free location instead")
        return map_place(judgement.best_place, self.number)


@dataclass(frozen=True)
class LemmaQuestion(Question):
    """Its `mechanism` holds the lemma's function."""

    arguments: tuple[str, ...] = ()  # the names of those after the profile
    relative: bool = False  # Score the excess as a share of the sides, so that shrinking towards 0 ≤ 0 is no progress.

    def _ask(self, profile: Profile, number: Callable[[Number], Number], tape: Tape | None = None) -> Any:
        """None, a bool, or the two sides."""
        helpers = _Helpers(self.setting, number, tape)
        given = {x: getattr(helpers, x) if x in HELPERS else profile.parameters[x] for x in self.arguments}
        answer = call("lemma", partial(self.mechanism.function, **given), profile)
        _cutoff.check_optimum()  # The lemma may have caught a helper's OutOfTime, and answered without it.
        if getattr(answer, "shape", None) == ():  # a numpy scalar
            answer = answer.item()
        if answer is None or isinstance(answer, bool):
            return answer
        sides = answer if isinstance(answer, tuple | list) else (0, answer)
        if len(sides) != 2 or not all(is_finite_number(side) or type(side) is Traced for side in sides):
            raise failure(f"The lemma returned {brief(answer)}, not (left, right), a slack, a bool or None,", profile)
        return tuple(map(number, sides))

    def score(self, case: Case) -> float:
        if not self.setting.is_valid(case.truth):
            return -math.inf
        return float(_excess(self._ask(case.truth, float), self.relative, least=FLOAT_NOISE))

    def read(self, profile: Profile) -> Reading | None:
        if not self.setting.exact_validity(profile):
            return None

        def run(number: Callable[[Number], Number], back: Callable[[Number], Rational]) -> Any:
            answer = self._ask(convert(profile, number), number)
            return tuple(map(back, answer)) if isinstance(answer, tuple) else answer

        habits = Habits(*map(max, self.mechanism.habits, self.setting.habits))
        answer, reason = exactly(lambda: run(Exact, exact_value), lambda: run(float, rational), habits)
        if reason and answer is False:
            problem = f"The lemma needs floats, because {reason}, so it must return (left, right). It returned False"
            raise failure(f"{problem}, perhaps by rounding,", profile)
        sides = answer if isinstance(answer, tuple) else None
        if reason and sides and abs(sides[0] - sides[1]) < FLOAT_NOISE * max(1, *map(abs, sides)):
            answer = ZERO, ZERO  # Rounding alone could have made this difference.
        excess = _excess(answer, self.relative) + ZERO
        return Reading(excess, sides, reason and f"the lemma ran on floats, because {reason}")

    def replay(self, case: Case, thorough: bool = False) -> Replay | None:
        reading = self.read(case.truth)
        return reading and Replay(reading.excess, reading.inexact)

    def trace(self, case: Case, tape: Tape, replay: Replay) -> Traced:
        self.setting.is_valid(case.truth)
        answer = self._ask(case.truth, partial(traced, tape), tape)
        tape.seamless = True
        return traced(tape, _excess(answer, self.relative))

    def outcome(self, case: Case) -> Outcome:
        """A lemma has no outcome, so its own jumps stand in."""
        place = 0.5 + math.atan(_excess(self._ask(case.truth, float))) / math.pi
        return ((1.0, place if self.setting.facilities == 1 else (place,) * self.setting.facilities),)

    def landmarks(self, case: Case) -> list[float]:
        return []

    def check_repeatable(self, case: Case, times: int) -> None:
        first = self.read(case.truth)
        if any(self.read(case.truth) != first for _ in range(times)):
            raise failure("The lemma must not draw random numbers. It gave different answers", case.truth)


def _excess(answer: Any, relative: bool = False, least: float = 0) -> Number:
    """Sides that add up to no more than `least` have no relative excess to speak of."""
    if not isinstance(answer, tuple):
        return VACUOUS if answer is None else -1 if answer else 1
    left, right = answer
    if relative:
        size = abs(left) + abs(right)
        return (left - right) / size if size > least else -1
    return max(left - right, VACUOUS + 1)

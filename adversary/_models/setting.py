"""A model with an objective: everything that it takes to judge an outcome against the optimum."""

from __future__ import annotations  # Those of inner functions would be evaluated in every replay.

import copy
import dataclasses
from collections.abc import Sequence
from itertools import chain
from typing import TypeVar

from adversary._domains.outcome import Outcome, Place, map_outcome, map_place
from adversary._domains.profile import Profile, convert
from adversary._limits import MANY_AGENTS
from adversary._models.judge import ROUNDING, Judge, Judgement
from adversary._numbers.infinity import or_infinite
from adversary._numbers.rationals import rational
from adversary._numbers.types import N, Rational, Score
from adversary._usercode.arithmetic import Arithmetic, Run, is_close
from adversary._usercode.confirm import ENOUGH_CONFIRMATIONS, exactly
from adversary._usercode.precision import DOUBLE, agreement_tolerance
from adversary._usercode.rounding import unround
from adversary._usercode.steadiness import surely
from adversary._usercode.ties import epsilon_of

T = TypeVar("T")

_MOST_DOUBTED = 8  # places in one profile that are set aside, one after the other, because rounding may allow them


class Setting(Judge):
    """Adds the exact replays. An `exact_…` method works on rationals, and says why if the model needed floats."""

    def exact_judgement(
        self, profile: Profile[Rational], outcome: Outcome[Rational], thorough: bool
    ) -> tuple[Judgement[Rational], str | None]:
        """The best place is never one that only rounding may allow, unless the model's own `optimum` names it."""
        found, reason = self._exact_judgement(profile, outcome, thorough)
        if reason is None or not self._is_doubtful(profile, outcome, found.best_place):
            return found, reason
        setting = copy.copy(self)
        for _ in range(_MOST_DOUBTED):
            doubted = (*setting.allowed.doubted, map_place(found.best_place, float))
            object.__setattr__(setting, "allowed", dataclasses.replace(self.allowed, doubted=doubted))
            found, _ = setting._exact_judgement(profile, outcome, thorough)
            if not self._is_doubtful(profile, outcome, found.best_place):
                return found._replace(is_optimal=False), reason
        return self.exact_comparison(profile, outcome, outcome[0][1])[0], reason

    def _is_doubtful(self, profile: Profile[Rational], outcome: Outcome[Rational], place: Place[Rational]) -> bool:
        """What the mechanism or the model's own `optimum` returns is allowed on their word."""
        if any(place == drawn for _, drawn in outcome) or not self.allowed.is_doubtful(profile, place):
            return False
        return self.exact_users_optimum(profile) is None

    def _exact_judgement(
        self, profile: Profile[Rational], outcome: Outcome[Rational], thorough: bool
    ) -> tuple[Judgement[Rational], str | None]:
        def run(arithmetic: Arithmetic[N]) -> Judgement[Rational]:
            given, _, back = arithmetic
            found = self.judge(convert(profile, given), map_outcome(outcome, given), thorough)
            best_place: Place[Rational] = map_place(found.best_place, back)
            if arithmetic.number is float and not self.allowed.is_plain:  # It must stay in its domain.
                rounded = ((1.0, map_place(found.best_place, float)),)
                [(_, best_place)] = unround(rounded, profile, DOUBLE, self.allowed)
            value, optimum = or_infinite(back, found.value), or_infinite(back, found.optimum)
            return Judgement(value, optimum, best_place, found.is_optimal)

        def short_check(found: Judgement[Rational]) -> tuple[Run[object], object]:
            """Only the two values need checking: how the best place was found does not matter."""
            return self._both_values(profile, outcome, found.best_place), (found.value, found.optimum)

        found, reason = exactly([*self.functions.values()], run, short_check)
        if reason is not None and thorough:
            found = found._replace(best_place=self._on_right_side(profile, found))
        return _explained(found, reason)

    def _on_right_side(self, profile: Profile[Rational], found: Judgement[Rational]) -> Place[Rational]:
        """The best place that floats have found, or one next to it that is allowed and has the optimum's value.

        They come so near to an open border, of `feasible` or of a jump in a cost, that the fraction falls on it.
        """
        on_floats = convert(profile, float)
        agents = len(profile.groups)
        nearby = self.allowed.around(map_place(found.best_place, float), agents, ROUNDING / 10)
        for place in chain([found.best_place], (self.allowed.read_place(each, agents, rational) for each in nearby)):
            if self.allowed.exactly_allows(profile, place):
                value = self.value_at(on_floats, map_place(place, float))
                if is_close(found.optimum, value, agreement_tolerance(epsilon_of([*self.functions.values()]))):
                    return place
        return found.best_place  # It misses an equality by rounding.

    def exact_users_optimum(self, profile: Profile[Rational]) -> Score | None:
        """The objective at the place that a user's `optimum` returns. None if there is none."""
        if not self.has_users_optimum:
            return None

        def run(arithmetic: Arithmetic[N]) -> Score | None:
            converted = convert(profile, arithmetic.given)
            place = self.given_optimum(converted)
            return None if place is None else or_infinite(arithmetic.back, self.value_at(converted, place))

        return exactly([*self.functions.values()], run)[0]

    def exact_comparison(
        self, profile: Profile[Rational], outcome: Outcome[Rational], place: Place[Rational]
    ) -> tuple[Judgement[Rational], str | None]:
        """A judgement against this place, with no search for a better one."""
        (value, at_place), reason = exactly([*self.functions.values()], self._both_values(profile, outcome, place))
        return _explained(
            Judgement(value, at_place, place, False), reason or self.allowed.surely_allows(profile, place)[1]
        )

    def _both_values(
        self, profile: Profile[Rational], outcome: Outcome[Rational], place: Place[Rational]
    ) -> Run[tuple[Score, Score]]:
        """The run that gives the objective at the outcome, and at the place."""

        def run(arithmetic: Arithmetic[N]) -> tuple[Score, Score]:
            given, _, back = arithmetic
            converted = convert(profile, given)
            value = self.value(converted, map_outcome(outcome, given))
            at_place = self.value_at(converted, map_place(place, given))
            return or_infinite(back, value), or_infinite(back, at_place)

        return run

    def exact_values(
        self, profile: Profile[Rational], outcome: Outcome[Rational], agents: Sequence[int] | None = None
    ) -> tuple[list[Score], str | None]:
        """The expected cost or utility of these agents, or of all."""

        def run(arithmetic: Arithmetic[N]) -> list[Score]:
            given, _, back = arithmetic
            converted = convert(profile, given)
            drawn: Outcome[N] = map_outcome(outcome, given)
            if agents is None:
                return [or_infinite(back, value) for value in self.expected_values(converted, drawn)]
            return [or_infinite(back, self.agent_value(converted, agent, drawn)) for agent in agents]

        function = self.functions["cost" if self.model.cost else "utility"]
        is_crowd = agents is None and len(profile.groups) > MANY_AGENTS  # Then one confirmation is thousands of calls.
        return _explained(*exactly([function], run, enough=1 if is_crowd else ENOUGH_CONFIRMATIONS))

    def exact_validity(self, profile: Profile[Rational]) -> bool:
        """Whether the model accepts the profile, perhaps just by rounding. No verdict may rest on that."""
        return self.model.valid is None or exactly([self.functions["model's valid"]], self._is_valid_run(profile))[0]

    def validity(self, profile: Profile[Rational]) -> tuple[bool, str | None]:
        """Whether the model accepts the profile, and not just by rounding; and why it took floats, if it did."""
        if self.model.valid is None:
            return True, None
        is_valid, reason = surely([self.functions["model's valid"]], self._is_valid_run(profile))
        return is_valid, reason and f"the model's valid ran on floats, because {reason}"

    def _is_valid_run(self, profile: Profile[Rational]) -> Run[bool]:
        def run(arithmetic: Arithmetic[N]) -> bool:
            return self.is_valid(convert(profile, arithmetic.given))

        return run

    def is_valid_without_floats(self, profile: Profile[Rational]) -> bool:
        """For a theorem, which has no float evidence."""
        return self.validity(profile) == (True, None)


def _explained(answer: T, reason: str | None) -> tuple[T, str | None]:
    return answer, None if reason is None else f"the model ran on floats, because {reason}"

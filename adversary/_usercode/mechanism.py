"""A user's mechanism, run on any number type or replayed exactly."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import SupportsFloat, overload

from adversary._domains.outcome import Outcome, distance, map_outcome, merged
from adversary._domains.profile import Profile, convert
from adversary._numbers.exact import Exact, exact_value, lift
from adversary._numbers.types import ONE, Converter, N, Number, Rational
from adversary._usercode import rounding
from adversary._usercode.calls import call, exactly, failure
from adversary._usercode.errors import FunctionError
from adversary._usercode.inspection import Habits, Inspection
from adversary._usercode.returned import Unreadable, read_outcome

KEEPS_STATE = (
    "It keeps state between calls, or draws random numbers. Let its answer depend on the profile alone.\n"
    "Return adversary.Lottery([(probability, outcome), ...]) instead of sampling."
)
_REPLAYS_KEPT = 3


@dataclass(frozen=True)
class Mechanism:
    function: Callable[..., object]  # of a profile
    facilities: int = 1

    @cached_property
    def habits(self) -> Habits:
        return Inspection([self.function]).habits

    @cached_property
    def _first_replays(self) -> list[tuple[Profile[Rational], Outcome[Rational], str | None]]:
        """The first few profiles that were replayed, each with what `replay` returned."""
        return []

    @overload
    def run(self, profile: Profile[float]) -> Outcome[float]: ...
    @overload
    def run(self, profile: Profile[SupportsFloat], number: Converter[N]) -> Outcome[N]: ...
    def run(self, profile: Profile[SupportsFloat], number: Converter[Number] = float) -> Outcome[Number]:
        """The outcome on a profile of floats, or of the type that `number` converts to."""
        raw = call("mechanism", self.function, profile)
        # The two usual cases come first: the search spends its time here.
        if type(raw) is float and number is float and self.facilities == 1 and 0.0 <= raw <= 1.0:
            return ((1.0, raw),)
        if type(raw) is Exact and number is exact_value and self.facilities == 1:
            y = exact_value(raw)
            if 0 <= y <= 1:
                return ((ONE, y),)
        try:
            return read_outcome(raw, self.facilities, number)
        except Unreadable as problem:
            raise failure(f"The mechanism returned {problem}", profile) from None

    def replay(self, profile: Profile[Rational]) -> tuple[Outcome[Rational], str | None]:
        """The outcome on a profile of rationals, and the reason if it took floats to get it."""

        def on_floats() -> Outcome[Rational]:
            return rounding.unround(self.run(convert(profile, float)), profile)

        try:
            outcome, reason = exactly(lambda: self.run(convert(profile, lift), exact_value), on_floats, self.habits)
        except FunctionError as failed:
            only_numpy_divides = self.habits.uses_numpy and isinstance(failed.__cause__, ZeroDivisionError)
            if not (only_numpy_divides or rounding.refuses_fractions(self.run, profile)):
                raise
            outcome = on_floats()
            reason = "it does not accept fractions"
        if reason is None and self.habits.uses_numpy and rounding.minds_the_type(self.run, profile, outcome):
            outcome = on_floats()
            reason = "numpy's numbers take it another way than fractions do"
        outcome = merged(outcome)
        inexact = None if reason is None else f"the mechanism ran on floats, because {reason}"
        kept = self._first_replays
        if len(kept) < _REPLAYS_KEPT and all(profile != earlier for earlier, _, _ in kept):
            kept.append((profile, outcome, inexact))
        return outcome, inexact

    def check_repeatable(self, profile: Profile[Rational], times: int) -> None:
        """Refuse a mechanism that keeps state or draws its own random numbers: a lucky run would refute nothing."""
        first = self.replay(profile)
        self.check_earlier_answers(times)  # in between, since state may show only after another profile
        if any(self.replay(profile) != first for _ in range(times)):
            raise _unrepeatable(profile)

    def check_earlier_answers(self, most: int) -> None:
        """Replay up to `most` of the first profiles again. A cache of floats may change an answer by rounding."""
        for profile, outcome, reason in self._first_replays[:most]:
            again, reason_now = self.replay(profile)
            if reason_now == reason and distance(map_outcome(outcome, float), map_outcome(again, float)) > 1e-9:
                raise _unrepeatable(profile)


def _unrepeatable(profile: Profile[Rational]) -> FunctionError:
    error = failure("The mechanism gave different answers", profile)
    error.args = (f"{error}\n{KEEPS_STATE}",)
    return error

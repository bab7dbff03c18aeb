"""A user's mechanism, run on any number type or replayed exactly."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import SupportsFloat, overload

from adversary._domains.outcome import Outcome, distance, map_outcome, merged
from adversary._domains.profile import Profile, convert
from adversary._numbers.exact import Exact, exact_value
from adversary._numbers.rationals import rational
from adversary._numbers.types import ONE, Converter, N, Number, Rational
from adversary._usercode import rounding
from adversary._usercode.arithmetic import Arithmetic
from adversary._usercode.calls import call, failure
from adversary._usercode.confirm import exactly
from adversary._usercode.draws.generators import global_states
from adversary._usercode.errors import FunctionError
from adversary._usercode.function import UserFunction
from adversary._usercode.precision import agreement_tolerance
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
    role: str = "mechanism"  # or "lemma"
    code: UserFunction = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", UserFunction(self.role, self.function))

    @cached_property
    def _first_replays(self) -> list[tuple[Profile[Rational], Outcome[Rational]]]:
        """The first few profiles that were replayed, each with its outcome."""
        return []

    @overload
    def run(self, profile: Profile[float]) -> Outcome[float]: ...
    @overload
    def run(self, profile: Profile[SupportsFloat], number: Converter[N]) -> Outcome[N]: ...
    def run(self, profile: Profile[SupportsFloat], number: Converter[Number] = float) -> Outcome[Number]:
        """The outcome on a profile of floats, or of the type that `number` converts to."""
        raw = call("mechanism", self.code.on_floats, profile) if number is float else self.code.call(profile)
        # The two usual cases come first: the search spends its time here.
        if type(raw) is float and number is float and self.facilities == 1 and 0.0 <= raw <= 1.0:
            return ((1.0, raw),)
        if type(raw) is Exact and number is exact_value and self.facilities == 1:
            y = exact_value(raw)
            if 0 <= y <= 1:
                return ((ONE, y),)
        return checked_outcome(raw, profile, self.facilities, number)

    def replay(self, profile: Profile[Rational]) -> tuple[Outcome[Rational], str | None]:
        """The outcome on a profile of rationals, and the reason if it took floats to get it."""

        def run(arithmetic: Arithmetic[N]) -> Outcome[Number]:
            converted = convert(profile, arithmetic.given)
            if arithmetic.number is float:
                return self.run(converted, float)
            return self.run(converted, exact_value)

        found, reason = exactly([self.code], run)
        outcome: Outcome[Rational]
        if reason is None:
            outcome = map_outcome(found, rational)
        else:
            outcome = rounding.unround(map_outcome(found, float), profile, self.code.precision.epsilon)
        outcome = merged(outcome)
        inexact = None if reason is None else f"the mechanism ran on floats, because {reason}"
        kept = self._first_replays
        if len(kept) < _REPLAYS_KEPT and all(profile != earlier for earlier, _ in kept):
            kept.append((profile, outcome))
        return outcome, inexact

    def check_repeatable(self, profile: Profile[Rational], times: int) -> None:
        """Refuse a mechanism that keeps state or draws its own random numbers: a lucky run would refute nothing."""
        first, _ = self.replay(profile)
        self.check_earlier_answers(times)  # in between, since state may show only after another profile
        generator_states = [global_states()]
        for _ in range(times):
            again, _ = self.replay(profile)
            if again != first:
                raise _unrepeatable(profile)
            generator_states.append(global_states())
        if times > 1 and all(before != after for before, after in pairwise(generator_states)):
            raise _unrepeatable(profile, "drew random numbers inside a library, where they cannot be enumerated,")

    def check_earlier_answers(self, most: int) -> None:
        """Replay up to `most` of the first profiles again. A cache of floats may change an answer by rounding."""
        tolerance = agreement_tolerance(self.code.precision.epsilon)
        for profile, outcome in self._first_replays[:most]:
            again, _ = self.replay(profile)
            if distance(map_outcome(outcome, float), map_outcome(again, float)) > tolerance:
                raise _unrepeatable(profile)


def checked_outcome(raw: object, profile: Profile[SupportsFloat], facilities: int, number: Converter[N]) -> Outcome[N]:
    """What a mechanism returned on this profile, as an outcome. Anything else is the mechanism's failure."""
    try:
        return read_outcome(raw, facilities, number)
    except Unreadable as problem:
        raise failure(f"The mechanism returned {problem}", profile) from None


def _unrepeatable(profile: Profile[Rational], what: str = "gave different answers") -> FunctionError:
    error = failure(f"The mechanism {what}", profile)
    error.args = (f"{error}\n{KEEPS_STATE}",)
    return error

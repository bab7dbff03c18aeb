"""A user's mechanism, run on any number type or replayed exactly."""

from __future__ import annotations  # Those of inner functions would be evaluated in every replay.

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import pairwise
from typing import SupportsFloat, cast, overload

from adversary._domains.outcome import Outcome, Place, distance, map_outcome, merged
from adversary._domains.profile import Profile, convert, numbers_of
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._limits import MANY_AGENTS
from adversary._numbers.exact import Exact, exact_value
from adversary._numbers.rationals import rational
from adversary._numbers.types import ONE, Converter, N, Number, Rational
from adversary._usercode import rounding
from adversary._usercode.allowed import AllowedOutcomes
from adversary._usercode.arithmetic import Arithmetic
from adversary._usercode.calls import call, failure
from adversary._usercode.confirm import exactly
from adversary._usercode.draws.generators import global_states
from adversary._usercode.errors import FunctionError
from adversary._usercode.function import UserFunction
from adversary._usercode.precision import agreement_tolerance
from adversary._usercode.returned import Unreadable, written

_KEEPS_STATE = (
    "It keeps state between calls, or draws random numbers. Let its answer depend on the profile alone.\n"
    "Return adversary.Lottery([(probability, outcome), ...]) instead of sampling."
)
_NEEDS_TOLERANCE = "This had to be computed on floats. If feasible tests an equality, write it with math.isclose."
_REPLAYS_KEPT = 3


@dataclass(frozen=True)
class Mechanism:
    function: Callable[..., object]  # of a profile
    allowed: AllowedOutcomes = field(default_factory=AllowedOutcomes)
    role: str = "mechanism"  # or "lemma"
    code: UserFunction = field(init=False, compare=False, repr=False)
    _returns_location: bool = field(init=False, compare=False, repr=False)  # any one number in [0, 1]

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", UserFunction(self.role, self.function, self.allowed.fixed))
        object.__setattr__(self, "_returns_location", self.allowed.is_plain and self.allowed.facilities == 1)

    @cached_property
    def _first_replays(self) -> list[tuple[Profile[Rational], Outcome[Rational]]]:
        """The first few profiles that were replayed, each with its outcome."""
        return []

    @overload
    def run(self, profile: Profile[float]) -> Outcome[float]: ...
    @overload
    def run(self, profile: Profile[SupportsFloat], number: Converter[N]) -> Outcome[N]: ...
    def run(self, profile: Profile[SupportsFloat], number: Converter[Number] = float) -> Outcome[Number]:
        """The outcome on a profile of floats, or of the type that `number` converts to. It must be allowed."""
        raw = call("mechanism", self.code.on_floats, profile) if number is float else self.code.call(profile)
        # The usual case comes first: the search spends its time here.
        if type(raw) is float and number is float and self._returns_location and 0.0 <= raw <= 1.0:
            return ((1.0, raw),)
        outcome = checked_outcome(raw, profile, self.allowed, number)
        if self.allowed.is_restricted:
            return self._if_allowed(cast("Profile[Number]", profile), outcome, number)
        return outcome

    def _if_allowed(self, profile: Profile[N], outcome: Outcome[N], number: Converter[N]) -> Outcome[N]:
        for probability, place in outcome:
            if self.allowed.allows(profile, place) or not probability:
                continue
            if number is not float:
                raise self._not_allowed(profile, place)
            exact, _ = self.replay(convert(profile, rational))  # Rounding may be to blame, so fractions decide.
            return map_outcome(exact, number)
        return outcome

    def _not_allowed(self, profile: Profile[SupportsFloat], place: Place[SupportsFloat]) -> FunctionError:
        return failure(f"The mechanism returned {written(place)}, {self.allowed.refusal},", profile)

    def run_unchecked(self, profile: Profile[SupportsFloat], number: Converter[N]) -> Outcome[N]:
        """Like `run`, but any element of the domain will do, whatever `feasible` and `candidates` say."""
        raw = self.code.call(profile)
        if type(raw) is Exact and self._returns_location:  # the usual case of a replay
            y = number(raw)
            if 0 <= y <= 1:
                return ((number(ONE), y),)
        return checked_outcome(raw, profile, self.allowed, number)

    def replay(self, profile: Profile[Rational]) -> tuple[Outcome[Rational], str | None]:
        """The outcome on a profile of rationals, and the reason if it took floats to get it."""

        def run(arithmetic: Arithmetic[N]) -> Outcome[Number]:
            converted = convert(profile, arithmetic.given)
            if arithmetic.number is float:
                return self.run_unchecked(converted, float)
            return self.run_unchecked(converted, exact_value)

        found, reason = exactly([self.code], run, movable=_beyond_unit_interval(profile))
        epsilon = 0.0 if reason is None else self.code.precision.epsilon
        outcome: Outcome[Rational]
        if reason is None:
            outcome = map_outcome(found, rational)
        else:
            outcome = rounding.unround(map_outcome(found, float), profile, epsilon, self.allowed)
        outcome = merged(outcome)
        if self.allowed.is_restricted:
            self._require_allowed(profile, outcome, epsilon)
        inexact = None if reason is None else f"the mechanism ran on floats, because {reason}"
        kept = self._first_replays
        if len(kept) < _REPLAYS_KEPT and all(profile != earlier for earlier, _ in kept):
            kept.append((profile, outcome))
        return outcome, inexact

    def _require_allowed(self, profile: Profile[Rational], outcome: Outcome[Rational], epsilon: float) -> None:
        for _, place in outcome:
            if not self.allowed.exactly_refuses(profile, place, epsilon):
                continue
            error = self._not_allowed(profile, place)
            if self.allowed.may_miss_equality(profile, place, epsilon):
                error.args = (f"{error}\n{_NEEDS_TOLERANCE}",)
            raise error

    def check_repeatable(self, profile: Profile[Rational], times: int) -> None:
        """Refuse a mechanism that keeps state or draws its own random numbers: a lucky run would refute nothing."""
        if len(profile.groups) > MANY_AGENTS:
            with suppress(FunctionError):  # A fault, or code that refuses floats: the exact runs tell which.
                return self._check_answers(profile, partial(self.run_unchecked, convert(profile, float), float), times)
        self._check_answers(profile, lambda: self.replay(profile)[0], times)

    def _check_answers(self, profile: Profile[Rational], answer: Callable[[], object], times: int) -> None:
        first = answer()
        self.check_earlier_answers(times)  # in between, since state may show only after another profile
        generator_states = [global_states()] if times > 1 else []  # They are slow to read.
        for _ in range(times):
            if answer() != first:
                raise unrepeatable(profile)
            if generator_states:
                generator_states.append(global_states())
        if generator_states and all(before != after for before, after in pairwise(generator_states)):
            raise unrepeatable(profile, did="drew random numbers inside a library, where they cannot be enumerated,")

    def check_earlier_answers(self, most: int) -> None:
        """Replay up to `most` of the first profiles again. A cache of floats may change an answer by rounding."""
        tolerance = agreement_tolerance(self.code.precision.epsilon)
        for profile, outcome in self._first_replays[:most]:
            again, _ = self.replay(profile)
            if distance(map_outcome(outcome, float), map_outcome(again, float)) > tolerance:
                raise unrepeatable(profile)


def checked_outcome(
    raw: object, profile: Profile[SupportsFloat], allowed: AllowedOutcomes, number: Converter[N]
) -> Outcome[N]:
    """What a mechanism returned on this profile, as an outcome in the domain. Anything else is its failure."""
    try:
        return allowed.read_outcome(raw, len(profile.groups), number)
    except Unreadable as problem:
        raise failure(f"The mechanism returned {problem}", profile) from None


def _beyond_unit_interval(profile: Profile[Rational]) -> Collection[Rational]:
    """The agents' numbers, in a model where they need not lie in [0, 1]."""
    if profile.space is UNIT_INTERVAL and not profile.attributes:
        return ()
    return set(numbers_of(profile)).difference(profile.parameters.values())


def unrepeatable(profile: Profile[N], who: str = "The mechanism", did: str = "gave different answers") -> FunctionError:
    """The error for code whose answer depends on more than the profile, with the remedy."""
    error = failure(f"{who} {did}", profile)
    error.args = (f"{error}\n{_KEEPS_STATE}",)
    return error

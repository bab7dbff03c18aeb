"""The outcomes that a model allows: those in its domain that pass its `feasible` and are among its `candidates`."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice
from random import Random
from typing import Any, SupportsFloat, cast

from adversary._domains.outcome import Outcome, Place, map_place
from adversary._domains.profile import Profile, convert, number_of
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import Element, is_label
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._domains.spaces.product import Product
from adversary._errors import InputError, brief
from adversary._limits import MAX_CANDIDATES
from adversary._numbers.exact import Exact
from adversary._numbers.rationals import rational
from adversary._numbers.traced import Traced, traced
from adversary._numbers.types import Converter, N, Rational, absolute
from adversary._usercode import returned
from adversary._usercode.arithmetic import Arithmetic, is_close
from adversary._usercode.calls import failure
from adversary._usercode.confirm import exactly
from adversary._usercode.function import UserFunction
from adversary._usercode.observed import observed
from adversary._usercode.precision import DOUBLE, agreement_tolerance
from adversary._usercode.steadiness import surely
from adversary._usercode.ties import epsilon_of

_JOGS = 64  # how many points around a rounded place are tried, to find one that is allowed


@dataclass(frozen=True)
class AllowedOutcomes:
    """Its methods take floats, `Exact` or `Traced` numbers. Those with `exact` in their name take rationals."""

    facilities: int = 1
    space: Domain = UNIT_INTERVAL
    outcome: Domain | None = None  # the model's own, in place of a point of the space for each facility
    feasible: UserFunction | None = None
    candidates: UserFunction | None = None
    fixed: frozenset[Rational] = frozenset()  # as in `UserFunction`
    doubted: tuple[Place[float], ...] = ()  # places that only rounding may have allowed; floats find them infeasible
    _domains: dict[int, Domain] = field(default_factory=dict, init=False, compare=False, repr=False)

    @cached_property
    def domain(self) -> Domain:
        """The domain of a place."""
        if self.outcome is not None:
            return self.outcome
        return self.space if self.facilities == 1 else Product((self.space,) * self.facilities)

    def domain_for(self, agents: int) -> Domain:
        """The domain of a place in a profile of this size."""
        if agents not in self._domains:
            self._domains[agents] = self.domain.for_agents(agents)
        return self._domains[agents]

    @property
    def functions(self) -> list[UserFunction]:
        return [function for function in (self.feasible, self.candidates) if function is not None]

    @cached_property
    def is_restricted(self) -> bool:
        """Whether some elements of the domain may not be allowed."""
        return bool(self.functions)

    @cached_property
    def is_plain(self) -> bool:
        """Whether each facility may be anywhere in [0, 1], and that is all there is to an outcome."""
        return self._is_in_unit_interval and not self.is_restricted

    @cached_property
    def _is_in_unit_interval(self) -> bool:
        return self.outcome is None and self.space == UNIT_INTERVAL

    def read_place(self, raw: object, agents: int, number: Converter[N]) -> Place[N]:
        """The element of the domain that a value stands for. Raises Unreadable if there is none."""
        if self._is_in_unit_interval:
            return returned.read_place(raw, self.facilities, number)
        return returned.read_element(raw, self.domain_for(agents), number)

    def read_outcome(self, raw: object, agents: int, number: Converter[N]) -> Outcome[N]:
        """Like `read_place`, for a place or a Lottery."""
        return returned.read_outcome(raw, lambda place: self.read_place(place, agents, number), number)

    def listed(self, profile: Profile[N], number: Converter[N]) -> list[Place[N]] | None:
        """The candidates that are feasible, or None if the model has no `candidates`."""
        if self.candidates is None:
            return None
        places = [place for place in self._candidates(profile, number) if self.is_feasible(profile, place)]
        if not places:
            error = failure("The model allows no outcome", profile)
            error.args = (f"{error}\nGive it a feasible candidate there, or rule out such profiles with valid=.",)
            raise error
        return places

    def _candidates(self, profile: Profile[N], number: Converter[N]) -> list[Place[N]]:
        assert self.candidates is not None
        given = self.candidates.call(profile, through=_as_list)
        if not isinstance(given, list):
            raise failure(f"The model's candidates returned {brief(given)}, which is no list of outcomes,", profile)
        if len(given) > MAX_CANDIDATES:
            raise InputError(f"The model has over {MAX_CANDIDATES:,} candidates. Describe them with feasible= instead.")
        try:
            return [self.read_place(raw, len(profile.groups), number) for raw in given]
        except returned.Unreadable as problem:
            raise failure(f"The model's candidates include {problem}", profile) from None

    def is_feasible(self, profile: Profile[N], place: Place[N]) -> bool:
        """What `feasible` alone says."""
        if self.doubted and type(number_of(profile)) is float and self._is_doubted(place):
            return False
        if self.feasible is None:
            return True
        observed.place = place
        try:
            answer = self.feasible.call(profile, place, through=_as_bool)
        finally:
            observed.place = None
        if answer is None:
            raise failure("The model's feasible returned None, which is neither true nor false,", profile)
        return bool(answer)

    def _is_doubted(self, place: Place[N]) -> bool:
        return any(is_close(other, place, agreement_tolerance(DOUBLE)) for other in self.doubted)

    def is_candidate(self, profile: Profile[N], place: Place[N]) -> bool:
        """What `candidates` alone says. Floats need only match up to rounding."""
        if self.candidates is None:
            return True
        like = number_of(profile)
        candidates = self._candidates(profile, _converter_to(like))
        if place in candidates:
            return True
        return type(like) is float and any(is_close(other, place, agreement_tolerance(DOUBLE)) for other in candidates)

    def allows(self, profile: Profile[N], place: Place[N]) -> bool:
        return self.is_candidate(profile, place) and self.is_feasible(profile, place)

    def exactly_allows(self, profile: Profile[Rational], place: Place[Rational]) -> bool:
        return self._is_exact_candidate(profile, place, 0) and self._exact_feasibility(profile, place)[0]

    def surely_allows(self, profile: Profile[Rational], place: Place[Rational]) -> tuple[bool, str | None]:
        """Whether the place is allowed, and not just by rounding; and why it took floats to tell, if it did."""
        if not self.is_restricted:
            return True, None
        tolerance = Rational(agreement_tolerance(epsilon_of(self.functions)))

        def run(arithmetic: Arithmetic[N]) -> bool:
            converted = convert(profile, arithmetic.given)
            sought = map_place(place, arithmetic.given)
            is_listed = self.candidates is None or self._gap_to_candidates(converted, sought, arithmetic) <= tolerance
            return is_listed and self.is_feasible(converted, sought)

        return surely(self.functions, run)

    def is_doubtful(self, profile: Profile[Rational], place: Place[Rational]) -> bool:
        """Whether floats decide that the place is allowed, and it is not even on the border of what surely is."""
        is_sure, why_floats = self.surely_allows(profile, place)
        if is_sure or not why_floats:
            return False
        agents = len(profile.groups)
        if self.candidates is not None or not self.domain_for(agents).dimension:
            return True
        nearby = self.around(map_place(place, float), agents, agreement_tolerance(epsilon_of(self.functions)))
        feasible = filter(partial(self.is_feasible, convert(profile, float)), nearby)
        return not any(self.surely_allows(profile, self.read_place(each, agents, rational))[0] for each in feasible)

    def exactly_refuses(self, profile: Profile[Rational], place: Place[Rational], epsilon: float = 0) -> bool:
        """Whether the place is surely not allowed. If it was computed on floats, `epsilon` is theirs.

        Where floats had a part, they may have moved it just across the border of what is allowed.
        """
        if not self._is_exact_candidate(profile, place, epsilon):
            return True
        is_feasible, why_floats = self._exact_feasibility(profile, place)
        if is_feasible or not (epsilon or why_floats):
            return not is_feasible
        nearby = self.around(map_place(place, float), len(profile.groups), agreement_tolerance(epsilon))
        return not any(map(partial(self.is_feasible, convert(profile, float)), nearby))

    def may_miss_equality(self, profile: Profile[Rational], place: Place[Rational], epsilon: float) -> bool:
        """Whether `feasible` refuses a place that is rounded, or refuses it on floats. Neither meets an equality."""
        is_feasible, why_floats = self._exact_feasibility(profile, place)
        return not is_feasible and bool(epsilon or why_floats)

    def _is_exact_candidate(self, profile: Profile[Rational], place: Place[Rational], epsilon: float) -> bool:
        """Floats check the gap to the nearest candidate. Whether that is 0, they could not tell."""
        if self.candidates is None:
            return True

        def run(arithmetic: Arithmetic[N]) -> Rational:
            given = arithmetic.given
            return self._gap_to_candidates(convert(profile, given), map_place(place, given), arithmetic)

        gap, why_floats = exactly([self.candidates], run)
        return float(gap) <= agreement_tolerance(epsilon) if epsilon or why_floats else gap == 0

    def _gap_to_candidates(self, profile: Profile[N], place: Place[N], arithmetic: Arithmetic[N]) -> Rational:
        gaps = [_gap(other, place) for other in self._candidates(profile, arithmetic.number)]
        return arithmetic.back(min(gaps, default=1))

    def _exact_feasibility(self, profile: Profile[Rational], place: Place[Rational]) -> tuple[bool, str | None]:
        if self.feasible is None:
            return True, None

        def run(arithmetic: Arithmetic[N]) -> bool:
            return self.is_feasible(convert(profile, arithmetic.given), map_place(place, arithmetic.given))

        return exactly([self.feasible], run)

    def around(self, place: Place[float], agents: int, reach: float) -> Iterator[Place[float]]:
        """The place, and then random elements of the domain within this reach of it."""
        rng = Random(0)

        def jogged(y: float) -> float:
            return y + reach * max(1, abs(y)) * rng.uniform(-1, 1)

        yield place
        for _ in range(_JOGS):
            with suppress(returned.Unreadable):
                yield self.read_place(map_place(place, jogged), agents, float)

    @property
    def refusal(self) -> str:
        """Why a place in the domain is not allowed, as a clause."""
        names = " and ".join(function.role.removeprefix("model's ") for function in self.functions)
        return f"which the model's {names} {'does' if names == 'feasible' else 'do'} not allow"


def _gap(one: Element[N], other: Element[N]) -> N | int:
    """0 for equal places, and little for those that differ by rounding."""
    if isinstance(one, tuple) and isinstance(other, tuple) and len(one) == len(other):
        gaps: list[N | int] = [_gap(a, b) for a, b in zip(one, other)]
        return cast(N, sum(gaps))
    if any(isinstance(part, tuple) or is_label(part) for part in (one, other)):
        return int(one != other)
    return absolute(cast(N, one) - cast(N, other))


def _as_list(profile: Profile[SupportsFloat], candidates: Callable[..., object]) -> object:
    """A generator runs users' code as it is read, so it is read within the call."""
    given = candidates(profile)
    return list(islice(given, MAX_CANDIDATES + 1)) if isinstance(given, Iterable) else given


def _as_bool(profile: Profile[SupportsFloat], feasible: Callable[..., object], place: object) -> bool | None:
    answer = feasible(profile, place)
    return None if answer is None else bool(answer)


def _converter_to(like: N) -> Converter[N]:
    converter: Converter[Any] = float  # The types cannot follow the test for each kind.
    if isinstance(like, Traced):
        converter = partial(traced, like.tape)
    elif isinstance(like, Exact):
        converter = Exact
    return converter

"""Judging an outcome against the optimum, as a ratio or a gap."""

import copy
from functools import cached_property
from typing import Any, Generic, NamedTuple, Self, overload

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.outcome import Outcome, Place, map_place
from adversary._domains.profile import Profile, convert, number_of
from adversary._domains.spaces.element import element_text
from adversary._errors import InputError
from adversary._models.objectives import Objective
from adversary._models.optimum.finder import OptimumFinder
from adversary._models.traits import OptimumSolver
from adversary._models.valuation import Valuation
from adversary._numbers.exact import Exact
from adversary._numbers.infinity import difference, is_infinite
from adversary._numbers.rationals import rational
from adversary._numbers.types import INFINITY, ONE, ZERO, Converter, Infinity, N, Score
from adversary._usercode.calls import failure
from adversary._usercode.precision import DOUBLE
from adversary._usercode.returned import Unreadable

ROUNDING = 1e-12

IF_OPTIMUM_IS_BEATEN = (
    "If some outcomes are not allowed, say so with feasible= or candidates=. Otherwise correct optimum=, or remove it."
)


class Judgement(NamedTuple, Generic[N]):
    value: N | Infinity  # the objective at the mechanism's outcome
    optimum: N | Infinity  # the objective at `best_place`
    best_place: Place[N]
    is_optimal: bool  # False if `best_place` is only the best that we found


class Judge(Valuation):
    """The half of a `Setting` that computes in the profile's own kind of number."""

    defers = False  # whether the model's own `optimum` stands even where we find a better outcome

    @property
    def has_users_optimum(self) -> bool:
        return self.model.optimum is not None and not self.traits.exact_optimum

    def deferring(self, defers: bool = True) -> Self:
        """The setting for a verdict. An outcome that beats a user's `optimum` may be one that they meant to forbid."""
        if not self.has_users_optimum:
            return self
        setting = copy.copy(self)
        object.__setattr__(setting, "defers", defers)
        return setting

    @cached_property
    def solver(self) -> OptimumSolver | None:
        """The model's own solver for this objective, if it has one."""
        aggregate = self.objective.traits.aggregate
        if aggregate is None or self.facilities > 1:
            return None
        return self.traits.solvers.get(aggregate)

    @property
    def searches_optimum(self) -> bool:
        """Whether a thorough judgement may find a better comparison than a quick one."""
        return self.solver is None

    def judge(self, profile: Profile[N], outcome: Outcome[N], thorough: bool = False) -> Judgement[N]:
        """The outcome's value beside the optimum. Unless it is thorough, it may settle for a good comparison."""
        drawn = [place for _, place in outcome]
        finder = OptimumFinder(self, profile, drawn)
        given = None
        try:
            given = self.given_optimum(profile)
            if given is None or (thorough and self.has_users_optimum and not self.defers):
                finder.run(thorough)
        except OutOfTime:
            _cutoff.check()  # If only the search for the optimum has to end, the best outcome so far will do.
            return self._against_best(profile, outcome, [*([] if given is None else [given]), *finder.found, drawn[0]])
        if given is None and finder.least is not None:
            [best] = finder.found
            return Judgement(self.value(profile, outcome), finder.least * self.sense, best, finder.is_complete)
        if given is None:
            return self.compare(profile, outcome, drawn[0])
        found = self._against_best(profile, outcome, [given, *finder.found])
        return found._replace(is_optimal=found.best_place is given or finder.is_complete)

    def compare(self, profile: Profile[N], outcome: Outcome[N], place: Place[N]) -> Judgement[N]:
        """A judgement against this place, which must be allowed. It takes no search, and only understates a ratio."""
        return Judgement(self.value(profile, outcome), self.value_at(profile, place), place, False)

    def _against_best(self, profile: Profile[N], outcome: Outcome[N], places: list[Place[N]]) -> Judgement[N]:
        """A judgement against the first of the best places. A later one must be better by more than rounding."""
        first, *others = places
        best = self.compare(profile, outcome, first)
        for place in others:
            value = self.value_at(profile, place)
            lead = difference(best.optimum, value, value * 0) * self.sense
            if lead > 0 and not (type(lead) is float and lead < ROUNDING):
                best = Judgement(best.value, value, place, False)
        return best

    def given_optimum(self, profile: Profile[N]) -> Place[N] | None:
        """What the model's own `optimum` says, if anything."""
        if self.model.optimum is None:
            return None
        objective = self.objective
        function = self.functions["objective"]
        if not function.is_builtin:
            objective = Objective(objective, function.version(number_of(profile)), self.facilities)
        raw = self.functions["model's optimum"].call(profile, objective)
        if raw is None:
            return None
        number: Converter[Any] = Exact if type(number_of(profile)) is Exact else float  # N is one of these two.
        try:
            place: Place[N] = self.allowed.read_place(raw, len(profile.groups), number)
        except Unreadable as problem:
            raise failure(f"The model's optimum returned {problem}", profile) from None
        allowed = self.allowed
        if not allowed.is_restricted or allowed.allows(profile, place):
            return place
        if number is float and not allowed.exactly_refuses(
            convert(profile, rational), map_place(place, rational), DOUBLE
        ):
            return place  # Only rounding has put it outside.
        raise failure(f"The model's optimum returned {element_text(place)}, {allowed.refusal},", profile)

    @overload
    def gap(self, value: Score, other: Score) -> Score: ...
    @overload
    def gap(self, value: float, other: float) -> float | Score: ...
    def gap(self, value: N | Infinity, other: N | Infinity) -> N | float | Score:
        """By how much the value is worse than the other. Between two infinite ones there is no gap."""
        top, bottom = (value, other) if self.sense > 0 else (other, value)
        return difference(top, bottom, ZERO)

    @overload
    def ratio(self, value: Score, optimum: Score) -> Score: ...
    @overload
    def ratio(self, value: float, optimum: float) -> float | Score: ...
    def ratio(self, value: N | Infinity, optimum: N | Infinity) -> N | float | Score:
        """The approximation ratio, at least 1 for a sure outcome. 0/0 and ∞/∞ are 1, and positive/0 is infinite."""
        if value < 0 or optimum < 0:
            raise InputError(
                f"The objective can be negative ({min(value, optimum)}), so a ratio means nothing. Use --measure gap."
            )
        top, bottom = (value, optimum) if self.sense > 0 else (optimum, value)
        if is_infinite(bottom):
            return ONE if is_infinite(top) else ZERO
        if is_infinite(top):
            return INFINITY
        if bottom:
            return top / bottom
        return INFINITY if top else ONE

"""A model with an objective: everything that it takes to judge an outcome against the optimum."""

from __future__ import annotations  # Those of inner functions would be evaluated in every replay.

import copy
import dataclasses
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, Generic, NamedTuple, Self, TypeVar, overload

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.outcome import Outcome, Place, map_outcome, map_place
from adversary._domains.profile import Profile, convert, number_of
from adversary._domains.spaces.element import element_text
from adversary._errors import InputError
from adversary._limits import MANY_AGENTS
from adversary._models.model import Model
from adversary._models.objectives import Objective
from adversary._models.optimum.finder import OptimumFinder
from adversary._models.runs import FEW_AGENTS
from adversary._models.traits import OptimumSolver
from adversary._models.valuation import Valuation
from adversary._numbers.exact import Exact
from adversary._numbers.infinity import difference, is_infinite, or_infinite
from adversary._numbers.rationals import rational
from adversary._numbers.types import INFINITY, ONE, ZERO, Converter, Infinity, N, Rational, Score, total
from adversary._usercode.arithmetic import Arithmetic, Run, is_close
from adversary._usercode.calls import failure
from adversary._usercode.confirm import ENOUGH_CONFIRMATIONS, exactly
from adversary._usercode.precision import DOUBLE, agreement_tolerance
from adversary._usercode.returned import Unreadable
from adversary._usercode.rounding import unround
from adversary._usercode.steadiness import surely
from adversary._usercode.ties import epsilon_of

T = TypeVar("T")

_ROUNDING = 1e-12
_MOST_DOUBTED = 8  # places in one profile that are set aside, one after the other, because rounding may allow them

IF_OPTIMUM_IS_BEATEN = (
    "If some outcomes are not allowed, say so with feasible= or candidates=. Otherwise correct optimum=, or remove it."
)


class Judgement(NamedTuple, Generic[N]):
    value: N | Infinity  # the objective at the mechanism's outcome
    optimum: N | Infinity  # the objective at `best_place`
    best_place: Place[N]
    is_optimal: bool  # False if `best_place` is only the best that we found


class Setting(Valuation):
    """The methods named `exact_…` take and give rationals, and say why if the model had to run on floats."""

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
            if lead > 0 and not (type(lead) is float and lead < _ROUNDING):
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
        nearby = self.allowed.around(map_place(found.best_place, float), agents, _ROUNDING / 10)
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


def _explained(answer: T, reason: str | None) -> tuple[T, str | None]:
    return answer, None if reason is None else f"the model ran on floats, because {reason}"


class FormulaSetting(Setting):
    """One facility, in a model that has a formula for all costs at once."""

    def values(self, profile: Profile[N], place: Place[N]) -> list[N]:
        if len(profile.groups) > FEW_AGENTS and type(number_of(profile)) is Exact:
            return super().values(profile, place)
        formula = self.model.traits.all_costs
        assert formula is not None and not isinstance(place, tuple)
        return formula(profile, place)


class SolvedSetting(FormulaSetting):
    """The model also has a solver for the objective. No user's code runs, so it takes bare rationals too."""

    def judge(self, profile: Profile[N], outcome: Outcome[N], thorough: bool = False) -> Judgement[N]:
        solve: Callable[..., tuple[N, N, list[N]]] | None = self.solver  # With one facility, each place is a location.
        assert solve is not None
        if len(outcome) == 1:
            best, optimum, (value,) = solve(profile, (outcome[0][1],))
        elif self.ex_ante:
            best, optimum, _ = solve(profile, ())
            value = self.value(profile, outcome)
        else:
            best, optimum, values = solve(profile, [y for _, y in outcome])
            value = total([probability * at_y for (probability, _), at_y in zip(outcome, values)])
        return Judgement(value, optimum, best, True)

    def exact_judgement(
        self, profile: Profile[Rational], outcome: Outcome[Rational], thorough: bool
    ) -> tuple[Judgement[Rational], str | None]:
        return self.judge(profile, outcome), None

    def exact_values(
        self, profile: Profile[Rational], outcome: Outcome[Rational], agents: Sequence[int] | None = None
    ) -> tuple[list[Score], str | None]:
        formula = self.traits.all_costs_at_place
        if formula is None or agents is not None or len(outcome) > 1:
            return super().exact_values(profile, outcome, agents)
        return list(formula(profile, outcome[0][1])), None


def make_setting(model: Model, objective: Objective, ex_ante: bool = False) -> Setting:
    """The quickest kind of setting that the model's traits allow."""
    if model.traits.all_costs is None or objective.facilities > 1:
        return Setting(model, objective, ex_ante)
    if objective.traits.aggregate in model.traits.solvers:
        return SolvedSetting(model, objective, ex_ante)
    return FormulaSetting(model, objective, ex_ante)

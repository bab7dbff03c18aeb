"""A model with an objective: everything that it takes to judge an outcome against the optimum."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar, overload

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.outcome import Outcome, Place, coordinates, map_outcome, map_place
from adversary._domains.profile import Profile, convert, number_of
from adversary._errors import InputError
from adversary._models.minimise import minimise
from adversary._models.model import Model, require_supported
from adversary._models.objectives import Objective
from adversary._models.runs import FEW_AGENTS
from adversary._models.traits import OptimumSolver
from adversary._models.valuation import Valuation
from adversary._numbers.exact import Exact
from adversary._numbers.infinity import difference, is_infinite, or_infinite
from adversary._numbers.types import INFINITY, ONE, ZERO, Converter, Infinity, N, Rational, Score, total
from adversary._usercode.arithmetic import Arithmetic, Run
from adversary._usercode.calls import failure
from adversary._usercode.confirm import exactly
from adversary._usercode.returned import Unreadable

T = TypeVar("T")


class Judgement(NamedTuple, Generic[N]):
    value: N | Infinity  # the objective at the mechanism's outcome
    optimum: N | Infinity  # the objective at `best_place`
    best_place: Place[N]
    is_optimal: bool  # False if `best_place` is only the best that we found


class Setting(Valuation):
    """The methods named `exact_…` take and give rationals, and say why if the model had to run on floats."""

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
        if not self.allowed.is_plain:
            require_supported(self.model, "The search for the optimum", supported=("attributes",))
        number: Converter[Any] = Exact if type(number_of(profile)) is Exact else float  # N is one of these two.
        tried: list[tuple[N, Place[N]]] = []
        try:
            given: Place[N] | None = self._given_optimum(profile, number)
            places = [] if given is None else [given]
            if given is None or (thorough and not self.traits.exact_optimum):
                places += self._search(profile, outcome, thorough, number(1), tried)
        except OutOfTime:
            _cutoff.check()  # If only the search for the optimum has to end, the best outcome so far will do.
            return self._best_so_far(profile, outcome, tried)
        values = [self.value_at(profile, place) for place in places]
        best = values.index(min(values) if self.sense > 0 else max(values))
        first_is_best = best == 0 or (number is float and abs(float(values[0] - values[best])) < 1e-12)
        is_optimal = given is not None and first_is_best
        return Judgement(self.value(profile, outcome), values[best], places[best], is_optimal)

    def _search(
        self, profile: Profile[N], outcome: Outcome[N], thorough: bool, one: N, tried: list[tuple[N, Place[N]]]
    ) -> list[Place[N]]:
        """Places that may be optimal. Each place that is tried is added to `tried`, after its loss."""
        sense = self.sense

        def loss(place: Place[N]) -> N:
            _cutoff.check_optimum()
            value = self.value_at(profile, place) * sense
            tried.append((value, place))
            return value

        _cutoff.check_optimum()
        kinks = [*profile.locations, *(x for x in profile.parameters.values() if 0 < x < 1)]
        quick = minimise(loss, self.facilities, one, kinks, thorough=False)
        if not thorough:
            return [quick]
        drawn = [place for _, place in outcome]
        kinks += [y for place in drawn for y in coordinates(place)]
        # On top of the quick search, so that it never does worse.
        return [quick, minimise(loss, self.facilities, one, kinks, thorough=True), *drawn]

    def _best_so_far(self, profile: Profile[N], outcome: Outcome[N], tried: list[tuple[N, Place[N]]]) -> Judgement[N]:
        """A judgement against the best of the places tried and the first that the mechanism draws."""
        value = self.value(profile, outcome)
        drawn = outcome[0][1]
        at_drawn = value if len(outcome) == 1 else self.value_at(profile, drawn)
        loss, place = min([(at_drawn * self.sense, drawn), *tried])
        return Judgement(value, loss * self.sense, place, False)

    def _given_optimum(self, profile: Profile[N], number: Converter[N]) -> Place[N] | None:
        """What the model's own `optimum` says, if anything."""
        if self.model.optimum is None:
            return None
        objective = self.objective
        function = self.functions["objective"]
        if not function.is_builtin:
            objective = Objective(objective, function.version(number_of(profile)), self.facilities)
        raw = self.functions["model's optimum"].call(profile, objective)
        try:
            return None if raw is None else self.allowed.read_place(raw, len(profile.groups), number)
        except Unreadable as problem:
            raise failure(f"The model's optimum returned {problem}", profile) from None

    def exact_judgement(
        self, profile: Profile[Rational], outcome: Outcome[Rational], thorough: bool
    ) -> tuple[Judgement[Rational], str | None]:
        def run(arithmetic: Arithmetic[N]) -> Judgement[Rational]:
            given, _, back = arithmetic
            found = self.judge(convert(profile, given), map_outcome(outcome, given), thorough)
            best_place: Place[Rational] = map_place(found.best_place, back)
            value, optimum = or_infinite(back, found.value), or_infinite(back, found.optimum)
            return Judgement(value, optimum, best_place, found.is_optimal)

        def short_check(found: Judgement[Rational]) -> tuple[Run[object], object]:
            """Only the two values need checking: how the best place was found does not matter."""
            return self._both_values(profile, outcome, found.best_place), (found.value, found.optimum)

        return _explained(*exactly([*self.functions.values()], run, short_check))

    def exact_comparison(
        self, profile: Profile[Rational], outcome: Outcome[Rational], place: Place[Rational]
    ) -> tuple[Judgement[Rational], str | None]:
        """A judgement against this place, with no search for a better one."""
        (value, at_place), reason = exactly([*self.functions.values()], self._both_values(profile, outcome, place))
        return _explained(Judgement(value, at_place, place, False), reason)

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

        return _explained(*exactly([self.functions["cost" if self.model.cost else "utility"]], run))

    def exact_validity(self, profile: Profile[Rational]) -> bool:
        if self.model.valid is None:
            return True

        def run(arithmetic: Arithmetic[N]) -> bool:
            return self.is_valid(convert(profile, arithmetic.given))

        is_valid, _ = exactly([self.functions["model's valid"]], run)
        return is_valid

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


def make_setting(model: Model, objective: Objective, ex_ante: bool = False) -> Setting:
    """The quickest kind of setting that the model's traits allow."""
    if model.traits.all_costs is None or objective.facilities > 1:
        return Setting(model, objective, ex_ante)
    if objective.traits.aggregate in model.traits.solvers:
        return SolvedSetting(model, objective, ex_ante)
    return FormulaSetting(model, objective, ex_ante)

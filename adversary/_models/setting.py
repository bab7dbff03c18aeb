"""A model with an objective: everything that it takes to judge an outcome."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, repeat
from typing import NamedTuple

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.outcome import Outcome, Place, coordinates, map_outcome, map_place
from adversary._domains.profile import Profile, convert
from adversary._errors import InputError, brief
from adversary._models import congested
from adversary._models.builtin import FEW_AGENTS, MODELS, exact_congested_costs, runs_alike
from adversary._models.minimise import minimise
from adversary._models.model import Model
from adversary._models.objectives import Objective
from adversary._numbers.exact import Exact, exact_value, lift
from adversary._numbers.rationals import is_finite_number, rational
from adversary._numbers.types import ONE, Number, Rational
from adversary._usercode.calls import call, exactly, failure
from adversary._usercode.inspection import Habits, Inspection
from adversary._usercode.returned import Unreadable, read_place


class Judgement(NamedTuple):
    value: Number  # the objective at the mechanism's outcome
    optimum: Number  # the objective at `best_place`
    best_place: Place
    is_optimal: bool  # False if `best_place` is only the best that we found


@dataclass(frozen=True)
class Setting:
    """Its methods take any number type, except those named `exact_…`, which take and give rationals."""

    model: Model
    objective: Objective
    ex_ante: bool = False  # score a lottery by the objective of the expectations
    trusted: bool = False  # the model's own optimum is ours and tested, so it needs no second opinion

    @property
    def facilities(self) -> int:
        return self.objective.facilities

    @property
    def sense(self) -> int:
        """1 for costs and -1 for utilities: times this, less is better."""
        return 1 if self.model.utility is None else -1

    @cached_property
    def habits(self) -> Habits:
        model = self.model
        functions = model.cost, model.utility, model.valid, model.optimum, self.objective.function
        return Inspection(filter(None, functions)).habits

    @property
    def searches_optimum(self) -> bool:
        """Whether a thorough judgement may find a better comparison than a quick one."""
        return True

    def is_valid(self, profile: Profile) -> bool:
        return self.model.valid is None or bool(call("model's valid", self.model.valid, profile))

    def agent_value(self, profile: Profile, agent: int, outcome: Outcome) -> Number:
        """One agent's expected cost or utility."""
        return _expectation(outcome, lambda place: self._values_of((agent,), profile, place)[0])

    def values(self, profile: Profile, place: Place) -> list[Number]:
        """Every agent's cost or utility."""
        if len(profile.groups) <= FEW_AGENTS:
            return self._values_of(range(len(profile.groups)), profile, place)
        if not self.trusted:
            return self._values_of(_in_time(range(len(profile.groups))), profile, place)
        if self.model is MODELS["congested"] and type(profile.locations[0]) is Exact:
            return exact_congested_costs(profile, place)
        runs = runs_alike(profile)  # Our own models do not tell such agents apart.
        shared = self._values_of(_in_time(agent for agent, _ in runs), profile, place)
        return list(chain.from_iterable(repeat(value, count) for value, (_, count) in zip(shared, runs)))

    def _values_of(self, agents: Iterable[int], profile: Profile, place: Place) -> list[Number]:
        role, function = ("cost", self.model.cost) if self.model.cost else ("utility", self.model.utility)
        values = call(role, _for_each, profile, function, agents, place)
        if type(profile.locations[0]) is float:
            return [x if type(x) is float and x - x == 0 else _checked(role, x, profile) for x in values]
        return [_checked(role, x, profile) for x in values]

    def expected_values(self, profile: Profile, outcome: Outcome) -> list[Number]:
        if len(outcome) == 1:
            return self.values(profile, outcome[0][1])
        draws = [[probability * value for value in self.values(profile, place)] for probability, place in outcome]
        return [sum(column) for column in zip(*draws)]

    def _combine(self, profile: Profile, values: list[Number]) -> Number:
        return _checked("objective", call("objective", self.objective.function, profile, values), profile)

    def value_at(self, profile: Profile, place: Place) -> Number:
        return self._combine(profile, self.values(profile, place))

    def value(self, profile: Profile, outcome: Outcome) -> Number:
        if self.ex_ante:
            return self._combine(profile, self.expected_values(profile, outcome))
        return _expectation(outcome, lambda place: self.value_at(profile, place))

    def judge(self, profile: Profile, outcome: Outcome, thorough: bool = False) -> Judgement:
        """On floats or `Exact` numbers. A quick judgement may settle for a good comparison."""
        number: Callable[[Number], Number] = Exact if type(profile.locations[0]) is Exact else float
        losses: list[tuple[Number, Place]] = []
        try:
            given = self._given_optimum(profile, number)
            places = [] if given is None else [given]
            if given is None or (thorough and not self.trusted):
                places += self._search(profile, outcome, thorough, number(1), losses)
        except OutOfTime:
            _cutoff.check()  # If only the search for the optimum has to end, the best outcome so far will do.
            return self._best_so_far(profile, outcome, losses)
        values = [self.value_at(profile, place) for place in places]
        best = values.index(min(values) if self.sense > 0 else max(values))
        is_optimal = given is not None and (best == 0 or (number is float and abs(values[0] - values[best]) < 1e-12))
        return Judgement(self.value(profile, outcome), values[best], places[best], is_optimal)

    def _search(
        self, profile: Profile, outcome: Outcome, thorough: bool, one: Number, losses: list[tuple[Number, Place]]
    ) -> list[Place]:
        """Places that may be optimal. Each place that is tried is added to `losses`."""
        sense = self.sense

        def loss(place: Place) -> Number:
            _cutoff.check_optimum()
            value = self.value_at(profile, place) * sense
            losses.append((value, place))
            return value

        _cutoff.check_optimum()
        marks = [*profile.locations, *(x for x in profile.parameters.values() if 0 < x < 1)]
        quick = minimise(loss, self.facilities, one, marks, thorough=False)
        if not thorough:
            return [quick]
        drawn = [place for _, place in outcome]
        marks += [y for place in drawn for y in coordinates(place)]
        # On top of the quick search, so that it never does worse.
        return [quick, minimise(loss, self.facilities, one, marks, thorough=True), *drawn]

    def _best_so_far(self, profile: Profile, outcome: Outcome, losses: list[tuple[Number, Place]]) -> Judgement:
        value, drawn = self.value(profile, outcome), outcome[0][1]
        at_drawn = value if len(outcome) == 1 else self.value_at(profile, drawn)
        loss, place = min([(at_drawn * self.sense, drawn), *losses])
        return Judgement(value, loss * self.sense, place, False)

    def _given_optimum(self, profile: Profile, number: Callable[[Number], Number]) -> Place | None:
        raw = self.model.optimum and call("model's optimum", self.model.optimum, profile, self.objective)
        try:
            return None if raw is None else read_place(raw, self.facilities, number)
        except Unreadable as problem:
            raise failure(f"The model's optimum returned {problem}", profile) from None

    def exact_judgement(self, profile: Profile, outcome: Outcome, thorough: bool) -> tuple[Judgement, str | None]:
        def run(number: Callable[[Number], Number], back: Callable[[Number], Rational]) -> Judgement:
            value, optimum, place, is_optimal = self.judge(
                convert(profile, number), map_outcome(outcome, number), thorough
            )
            return Judgement(back(value), back(optimum), map_place(place, back), is_optimal)

        return _explained(exactly(lambda: run(lift, exact_value), lambda: run(float, rational), self.habits))

    def exact_comparison(self, profile: Profile, outcome: Outcome, place: Place) -> tuple[Judgement, str | None]:
        """A judgement against this place, with no search for a better one."""

        def run(number: Callable[[Number], Number], back: Callable[[Number], Rational]) -> Judgement:
            where = convert(profile, number)
            value = self.value(where, map_outcome(outcome, number))
            return Judgement(back(value), back(self.value_at(where, map_place(place, number))), place, False)

        return _explained(exactly(lambda: run(lift, exact_value), lambda: run(float, rational), self.habits))

    def exact_values(
        self, profile: Profile, outcome: Outcome, agents: tuple[int, ...] | None = None
    ) -> tuple[list[Rational], str | None]:
        """The expected cost or utility of these agents, or of all."""

        def run(number: Callable[[Number], Number], back: Callable[[Number], Rational]) -> list[Rational]:
            where, drawn = convert(profile, number), map_outcome(outcome, number)
            if agents is None:
                return list(map(back, self.expected_values(where, drawn)))
            return [back(self.agent_value(where, agent, drawn)) for agent in agents]

        return _explained(exactly(lambda: run(lift, exact_value), lambda: run(float, rational), self.habits))

    def exact_validity(self, profile: Profile) -> bool:
        if self.model.valid is None:
            return True
        on_exact, on_floats = (partial(self.is_valid, convert(profile, number)) for number in (lift, float))
        return exactly(on_exact, on_floats, self.habits)[0]

    def gap(self, value: Number, optimum: Number) -> Number:
        return (value - optimum) * self.sense

    def ratio(self, value: Number, optimum: Number) -> Number:
        """At least 1 for a sure outcome. 0/0 is 1, and positive/0 is infinite."""
        if value < 0 or optimum < 0:
            raise InputError(
                f"The objective can be negative ({min(value, optimum)}), so a ratio means nothing. Use --measure gap."
            )
        top, bottom = (value, optimum) if self.sense > 0 else (optimum, value)
        return top / bottom if bottom else math.inf if top else ONE


class CongestedSetting(Setting):
    """The congested model with one facility, by the formulas that serve all agents at once."""

    def values(self, profile: Profile, place: Place) -> list[Number]:
        if len(profile.groups) > FEW_AGENTS and type(profile.locations[0]) is Exact:
            return exact_congested_costs(profile, place)
        return congested.costs(profile, place)


class SolvedCongestedSetting(CongestedSetting):
    """The congested model under an objective whose optimum we know. No user's code runs, so mpq goes straight in."""

    @property
    def searches_optimum(self) -> bool:
        return False

    def judge(self, profile: Profile, outcome: Outcome, thorough: bool = False) -> Judgement:
        cost, solve = _SOLVED[self.objective]
        groups = congested.crowds(profile)
        best = solve(groups)
        if len(outcome) == 1:
            value = cost(groups, outcome[0][1])
        else:
            value = self.value(profile, outcome) if self.ex_ante else _expectation(outcome, lambda y: cost(groups, y))
        return Judgement(value, cost(groups, best), best, True)

    def exact_judgement(self, profile: Profile, outcome: Outcome, thorough: bool) -> tuple[Judgement, str | None]:
        return self.judge(profile, outcome), None


_SOLVED = {
    "social": (congested.social_cost, congested.social_optimum),
    "max": (congested.max_cost, congested.max_optimum),
}


def make_setting(model: Model, objective: Objective, ex_ante: bool = False) -> Setting:
    kind = Setting
    if model is MODELS["congested"] and objective.facilities == 1:
        kind = SolvedCongestedSetting if objective in _SOLVED else CongestedSetting
    return kind(model, objective, ex_ante, trusted=model in MODELS.values())


def _for_each(profile: Profile, function: Callable[..., Number], agents: Iterable[int], place: Place) -> list[Number]:
    return [function(profile, agent, place) for agent in agents]


def _in_time(agents: Iterable[int]) -> Iterator[int]:
    for count, agent in enumerate(agents):
        if not count % 8:
            _cutoff.check()
        yield agent


def _expectation(outcome: Outcome, value: Callable[[Place], Number]) -> Number:
    if len(outcome) == 1:
        return value(outcome[0][1])
    return sum([probability * value(place) for probability, place in outcome])


def _checked(role: str, value: Number, profile: Profile) -> Number:
    like = profile.locations[0]
    if type(value) is type(like) and (type(value) is not float or value - value == 0):
        return value
    if isinstance(value, bool) or is_finite_number(value):
        return float(value) if isinstance(like, float) else like * 0 + value  # a constant joins the run's number type
    raise failure(f"The {role} returned {brief(value)}, which is not a finite number,", profile)


def _explained(answer: tuple[Number, str | None]) -> tuple[Number, str | None]:
    value, reason = answer
    return value, reason and f"the model ran on floats, because {reason}"

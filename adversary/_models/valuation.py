"""What an outcome is worth: to each agent under a model, and to all of them under an objective."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, TypeAlias, cast

from adversary import _cutoff
from adversary._domains.outcome import Outcome, Place
from adversary._domains.profile import Profile, number_of
from adversary._errors import brief
from adversary._models.model import Model
from adversary._models.objectives import Objective
from adversary._models.runs import FEW_AGENTS, Run, runs_alike
from adversary._models.traits import Parts, Traits
from adversary._numbers.exact import Exact
from adversary._numbers.infinity import is_infinite, weighted
from adversary._numbers.rationals import is_finite_number, rational
from adversary._numbers.types import N, total
from adversary._usercode.allowed import AllowedOutcomes
from adversary._usercode.calls import call, failure
from adversary._usercode.function import UserFunction

# For a place, the numbers of which the largest is its loss: the objective, times -1 if that is to be maximised.
Losses: TypeAlias = Callable[[Place[N]], Sequence[N]]


@dataclass(frozen=True)
class Valuation:
    """Its methods call users' code, so they take floats, `Exact` or `Traced` numbers, and no bare rationals.

    A value that they return may also be `math.inf`: see `_numbers/infinity.py`.
    """

    model: Model
    objective: Objective
    ex_ante: bool = False  # score a lottery by the objective of the expectations
    functions: dict[str, UserFunction] = field(init=False, compare=False, repr=False)  # each by its role
    allowed: AllowedOutcomes = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        model = self.model
        given = {
            "cost": model.cost,
            "utility": model.utility,
            "objective": self.objective.function,
            "model's valid": model.valid,
            "model's optimum": model.optimum,
            "model's feasible": model.feasible,
            "model's candidates": model.candidates,
        }
        domains = model.space, model.outcome_domain or model.space, *model.attributes.values()
        fixed = frozenset(rational(x) for domain in domains for x in domain.listed_numbers)
        functions = {role: UserFunction(role, code, fixed) for role, code in given.items() if code is not None}
        object.__setattr__(self, "functions", functions)
        restrictions = functions.get("model's feasible"), functions.get("model's candidates")
        allowed = AllowedOutcomes(self.facilities, model.space, model.outcome_domain, *restrictions, fixed)
        object.__setattr__(self, "allowed", allowed)

    @property
    def traits(self) -> Traits:
        """The model's. The objective has its own."""
        return self.model.traits

    @property
    def facilities(self) -> int:
        return self.objective.facilities

    @cached_property
    def is_per_agent(self) -> bool:
        """Whether an outcome has a part for each agent, so that agents who are alike may fare differently."""
        return self.allowed.domain_for(1) != self.allowed.domain_for(2)

    @cached_property
    def sense(self) -> int:
        """1 for costs and -1 for utilities: times this, less is better."""
        return 1 if self.model.utility is None else -1

    @cached_property
    def worst_of(self) -> Parts | None:
        """The parts of which the objective is the worst, if it has any: the largest cost, or the smallest utility."""
        return self.objective.traits.max_of if self.sense > 0 else self.objective.traits.min_of

    def is_valid(self, profile: Profile[N]) -> bool:
        return self.model.valid is None or bool(self.functions["model's valid"].call(profile))

    def agent_value(self, profile: Profile[N], agent: int, outcome: Outcome[N]) -> N:
        """One agent's expected cost or utility."""
        return _expectation(outcome, lambda place: self._values_of((agent,), profile, place)[0])

    def gain(self, profile: Profile[N], agent: int, before: Outcome[N], after: Outcome[N]) -> N:
        """How much the agent prefers the second outcome. If a value is infinite only the sign counts: 1, 0 or -1.

        But on floats, which rank the lies in a search, an infinite gain is `math.inf`.
        """
        old = self.agent_value(profile, agent, before)
        new = self.agent_value(profile, agent, after)
        if is_infinite(old) or is_infinite(new):
            sign = (is_infinite(old) - is_infinite(new)) * self.sense
            return _checked("cost", math.inf if sign > 0 and type(number_of(profile)) is float else sign, profile)
        return (old - new) * self.sense

    def values(self, profile: Profile[N], place: Place[N]) -> list[N]:
        """Every agent's cost or utility."""
        agents = range(len(profile.groups))
        if len(agents) <= FEW_AGENTS:
            return self._values_of(agents, profile, place)
        traits = self.model.traits
        if traits.all_costs_at_place and type(number_of(profile)) is Exact:
            return traits.all_costs_at_place(profile, place)
        if not traits.anonymous or self.is_per_agent:
            return self._values_of(_until_cutoff(agents), profile, place)
        runs = runs_alike(profile)
        return _for_all(runs, self._values_of(_until_cutoff(first for first, _ in runs), profile, place))

    def losses_in(self, profile: Profile[N], runs: list[Run] | None = None) -> Losses[N]:
        """The function that a search for the optimum calls. With `runs`, the first agent of each stands for all."""
        values_at = self._quick_values(profile, runs)
        aggregate = self.objective.traits.aggregate
        parts_of = self.worst_of

        def parts_at(place: Place[N]) -> Sequence[N]:
            values = values_at(place) if runs is None else _for_all(runs, values_at(place))
            if aggregate == "sum":
                return [total(values)]
            return [self.objective_of(profile, values)] if parts_of is None else parts_of(profile, values)

        parts = values_at if parts_of and aggregate else parts_at  # Of equal values, one is enough for the worst.
        return parts if self.sense > 0 else lambda place: [-part for part in parts(place)]

    def _quick_values(self, profile: Profile[N], runs: list[Run] | None) -> Callable[[Place[N]], list[N]]:
        """The values at a place: of each agent, or of the first in each run."""
        formula = self.traits.all_costs_at_place
        if runs is None:
            return partial(formula if formula and len(profile.groups) > FEW_AGENTS else self.values, profile)
        firsts = [first for first, _ in runs]
        if len(firsts) <= FEW_AGENTS:
            return partial(self._values_of, firsts, profile)
        return lambda place: self._values_of(_until_cutoff(firsts), profile, place)

    def _values_of(self, agents: Iterable[int], profile: Profile[N], place: Place[N]) -> list[N]:
        role = "cost" if self.model.cost else "utility"
        function = self.functions[role]
        kind = type(number_of(profile))
        if kind is float:  # The search spends its time here, so finite floats, where x - x is 0, skip a call.
            values = call(role, _for_each, profile, function.on_floats, agents, place)
            return [x if type(x) is kind and not x - x else _checked(role, x, profile) for x in values]
        answers = function.call(profile, agents, place, through=_for_each)
        assert isinstance(answers, list)
        return [x if type(x) is kind else _checked(role, x, profile) for x in answers]

    def expected_values(self, profile: Profile[N], outcome: Outcome[N]) -> list[N]:
        """Every agent's expected cost or utility."""
        if len(outcome) == 1:
            return self.values(profile, outcome[0][1])
        draws = [
            [weighted(probability, value) for value in self.values(profile, place)] for probability, place in outcome
        ]
        return [total(column) for column in zip(*draws)]

    def objective_of(self, profile: Profile[N], values: list[N]) -> N:
        """The objective of these values of the agents."""
        function = self.functions["objective"]
        if function.is_builtin or type(number_of(profile)) is float:
            return _checked("objective", call("objective", function.on_floats, profile, values), profile)
        return _checked("objective", function.call(profile, values), profile)

    def value_at(self, profile: Profile[N], place: Place[N]) -> N:
        """The objective with the facilities at this place."""
        return self.objective_of(profile, self.values(profile, place))

    def value(self, profile: Profile[N], outcome: Outcome[N]) -> N:
        """The objective of a lottery: its expectation, or ex ante the objective of the agents' expectations."""
        if self.ex_ante:
            return self.objective_of(profile, self.expected_values(profile, outcome))
        return _expectation(outcome, lambda place: self.value_at(profile, place))


def _for_each(
    profile: Profile[N], function: Callable[..., object], agents: Iterable[int], place: object
) -> list[object]:
    return [function(profile, agent, place) for agent in agents]


def _for_all(runs: list[Run], values: list[N]) -> list[N]:
    """Each agent's value, from that of each run."""
    spread = []
    for value, (_, count) in zip(values, runs):
        spread += [value] * count
    return spread


def _until_cutoff(agents: Iterable[int]) -> Iterator[int]:
    """The same agents, with a check of the cutoff before every eighth."""
    for count, agent in enumerate(agents):
        if not count % 8:
            _cutoff.check()
        yield agent


def _expectation(outcome: Outcome[N], value: Callable[[Place[N]], N]) -> N:
    if len(outcome) == 1:
        return value(outcome[0][1])
    return total([weighted(probability, value(place)) for probability, place in outcome])


def _checked(role: str, value: object, profile: Profile[N]) -> N:
    """What a user's function returned, in the profile's kind of number. Beside those, it may be `math.inf`."""
    like = number_of(profile)
    kind = type(like)
    if type(value) is kind and (kind is not float or not value - value):
        return value
    if type(value) is int or isinstance(value, bool) or is_finite_number(value):
        constant: Any = float(value) if isinstance(like, float) else value  # Exact numbers can add any real one.
        converted: N = like * 0 + constant
        return converted
    if is_infinite(value) and value > 0:
        return cast(N, math.inf)
    raise failure(f"The {role} returned {brief(value)}, which is neither a finite number nor math.inf,", profile)

"""A profile's costs and objective at any outcome, and the kinks between which they are linear."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Generic, TypeVar

from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._lower.lotteries.curves import Curve, curves_of, kinks, value_at
from adversary._lower.lotteries.outcomes import Point, is_finite_set, outcome_domain, place_of, point_of
from adversary._lower.lotteries.runs import Values, exact_candidates, exact_values
from adversary._lower.problem import BoundProblem
from adversary._numbers.types import Rational

T = TypeVar("T")

_RUN_WORK = 4  # Beside its costs, a checked run of the model takes as long as this many.


class _ByPoint(dict[Point, T], Generic[T]):
    """Computes each entry when it is first asked for."""

    def __init__(self, compute: Callable[[Point], T]) -> None:
        self._compute = compute

    def __missing__(self, point: Point) -> T:
        value = self[point] = self._compute(point)
        return value


class Costs(ABC):
    """The columns of one profile: each agent's cost, the objective, and for ex-ante scoring the objective's parts.

    Utilities are negated, so that less is always better. A cost is None where it is infinite. The objective is None
    there too, and where the outcome is not allowed: a mechanism with a finite ratio never goes to either.
    """

    work: int  # roughly how many costs it takes to set this up

    def __init__(self, problem: BoundProblem, profile: Profile[Rational]) -> None:
        self.setting = problem.setting
        self.profile = profile
        self.objective = len(profile.groups)  # the number of its column
        self.domain = outcome_domain(self.setting, len(profile.groups))
        self.exact = _ByPoint(self._columns)
        self.floats = _ByPoint(self._float_columns)  # None is NaN here.
        self._parts = self.setting.worst_of if self.setting.ex_ante else None
        self._sites = {Point(*self.domain.encode(x)) for x in profile.locations} if problem.at_agent else None

    @abstractmethod
    def _values(self, point: Point) -> Values:
        """Each agent's cost, and last the objective."""

    @abstractmethod
    def kinks(self, column: int) -> frozenset[Point]:
        """Points between which a cost, or the objective, is linear. Of a finite set, the objective has all."""

    def allows(self, point: Point) -> bool:
        """Whether a mechanism may go there."""
        return (self._sites is None or point in self._sites) and self.exact[point][self.objective] is not None

    @cached_property
    def outcomes(self) -> frozenset[Point]:
        """The points that suffice for this profile's lottery, as long as no liar from another profile meets it."""
        points = self._sites or frozenset().union(*map(self.kinks, range(self.objective + 1)))
        return frozenset(filter(self.allows, points))

    @cached_property
    def optimum(self) -> Rational:
        """The best value of the objective, or the one that it approaches. A utility is not negated here."""
        found = [self.exact[point][self.objective] for point in self.kinks(self.objective)]
        values = [value * self.setting.sense for value in found if value is not None]
        if min(values) < 0:
            raise InputError(f"The objective can be negative ({min(values)}), so a ratio means nothing. Shift it up.")
        return min(values) if self.setting.sense > 0 else max(values)

    @cached_property
    def goals(self) -> range:
        """The columns whose expectations the ratio limits."""
        if self._parts is None:
            return range(self.objective, self.objective + 1)
        return range(self.objective + 1, len(self.exact[min(self.outcomes)]))

    def _columns(self, point: Point) -> Values:
        values = self._values(point)
        if self._parts is None or values[-1] is None:
            return values
        finite = [value for value in values[:-1] if value is not None]  # They all are, since their worst is.
        return (*values, *self._parts(self.profile, finite))

    def _float_columns(self, point: Point) -> tuple[float, ...]:
        return tuple([math.nan if value is None else float(value) for value in self.exact[point]])


class FiniteCosts(Costs):
    """For finitely many outcomes. Costs may have any form, since the model is simply run at each."""

    def __init__(self, problem: BoundProblem, profile: Profile[Rational]) -> None:
        super().__init__(problem, profile)
        self._listed = frozenset(self._list())
        self.work = len(self._listed) * (self.objective + _RUN_WORK)

    def _list(self) -> Iterable[Point]:
        if self.setting.model.candidates is None:
            return (Point(choices, ()) for choices in self.domain.all_choices())
        return (point_of(self.domain, place) for place in exact_candidates(self.setting, self.profile))

    def _values(self, point: Point) -> Values:
        return exact_values(self.setting, self.profile, place_of(self.domain, point), is_listed=point in self._listed)

    def kinks(self, column: int) -> frozenset[Point]:
        return self._listed if column == self.objective else frozenset()


class LinearCosts(Costs):
    """For outcomes with one coordinate, along which the costs are piecewise linear."""

    def __init__(self, problem: BoundProblem, profile: Profile[Rational], is_checked: bool) -> None:
        super().__init__(problem, profile)
        self._curves, self.work = curves_of(self.setting, profile, is_checked)
        self._kinks = [frozenset(self._find_kinks(column)) for column in range(self.objective + 1)]

    def _find_kinks(self, column: int) -> Iterable[Point]:
        for choices, curves in self._curves.items():
            for x, side in kinks(curves[column]):
                point = Point(choices, (x,), side)
                is_an_end = not side and x in (0, 1)  # which may have a second name: a vertex, or 1 on the cycle
                yield point_of(self.domain, place_of(self.domain, point)) if is_an_end else point

    def _values(self, point: Point) -> Values:
        curves: list[Curve] = self._curves[point.choices]
        at = point.coordinates[0], point.side
        return tuple([value_at(curve, at) for curve in curves])

    def kinks(self, column: int) -> frozenset[Point]:
        return self._kinks[column]


def costs_of(problem: BoundProblem, profile: Profile[Rational], is_checked: bool) -> Costs:
    """A profile's costs. If they are to be checked, no trait is trusted, and the unchanged code must agree."""
    if is_finite_set(problem.setting, len(profile.groups)):
        return FiniteCosts(problem, profile)
    return LinearCosts(problem, profile, is_checked)

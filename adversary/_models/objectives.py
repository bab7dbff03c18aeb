"""The built-in objectives, written as a user writes one: `g(profile, values)`, as if on floats.

`adversary export` copies their source, and `adversary list` shows their docstrings.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

from adversary._domains.profile import Profile
from adversary._models.traits import ObjectiveTraits
from adversary._numbers.types import N, total

ObjectiveFunction: TypeAlias = Callable[[Profile, Sequence[float]], object]


class Objective(str):
    """An objective as a model's `optimum` receives it: equal to its name, and callable like its function."""

    function: ObjectiveFunction
    facilities: int
    traits: ObjectiveTraits

    def __new__(cls, name: str, function: ObjectiveFunction, facilities: int = 1) -> Objective:
        objective = super().__new__(cls, name)
        traits = _TRAITS.get(id(function), _NO_TRAITS)
        objective.__dict__.update(function=function, facilities=facilities, traits=traits, __name__=name)
        return objective

    def __reduce__(self) -> tuple[object, ...]:
        return Objective, (str(self), self.function, self.facilities)

    def __call__(self, profile: Profile[N], values: Sequence[N]) -> N:
        function: Callable[..., Any] = self.function  # Written for floats, it runs on every kind of number.
        value: N = function(profile, values)
        return value


def social(profile: Profile, values: Sequence[float]) -> float:
    """The sum over all agents."""
    return sum(values)


def maximum(profile: Profile, values: Sequence[float]) -> float:
    """The largest value of any agent: the egalitarian objective for costs."""
    return max(values)


def minimum(profile: Profile, values: Sequence[float]) -> float:
    """The smallest value of any agent: the egalitarian objective for utilities."""
    return min(values)


def sum_of_squares(profile: Profile, values: Sequence[float]) -> float:
    """The sum of the squared values."""
    return sum(value * value for value in values)


def _by_group(profile: Profile[N], values: Sequence[N]) -> list[list[N]]:
    groups: dict[int, list[N]] = {}
    for group, value in zip(profile.groups, values):
        groups.setdefault(group, []).append(value)
    return list(groups.values())


def max_group_total(profile: Profile, values: Sequence[float]) -> float:
    """The largest total of any group."""
    return max(map(sum, _by_group(profile, values)))


def max_group_average(profile: Profile, values: Sequence[float]) -> float:
    """The largest average of any group that has members."""
    return max(sum(members) / len(members) for members in _by_group(profile, values))


OBJECTIVES: dict[str, ObjectiveFunction] = {
    "social": social,
    "max": maximum,
    "min": minimum,
    "sum-of-squares": sum_of_squares,
    "max-group-total": max_group_total,
    "max-group-average": max_group_average,
}


def _each_agent(profile: Profile[N], values: Sequence[N]) -> Sequence[N]:
    return values


def _group_totals(profile: Profile[N], values: Sequence[N]) -> Sequence[N]:
    return [total(members) for members in _by_group(profile, values)]


def _group_averages(profile: Profile[N], values: Sequence[N]) -> Sequence[N]:
    return [total(members) / len(members) for members in _by_group(profile, values)]


_NO_TRAITS = ObjectiveTraits()
_built_in = partial(ObjectiveTraits, anonymous=True, continuous=True, non_negative=True)
_TRAITS = {  # by id, since a user's function may have any name, and need not be hashable
    id(social): _built_in(convex=True, aggregate="sum"),
    id(maximum): _built_in(convex=True, aggregate="max", max_of=_each_agent),
    id(minimum): _built_in(aggregate="min", min_of=_each_agent),
    id(sum_of_squares): _built_in(convex=True, sums_squares=True),
    id(max_group_total): _built_in(convex=True, max_of=_group_totals, parts_are_groups=True),
    id(max_group_average): _built_in(convex=True, max_of=_group_averages, parts_are_groups=True),
}

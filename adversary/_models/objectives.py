"""The built-in objectives, written as a user writes one: `g(profile, values)`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from adversary._domains.profile import Profile
from adversary._numbers.types import Number

ObjectiveFunction: TypeAlias = Callable[[Profile, Sequence[Number]], Number]


class Objective(str):
    """An objective as a model's `optimum` receives it: equal to its name, and callable like its function."""

    function: ObjectiveFunction
    facilities: int

    def __new__(cls, name: str, function: ObjectiveFunction, facilities: int = 1) -> Objective:
        objective = super().__new__(cls, name)
        objective.__dict__.update(function=function, facilities=facilities, __name__=name)
        return objective

    def __reduce__(self) -> tuple[Any, ...]:
        return Objective, (str(self), self.function, self.facilities)

    def __call__(self, profile: Profile, values: Sequence[Number]) -> Number:
        return self.function(profile, values)


def social(profile: Profile, values: Sequence[Number]) -> Number:
    """The sum over all agents."""
    return sum(values)


def maximum(profile: Profile, values: Sequence[Number]) -> Number:
    """The largest value of any agent: the egalitarian objective for costs."""
    return max(values)


def minimum(profile: Profile, values: Sequence[Number]) -> Number:
    """The smallest value of any agent: the egalitarian objective for utilities."""
    return min(values)


def sum_of_squares(profile: Profile, values: Sequence[Number]) -> Number:
    """The sum of the squared values."""
    return sum(value * value for value in values)


def _by_group(profile: Profile, values: Sequence[Number]) -> list[list[Number]]:
    groups: dict[int, list[Number]] = {}
    for group, value in zip(profile.groups, values):
        groups.setdefault(group, []).append(value)
    return list(groups.values())


def max_group_total(profile: Profile, values: Sequence[Number]) -> Number:
    """The largest total of any group."""
    return max(map(sum, _by_group(profile, values)))


def max_group_average(profile: Profile, values: Sequence[Number]) -> Number:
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

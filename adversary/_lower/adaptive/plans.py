"""What an adaptive argument consists of: a first profile, and plans of lies that lead away from it.

The first profile is called the root, and its outcome t.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias, TypeVar

from adversary._domains.profile import Profile, numbers_of
from adversary._domains.spaces.element import Element
from adversary._lower.regions import Line
from adversary._numbers.types import Rational, Score

T = TypeVar("T")


class Move(NamedTuple):
    """These agents give another report, one after another. A move changes one thing, and leaves the rest None."""

    agents: tuple[int, ...]
    location: Line | None = None  # as a function of t
    group: int | None = None
    attribute: tuple[str, Element[Rational]] | None = None  # its name and its value

    def applied(self, profile: Profile[Rational], t: Rational) -> Profile[Rational]:
        """The profile after all the agents have moved."""

        def replaced(values: tuple[T, ...], value: T) -> tuple[T, ...]:
            return tuple([value if agent in self.agents else old for agent, old in enumerate(values)])

        locations, groups, attributes = profile.locations, profile.groups, profile.attributes
        if self.location is not None:
            slope, constant = self.location
            locations = replaced(locations, slope * t + constant)
        if self.group is not None:
            groups = replaced(groups, self.group)
        if self.attribute is not None:
            name, value = self.attribute
            attributes = {**attributes, name: replaced(attributes[name], value)}
        return Profile(locations, groups, profile.alphas, profile.parameters, attributes, profile.space)


Plan: TypeAlias = tuple[Move, ...]


def one_by_one(plan: Plan) -> Plan:
    """The same plan, with one agent in each move."""
    return tuple(move._replace(agents=(agent,)) for move in plan for agent in move.agents)


def profiles_along(root: Profile[Rational], plan: Plan, t: Rational) -> Iterator[Profile[Rational]]:
    """The profile after each move."""
    profile = root
    for move in plan:
        profile = move.applied(profile, t)
        yield profile


def last_profile(root: Profile[Rational], plan: Plan, t: Rational) -> Profile[Rational]:
    return [root, *profiles_along(root, plan, t)][-1]


class Argument(NamedTuple):
    root: Profile[Rational]  # the first profile, whose outcome is t
    plans: tuple[Plan, ...]

    def size(self) -> int:
        """How many profiles it has."""
        return 1 + sum(len(move.agents) for plan in self.plans for move in plan)

    def complexity(self) -> tuple[int, int, int, int]:
        root = self.root
        numbers = [*set(numbers_of(root))]
        numbers += [x for plan in self.plans for move in plan for x in move.location or ()]
        height = sum(abs(x.numerator) + x.denominator for x in numbers) + sum(root.groups)
        return self.size(), len(root.groups), len(root.alphas), height


class AdaptiveBound(NamedTuple):
    bound: Score  # The argument rules this ratio out, for every t.
    argument: Argument

    def complexity(self) -> tuple[int, int, int, int]:
        return self.argument.complexity()

"""Confirms a deterministic lower bound.

The script trusts only the profiles and the order of the lies. It finds for itself where the facility may go.
A region is a list of pieces `(low, high)`, as `pieces` gives them.
"""

import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from adversary._features.export.referee.checks import Profile
from adversary._features.export.referee.lotteries import Outcomes, is_a_lie
from adversary._features.export.referee.numbers import Exact, meant
from adversary._features.export.referee.stretches import Value, pieces

Region: TypeAlias = list[tuple[Value, Value]]
Lie: TypeAlias = tuple[int, int, int]  # (profile, other profile, agent): the agent's report turns each into the other
# Whether it covers t; its profiles after the first, each as a function of t; and its lies.
AdaptiveCase: TypeAlias = tuple[Callable[[Value], bool], Sequence[Callable[[Value], Profile]], Sequence[Lie]]


def where(region: Region, holds: Callable[[Value], bool]) -> Region:
    """The part of the region in which a condition holds."""
    return [(low, high) for part in region for low, high, answer, _ in pieces(holds, *part, depth=1) if answer]


def supremum(region: Region, function: Callable[[Value], Value]) -> tuple[Value, bool]:
    """The function's supremum on the region, and whether it is attained."""
    found = [piece for part in region for piece in pieces(function, *part, depth=1)]
    return max((meant(max(first, last)), first == last) for _, _, first, last in found)


def no_higher(region: Region, function: Callable[[Value], Value], than_on: Region) -> Region:
    """The part of the region where the function is at most its value somewhere on another region."""
    limit, is_attained = supremum(than_on, function)
    return where(region, lambda y: function(y) <= limit if is_attained else function(y) < limit)


def moved(profile: Profile, locations: Sequence[Value]) -> Profile:
    return replace(profile, locations=locations)


@dataclass
class Supposition:
    """That a deterministic mechanism is strategyproof, and has a ratio below `bound`."""

    outcomes: Outcomes
    bound: str
    private: list[str]
    at_agent: bool
    is_in_space: Callable[[Value], bool]

    def allowed(self, profile: Profile) -> Region:
        """Where the facility may be on this profile, for its ratio to be below the bound."""
        outcomes = self.outcomes
        if not (all(map(self.is_in_space, profile.locations)) and outcomes.replay.model.valid(profile)):
            sys.exit("FAILED: a profile is not valid.")
        everywhere = [*((y, y) for y in outcomes.listed(profile)), *outcomes.stretches]
        feasible = where(everywhere, lambda y: outcomes.objective(profile, y) is not None)
        sense = 1 if outcomes.replay.model.cost else -1
        optimum = -sense * supremum(feasible, lambda y: -outcomes.objective(profile, y))[0]
        bound = math.inf if self.bound == "inf" else Exact(self.bound)

        def is_good_enough(y: Value) -> bool:
            value = sense * outcomes.objective(profile, y)
            if value < 0:
                sys.exit("FAILED: the objective is negative.")
            larger, smaller = (value, optimum) if sense > 0 else (optimum, value)
            return bool(larger == 0 if smaller == 0 else bound == math.inf or larger < bound * smaller)

        return where([(x, x) for x in profile.locations] if self.at_agent else feasible, is_good_enough)

    def fails(self, profiles: Sequence[Profile], lies: Sequence[Lie], regions: list[Region]) -> bool:
        """Whether the lies leave some profile no place. Each narrows the region of its first profile."""
        for number, other, agent in lies:
            if not all(regions):
                break
            here, there = profiles[number], profiles[other]
            if not is_a_lie(here, agent, there, agent, self.private, False):
                sys.exit(f"FAILED: agent {agent} cannot turn profile {number} into profile {other}.")
            cost = self.outcomes.cost
            # If the truth is here, the lie must not lower the agent's cost. If it is there, nor must the lie back.
            left = no_higher(regions[number], lambda y: cost(here, agent, y), regions[other])  # noqa: B023
            regions[number] = no_higher(left, lambda y: -cost(there, agent, y), regions[other])  # noqa: B023
        return not all(regions)


def bound_by_fixed_set(supposed: Supposition, profiles: Sequence[Profile], lies: Sequence[Lie]) -> None:
    if not supposed.fails(profiles, lies, [supposed.allowed(profile) for profile in profiles]):
        sys.exit("FAILED: the lies leave a place for the facility on every profile.")
    print(f"With a ratio below {supposed.bound}, the lies leave some profile no place.")
    print(f"Confirmed: the lower bound is {supposed.bound}.")


def bound_adaptively(supposed: Supposition, first: Profile, cases: Sequence[AdaptiveCase]) -> None:
    """For every outcome t on the first profile, the case that covers t must end in a contradiction."""

    def is_ruled_out(t: Value) -> bool:
        for covers, later, lies in cases:
            if covers(t):
                profiles = [profile_at(t) for profile_at in later]
                return supposed.fails([first, *profiles], lies, [[(t, t)], *map(supposed.allowed, profiles)])
        return False

    for part in supposed.allowed(first):
        for low, high, answer, _ in pieces(is_ruled_out, *part):
            values = f"t = {low}" if low is high else f"{low} < t < {high}"
            if not answer:
                sys.exit(f"FAILED: there is no contradiction for {values}.")
            print(f"There is a contradiction for {values}.")
    ratio = "an infinite ratio" if supposed.bound == "inf" else f"a ratio of at least {supposed.bound}"
    print(f"Any other t has {ratio} on the first profile.")
    print(f"Confirmed: the lower bound is {supposed.bound}.")

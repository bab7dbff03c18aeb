"""The question of a lower bound: which profiles may take part, and which lies link them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, TypeAlias

from adversary._domains.alpha import alpha_cap
from adversary._domains.profile import Profile, group_sizes
from adversary._models.setting import Setting
from adversary._numbers.reading import read_number
from adversary._numbers.types import ZERO, Rational
from adversary._questions.lies import Private
from adversary._questions.scope import Scope

LinkKey: TypeAlias = tuple[int, Hashable]  # an agent, and all of a profile that no lie of that agent changes


class Link(NamedTuple):
    """Two profiles, by number, that differ only in one agent's report. In either, that agent can lie to the other."""

    first: int
    second: int
    agent: int


class LieGraph(NamedTuple):
    """Profiles with the same agents, alphas and parameters, and lies that link them.

    Leaving out links can only weaken the bound that it gives.
    """

    profiles: tuple[Profile[Rational], ...]
    links: tuple[Link, ...]

    def only(self, numbers: Iterable[int]) -> LieGraph:
        """The subgraph on the profiles with these numbers, which keep their order."""
        renumbered = {old: new for new, old in enumerate(sorted(numbers))}
        links = [
            Link(renumbered[first], renumbered[second], agent)
            for first, second, agent in self.links
            if first in renumbered and second in renumbered
        ]
        return LieGraph(tuple(self.profiles[old] for old in renumbered), tuple(links))

    def distinct_profiles(self) -> list[Profile[Rational]]:
        """Each profile once. Moving the locations can make two of them equal."""
        return list(dict.fromkeys(self.profiles))


@dataclass(frozen=True)
class BoundProblem:
    """The mechanisms that a lower bound is about, and the profiles that its argument may use."""

    setting: Setting
    scope: Scope
    private: Private
    at_agent: bool  # whether the facility has to be at an agent's location
    max_profiles: int
    starts: tuple[Profile[Rational], ...] = ()  # the user's own profiles; they may differ in size and in their alphas

    @property
    def hides_location(self) -> bool:
        return self.private != "group"

    @property
    def hides_group(self) -> bool:
        return self.private != "location"

    @cached_property
    def parameter_ranges(self) -> dict[str, tuple[Rational, Rational]]:
        """The least and the greatest value of each of the model's parameters."""
        ranges = self.setting.model.parameters
        return {name: (read_number(low, name), read_number(high, name)) for name, (low, high) in ranges.items()}

    def alpha_range(self, smallest: int, largest: int) -> tuple[Rational, Rational]:
        """The least and the greatest α that the scope allows a group whose size varies between these two."""
        if not self.setting.model.alphas:
            return ZERO, ZERO
        low, high = self.scope.alpha
        return low * alpha_cap(smallest), high * alpha_cap(largest)

    def admits(self, profile: Profile[Rational]) -> bool:
        """Whether a profile, of an allowed number of agents and groups, is valid and within the scope."""
        sizes = group_sizes(profile)
        if self.scope.sizes not in (None, tuple(sizes)):
            return False
        for alpha, size in zip(profile.alphas, sizes):
            low, high = self.alpha_range(size, size)
            if not low <= alpha <= high:
                return False
        return self.setting.exact_validity(profile)

    def admits_graph(self, graph: LieGraph) -> bool:
        """Whether a graph from elsewhere, such as a journal, is one that this problem's argument may use."""
        profiles = graph.profiles
        shared = {(len(profile.groups), profile.alphas, profile.parameters) for profile in profiles}
        if len(shared) != 1 or len(profiles) > self.max_profiles:
            return False
        [(n, alphas, parameters)] = shared
        if n not in self.scope.agents or len(alphas) not in self.scope.groups:
            return False
        if parameters.keys() != self.parameter_ranges.keys():
            return False
        if not all(low <= parameters[name] <= high for name, (low, high) in self.parameter_ranges.items()):
            return False
        return all(map(self.admits, profiles)) and set(graph.links) <= set(self.graph(profiles).links)

    def link_keys(self, profile: Profile[Rational]) -> list[LinkKey]:
        """A key for each agent. Two profiles that share a key are linked by a lie of its agent."""
        hides_location = self.hides_location
        hides_group = self.hides_group
        locations = profile.locations
        groups = profile.groups
        keys: list[LinkKey] = []
        for agent in range(len(groups)):
            public_locations = locations[:agent] + locations[agent + 1 :] if hides_location else locations
            public_groups = groups[:agent] + groups[agent + 1 :] if hides_group else groups
            keys.append((agent, (public_locations, public_groups)))
        return keys

    def graph(self, profiles: Sequence[Profile[Rational]]) -> LieGraph:
        """These profiles, with every link there is between them."""
        sharing: dict[LinkKey, list[int]] = defaultdict(list)
        for number, profile in enumerate(profiles):
            for key in self.link_keys(profile):
                sharing[key].append(number)
        links = [
            Link(first, second, agent)
            for (agent, _), numbers in sharing.items()
            for first, second in combinations(numbers, 2)
        ]
        return LieGraph(tuple(profiles), tuple(sorted(links)))

    def graph_of_admitted(self, profiles: Iterable[Profile[Rational]]) -> LieGraph | None:
        """The graph of those of the profiles that are admitted, or None if none is."""
        admitted = list(filter(self.admits, profiles))
        return self.graph(admitted) if admitted else None

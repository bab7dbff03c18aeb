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
from adversary._domains.spaces.element import Element
from adversary._errors import InputError
from adversary._limits import MAX_AGENTS_IN_LOWER_BOUND
from adversary._lower.places import continuum
from adversary._lower.regions import WHOLE, Region, contains
from adversary._lower.reports import plain_values
from adversary._models.setting import Setting
from adversary._numbers.reading import read_number
from adversary._numbers.types import ZERO, Rational
from adversary._questions.lies import Private, names_in
from adversary._questions.profiles import in_model
from adversary._questions.scope import Scope

LinkKey: TypeAlias = tuple[int, Hashable]  # an agent, and all of a profile that no lie of that agent changes


def shared_numbers(profile: Profile[Rational]) -> Hashable:
    """What no lie changes, and so all profiles of one argument have in common."""
    return len(profile.groups), profile.alphas, profile.parameters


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

    @cached_property
    def hides_location(self) -> bool:
        return "location" in names_in(self.private)

    @cached_property
    def hides_group(self) -> bool:
        return "group" in names_in(self.private)

    @cached_property
    def hidden_attributes(self) -> dict[str, list[Element[Rational]]]:
        """For each attribute that agents may lie about, a few values for liars to try."""
        domains = self.setting.model.attributes
        return {name: plain_values(domains[name]) for name in names_in(self.private) if name in domains}

    @cached_property
    def space(self) -> Region:
        """Where agents may be. Only lotteries get here with another kind of space, and they place agents themselves."""
        return continuum(self.setting.model.space) or [WHOLE]

    @cached_property
    def span(self) -> tuple[Rational, Rational]:
        """The two ends of the space."""
        return self.space[0][0][0], self.space[-1][1][0]

    def location_at(self, share: Rational) -> Rational:
        """The location at this share of the way through the space. On the cycle, 1 is 0 again."""
        low, high = self.span
        x = low + share * (high - low)
        return x if share < 1 or contains(self.space, x) else low

    def share_of(self, x: Rational) -> Rational:
        low, high = self.span
        return (x - low) / (high - low)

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

    @cached_property
    def _alpha_ranges(self) -> dict[int, tuple[Rational, Rational]]:
        """For a group of each size that an argument may have. The search asks for them at every step."""
        return {size: self.alpha_range(size, size) for size in range(MAX_AGENTS_IN_LOWER_BOUND + 1)}

    def admits(self, profile: Profile[Rational]) -> bool:
        """Whether a profile, of an allowed number of agents and groups, is valid and within the scope."""
        return self.is_in_scope(profile) and self.setting.is_valid_without_floats(profile)

    def is_in_scope(self, profile: Profile[Rational]) -> bool:
        """Like `admits`, without asking the model whether the profile is valid."""
        sizes = group_sizes(profile)
        if self.scope.sizes not in (None, tuple(sizes)):
            return False
        for alpha, size in zip(profile.alphas, sizes):
            low, high = self._alpha_ranges.get(size) or self.alpha_range(size, size)
            if not low <= alpha <= high:
                return False
        return True

    def is_in_space(self, profile: Profile[Rational]) -> bool:
        """Whether no move has taken an agent out of the space."""
        return all(contains(self.space, x) for x in (min(profile.locations), max(profile.locations)))

    def admits_foreign(self, profile: Profile[Rational]) -> bool:
        """Like `admits`, for a profile from elsewhere, which may be of any size or even of another model."""
        if len(profile.groups) not in self.scope.agents or len(profile.alphas) not in self.scope.groups:
            return False
        ranges = self.parameter_ranges
        if profile.parameters.keys() != ranges.keys():
            return False
        is_in_range = all(low <= profile.parameters[name] <= high for name, (low, high) in ranges.items())
        if not is_in_range or profile.space != self.setting.model.space:
            return False
        try:
            return in_model(profile, self.setting) == profile and self.admits(profile)
        except InputError:
            return False

    def admits_graph(self, graph: LieGraph) -> bool:
        """Whether a graph from elsewhere, such as a journal, is one that this problem's argument may use."""
        profiles = graph.profiles
        shared = set(map(shared_numbers, profiles))
        if len(shared) != 1 or len(profiles) > self.max_profiles:
            return False
        return all(map(self.admits_foreign, profiles)) and set(graph.links) <= set(self.graph(profiles).links)

    def start_families(self) -> list[list[Profile[Rational]]]:
        """The user's profiles in sets that may make one argument, the largest first."""
        families: dict[Hashable, list[Profile[Rational]]] = defaultdict(list)
        for start in self.starts:
            families[shared_numbers(start)].append(start)
        return sorted(families.values(), key=len, reverse=True)

    def link_keys(self, profile: Profile[Rational]) -> list[LinkKey]:
        """A key for each agent. Two profiles that share a key are linked by a lie of its agent."""
        columns = {"location": profile.locations, "group": profile.groups, **profile.attributes}
        private = names_in(self.private)
        hidden = [values for name, values in columns.items() if name in private]
        public = tuple(values for name, values in columns.items() if name not in private)
        return [
            (agent, (public, *[values[:agent] + values[agent + 1 :] for values in hidden]))
            for agent in range(len(profile.groups))
        ]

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

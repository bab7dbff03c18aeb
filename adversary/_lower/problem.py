"""The question of a lower bound: which profiles may take part, and which lies link them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from adversary._domains.profile import Profile, group_sizes
from adversary._models.setting import Setting
from adversary._numbers.types import ZERO, Rational
from adversary._questions.scope import Scope


class Link(NamedTuple):
    """Two profiles, by number, that differ only in one agent's report. In either, that agent can lie to the other."""

    first: int
    second: int
    agent: int


class LieGraph(NamedTuple):
    """Profiles with the same agents, alphas and parameters. Leaving out links can only weaken its bound."""

    profiles: tuple[Profile, ...]
    links: tuple[Link, ...]

    def only(self, numbers: Iterable[int]) -> "LieGraph":
        new = {old: number for number, old in enumerate(sorted(numbers))}
        links = (Link(new[p], new[q], agent) for p, q, agent in self.links if p in new and q in new)
        return LieGraph(tuple(self.profiles[old] for old in new), tuple(links))


@dataclass(frozen=True)
class Problem:
    setting: Setting
    scope: Scope
    private: str  # location, group or both
    at_agent: bool
    max_profiles: int

    @property
    def hides_location(self) -> bool:
        return self.private != "group"

    @property
    def hides_group(self) -> bool:
        return self.private != "location"

    def alpha_range(self, smallest: int, largest: int) -> tuple[Rational, Rational]:
        """For a group whose size varies between these two."""
        low, high = self.scope.alpha if self.setting.model.alphas else (ZERO, ZERO)
        return low / max(smallest - 1, 1), high / max(largest - 1, 1)

    def admits(self, profile: Profile) -> bool:
        """Whether a profile, of an allowed number of agents and groups, is valid and within the scope."""
        sizes = group_sizes(profile)
        if self.scope.sizes not in (None, tuple(sizes)):
            return False
        for alpha, size in zip(profile.alphas, sizes):
            low, high = self.alpha_range(size, size)
            if not low <= alpha <= high:
                return False
        return self.setting.exact_validity(profile)

    def unchanged_by_lies(self, profile: Profile) -> list[tuple[int, Hashable]]:
        """For each agent, its number and all that it cannot misreport. Profiles that agree in that are linked."""
        xs, groups = profile.locations, profile.groups
        hides_x, hides_group = self.hides_location, self.hides_group
        return [(i, (xs[:i] + xs[i + hides_x :], groups[:i] + groups[i + hides_group :])) for i in range(len(xs))]

    def graph(self, profiles: Sequence[Profile]) -> LieGraph:
        """With every link there is."""
        alike = defaultdict(list)
        for number, profile in enumerate(profiles):
            for key in self.unchanged_by_lies(profile):
                alike[key].append(number)
        links = [Link(p, q, key[0]) for key, numbers in alike.items() for p, q in combinations(numbers, 2)]
        return LieGraph(tuple(profiles), tuple(sorted(links)))

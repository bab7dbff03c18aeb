"""What the search finds: a graph of profiles, with the lower bound that it gives."""

from __future__ import annotations

from typing import NamedTuple, TypedDict

from gmpy2 import mpq

from adversary._domains.checks import profile_from_dict
from adversary._domains.written import ProfileData
from adversary._lower.problem import LieGraph, Link
from adversary._numbers.rationals import format_exact, parse_exact
from adversary._numbers.types import Score, is_finite

_LEAST_GAIN = mpq(1, 5_000)  # A larger or less round graph has to gain this much.


class GraphBoundData(TypedDict):
    """A `GraphBound` in the data of a task."""

    bound: str
    profiles: list[ProfileData]
    links: list[list[int]]


class GraphBound(NamedTuple):
    bound: Score  # The filter rules this ratio out.
    graph: LieGraph

    def complexity(self) -> tuple[int, int, int, int]:
        """How hard it is to read: the numbers of profiles, agents and groups, and then the size of its fractions."""
        profiles = self.graph.profiles
        first = profiles[0]
        locations = {x for profile in profiles for x in profile.locations}
        numbers = [*first.alphas, *first.parameters.values(), *locations]
        height = sum(abs(x.numerator) + x.denominator for x in numbers)
        return len(profiles), len(first.groups), len(first.alphas), height

    def beats(self, other: GraphBound | None, target: Score | None) -> bool:
        """Whether this is the better answer: it alone reaches the target, is simpler and no weaker, or is stronger."""
        if other is None:
            return True
        if target is not None and (self.bound >= target) != (other.bound >= target):
            return self.bound >= target
        if self.complexity() < other.complexity():
            return self.bound >= other.bound
        return is_finite(other.bound) and self.bound > other.bound + _LEAST_GAIN

    def to_data(self) -> GraphBoundData:
        return GraphBoundData(
            bound=format_exact(self.bound),
            profiles=[profile.to_dict() for profile in self.graph.profiles],
            links=[list(link) for link in self.graph.links],
        )

    @staticmethod
    def from_data(data: GraphBoundData) -> GraphBound:
        profiles = tuple(map(profile_from_dict, data["profiles"]))
        links = tuple(Link(*link) for link in data["links"])
        return GraphBound(parse_exact(data["bound"]), LieGraph(profiles, links))

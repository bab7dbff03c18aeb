"""What the search finds: a graph of profiles, with the lower bound that it gives."""

from __future__ import annotations

from typing import NamedTuple, TypedDict

from adversary._domains.checks import profile_from_dict
from adversary._domains.written import ProfileData
from adversary._lower.problem import LieGraph, Link
from adversary._numbers.rationals import format_exact, parse_exact
from adversary._numbers.types import Score


class GraphBoundData(TypedDict):
    """A `GraphBound` in the data of a task."""

    bound: str
    profiles: list[ProfileData]
    links: list[list[int]]


class GraphBound(NamedTuple):
    bound: Score  # The filter rules this ratio out.
    graph: LieGraph

    def complexity(self) -> tuple[int, int, int, int]:
        profiles = self.graph.profiles
        first = profiles[0]
        locations = {x for profile in profiles for x in profile.locations}
        numbers = [*first.alphas, *first.parameters.values(), *locations]
        height = sum(abs(x.numerator) + x.denominator for x in numbers)
        return len(profiles), len(first.groups), len(first.alphas), height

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

"""The few locations that a mechanism may read from a crowd, and what is known of their order."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from itertools import permutations
from typing import TypeAlias

from adversary._domains.profile import Profile
from adversary._numbers.types import ONE, ZERO, N
from adversary._prove.every_n.sizes import Linear, Sizes


class InnerEnd(Enum):
    """Each value is the landmark's name in a query."""

    LAST_LEFT = "A"  # the largest of the groups' leftmost locations
    FIRST_RIGHT = "B"  # the smallest of their rightmost


# Some agent's location. A Linear is a rank: an index into the sorted locations.
Landmark: TypeAlias = Linear | InnerEnd

LEFTMOST = Linear(ZERO, ZERO)
RIGHTMOST = Linear(ONE, -ONE)


def location_of(landmark: Landmark, profile: Profile[N]) -> N:
    """The landmark in a real profile."""
    if isinstance(landmark, Linear):
        return sorted(profile.locations)[int(landmark.at(len(profile.locations)))]
    members: dict[int, list[N]] = {}
    for x, group in zip(profile.locations, profile.groups):
        members.setdefault(group, []).append(x)
    if landmark is InnerEnd.LAST_LEFT:
        return max(min(xs) for xs in members.values())
    return min(max(xs) for xs in members.values())


@dataclass(frozen=True)
class Landmarks:
    """Those that a mechanism reads at these sizes."""

    sizes: Sizes
    ranks: tuple[Linear, ...]  # in an order that holds at every size, from the leftmost agent to the rightmost
    inner_ends: tuple[InnerEnd, ...] = ()

    @staticmethod
    def outermost(sizes: Sizes) -> Landmarks:
        return Landmarks(sizes, (LEFTMOST,)).including(sizes.simplest(RIGHTMOST))

    def including(self, landmark: Landmark) -> Landmarks:
        """A new rank must be on one side of each of the others at every size."""
        if landmark in self.all:
            return self
        if isinstance(landmark, InnerEnd):
            return Landmarks(self.sizes, self.ranks, (*self.inner_ends, landmark))
        # Ranks are linear in n, so two that are equal at two sizes are equal at all.
        ranks = sorted([*self.ranks, landmark], key=lambda rank: sum(map(rank.at, self.sizes.smallest(2))))
        return Landmarks(self.sizes, tuple(ranks), self.inner_ends)

    @property
    def all(self) -> tuple[Landmark, ...]:
        return (*self.ranks, *self.inner_ends)

    def name(self, landmark: Landmark) -> str:
        """In a query: L, q1, q2, ..., R, A and B."""
        if isinstance(landmark, InnerEnd):
            return landmark.value
        if landmark == self.ranks[0]:
            return "L"
        return "R" if landmark == self.ranks[-1] else f"q{self.ranks.index(landmark)}"

    def in_order(self) -> Iterator[tuple[Landmark, Landmark]]:
        """Pairs of which the first is never right of the second. All other such pairs follow from them."""
        yield from zip(self.ranks, self.ranks[1:])
        for end in self.inner_ends:
            yield self.ranks[0], end
            yield end, self.ranks[-1]

    def different_ranks(self) -> Iterator[tuple[Linear, Linear]]:
        """Pairs of which the first is the lower rank at every size."""
        for low, high in permutations(self.ranks, 2):
            if self.sizes.always(high.minus(low), lambda gap: gap > 0):
                yield low, high

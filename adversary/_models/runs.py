"""Runs of agents who are alike, whose cost an anonymous model computes only once."""

from itertools import pairwise
from typing import TypeAlias

from adversary._domains.profile import Profile

Run: TypeAlias = tuple[int, int]  # its first agent, and its length

FEW_AGENTS = 16  # With no more, a pass over the agents is too short to be worth a look at the clock, or a shortcut.


def runs_alike(profile: Profile[object]) -> list[Run]:
    """The first agent and the length of each run of agents who share a group and their values' objects."""
    xs = profile.locations
    groups = profile.groups
    firsts = [0, *(i for i in range(1, len(xs)) if xs[i] is not xs[i - 1] or groups[i] != groups[i - 1])]
    for values in profile.attributes.values():
        firsts = sorted({*firsts, *(i for i in range(1, len(xs)) if values[i] is not values[i - 1])})
    return [(first, end - first) for first, end in pairwise([*firsts, len(xs)])]

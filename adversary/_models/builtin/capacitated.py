"""Capacities: each of two facilities serves at most half of the agents, rounded up.

The outcome is the two locations, then for each agent the facility that serves it.
"""

from typing import TypeAlias

from adversary._domains.profile import Profile
from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.interval import Interval
from adversary._domains.spaces.product import PerAgent
from adversary._models.model import Model
from adversary._numbers.types import N

_Assignment: TypeAlias = tuple[N, N, tuple[int, ...]]


def distance_to_assigned(profile: Profile[N], agent: int, outcome: _Assignment[N]) -> N:
    sites, served_by = outcome[:2], outcome[2]
    return profile.space.distance(profile.locations[agent], sites[served_by[agent]])


def is_within_capacity(profile: Profile[N], outcome: _Assignment[N]) -> bool:
    served_by = outcome[2]
    capacity = (len(served_by) + 1) // 2
    return served_by.count(0) <= capacity and served_by.count(1) <= capacity


CAPACITATED = Model(
    cost=distance_to_assigned, outcome=(Interval(), Interval(), PerAgent(Choice(0, 1))), feasible=is_within_capacity
)

"""Weighted agents: an agent's cost is its weight, from 1 to 3, times its distance to the nearest facility."""

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._domains.spaces.interval import Interval
from adversary._models.builtin.distances import distance_in_space
from adversary._models.model import Model
from adversary._numbers.types import N


def weighted_distance(profile: Profile[N], agent: int, place: Place[N]) -> N:
    weights: tuple[N, ...] = profile.attributes["weight"]
    return weights[agent] * distance_in_space(profile, agent, place)


WEIGHTED = Model(cost=weighted_distance, attributes={"weight": Interval(1, 3)})

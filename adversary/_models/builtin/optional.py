"""Optional preferences: there are two different facilities, and an agent needs one of them or both.

One who needs both pays the distance to the nearer, or in the twin model the sum of the two distances.
"""

from adversary._domains.profile import Profile
from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.interval import Interval
from adversary._models.model import Model
from adversary._numbers.types import N


def _distances_to_needed(profile: Profile[N], agent: int, place: tuple[N, N]) -> list[N]:
    return [profile.space.distance(profile.locations[agent], place[k]) for k in profile.attributes["needs"][agent]]


def nearest_needed(profile: Profile[N], agent: int, place: tuple[N, N]) -> N:
    return min(_distances_to_needed(profile, agent, place))


def all_needed(profile: Profile[N], agent: int, place: tuple[N, N]) -> N | int:
    return sum(_distances_to_needed(profile, agent, place))


_NEEDS = {"needs": Choice((0,), (1,), (0, 1))}
OPTIONAL = Model(cost=nearest_needed, attributes=_NEEDS, outcome=(Interval(), Interval()))
OPTIONAL_SUM = Model(cost=all_needed, attributes=_NEEDS, outcome=(Interval(), Interval()))

"""Candidate sites: the one facility may go only to a or to b, which are public and are searched too."""

from adversary._domains.profile import Profile
from adversary._domains.spaces.interval import Interval
from adversary._models.builtin.distances import distance
from adversary._models.model import Model
from adversary._numbers.types import N


def listed_sites(profile: Profile[N]) -> list[N]:
    return list(profile.parameters.values())


CANDIDATE_SITES = Model(
    cost=distance, parameters={"a": (0, 1), "b": (0, 1)}, outcome=Interval(), candidates=listed_sites
)

"""An agent's utility is its distance to the nearest facility."""

import dataclasses
from itertools import pairwise

from adversary._domains.profile import Profile
from adversary._models.builtin.distances import DISTANCE_TRAITS, distance
from adversary._models.model import Model, with_traits
from adversary._models.objectives import Objective
from adversary._numbers.types import N


def _optimum(profile: Profile[N], objective: Objective) -> tuple[N | int, ...] | None:
    """All facilities go to one place: an end for a convex objective, and for the min perhaps the middle of a gap."""
    sites: list[N | int] = [0, 1]
    if objective.traits.aggregate == "min":
        sites += [(a + b) / 2 for a, b in pairwise(sorted(profile.locations))]
    elif not objective.traits.convex:
        return None
    best = max(sites, key=lambda y: objective(profile, [abs(x - y) for x in profile.locations]))
    return (best,) * objective.facilities


_TRAITS = dataclasses.replace(DISTANCE_TRAITS, formula="distance")
OBNOXIOUS = with_traits(Model(utility=distance, optimum=_optimum), _TRAITS)

"""An agent's utility is 1 minus its distance to the nearest facility."""

import dataclasses

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._models.builtin.classic import classic_optimum
from adversary._models.builtin.distances import DISTANCE_TRAITS, nearness
from adversary._models.model import Model, with_traits
from adversary._models.objectives import Objective, maximum
from adversary._numbers.types import N


def _optimum(profile: Profile[N], objective: Objective) -> Place[N] | None:
    """The total utility is best where the total distance is, and the least utility where the largest distance is."""
    if objective.traits.aggregate == "sum":
        return classic_optimum(profile, objective)
    if objective.traits.aggregate == "min":
        return classic_optimum(profile, Objective("max", maximum, objective.facilities))
    return None


_TRAITS = dataclasses.replace(DISTANCE_TRAITS, formula="nearness")
UTILITY = with_traits(Model(utility=nearness, optimum=_optimum), _TRAITS)

"""An agent's cost is its distance to the nearest facility. The twin model adds a public prediction."""

import dataclasses

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._models.builtin.distances import DISTANCE_TRAITS, distance
from adversary._models.builtin.several_facilities import means, medians, midranges
from adversary._models.model import Model, with_traits
from adversary._models.objectives import Objective
from adversary._numbers.types import N, total


def classic_optimum(profile: Profile[N], objective: Objective) -> Place[N] | None:
    """The optimum of the sum, the max or the sum of squares. None for any other objective."""
    xs = sorted(profile.locations)
    facilities = objective.facilities
    if objective.traits.aggregate == "sum":
        return xs[(len(xs) - 1) // 2] if facilities == 1 else medians([(x, 1) for x in xs], facilities)
    if objective.traits.aggregate == "max":
        return (xs[0] + xs[-1]) / 2 if facilities == 1 else midranges(xs, facilities)
    if objective.traits.sums_squares:
        return total(xs) / len(xs) if facilities == 1 else means(xs, facilities)
    return None


_TRAITS = dataclasses.replace(DISTANCE_TRAITS, formula="distance")
CLASSIC = with_traits(Model(cost=distance, optimum=classic_optimum), _TRAITS)
PREDICTION = with_traits(Model(cost=distance, optimum=classic_optimum, parameters={"p": (0, 1)}), _TRAITS)

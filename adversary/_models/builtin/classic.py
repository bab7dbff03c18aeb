"""An agent's cost is its distance to the nearest facility. The twin model adds a public prediction."""

from collections.abc import Callable, Sequence
from functools import cache

from adversary import _cutoff
from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._models.builtin.distances import DISTANCE_TRAITS, distance
from adversary._models.model import Model, with_traits
from adversary._models.objectives import Objective
from adversary._models.runs import FEW_AGENTS
from adversary._numbers.types import N, absolute, total


def classic_optimum(profile: Profile[N], objective: Objective) -> Place[N] | None:
    """The optimum of the sum, the max or the sum of squares. None for any other objective."""
    centre: Callable[[Sequence[N]], N]
    if objective.traits.aggregate == "sum":
        centre = _left_median
    elif objective.traits.aggregate == "max":
        centre = _midrange
    elif objective.traits.sums_squares:
        centre = _mean
    else:
        return None
    if objective.facilities == 1:
        return centre(sorted(profile.locations))
    return _best_split(profile, objective, centre)


def _left_median(xs: Sequence[N]) -> N:
    return xs[(len(xs) - 1) // 2]


def _midrange(xs: Sequence[N]) -> N:
    return (xs[0] + xs[-1]) / 2


def _mean(xs: Sequence[N]) -> N:
    return total(xs) / len(xs)


def _best_split(profile: Profile[N], objective: Objective, centre: Callable[[Sequence[N]], N]) -> tuple[N, ...]:
    """Each facility serves a run of neighbouring agents from its `centre`. A dynamic programme finds the best runs."""
    xs = sorted(profile.locations)
    n = len(xs)
    cuts = [0, *(i for i in range(1, n) if xs[i - 1] < xs[i]), n]
    takes_max = objective.traits.aggregate == "max"

    @cache
    def serve(start: int, facilities: int) -> tuple[N, tuple[N, ...]]:
        """The least cost of serving the agents from `start` on, and where the facilities then are."""
        options = []
        ends = [cut for cut in cuts if cut > start] if facilities > 1 else [n]
        for end in ends:
            if n > FEW_AGENTS:
                _cutoff.check_optimum()
            y = centre(xs[start:end])
            cost = objective(profile, [absolute(x - y) for x in xs[start:end]])
            if end == n:
                options.append((cost, (y,) * facilities))
                continue
            rest, places = serve(end, facilities - 1)
            cost = max(cost, rest) if takes_max else cost + rest
            options.append((cost, (y, *places)))
        return min(options)

    return serve(0, objective.facilities)[1]


CLASSIC = with_traits(Model(cost=distance, optimum=classic_optimum), DISTANCE_TRAITS)
PREDICTION = with_traits(Model(cost=distance, optimum=classic_optimum, parameters={"p": (0, 1)}), DISTANCE_TRAITS)

"""The built-in models, made with the same `Model` that users have."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

from adversary import _cutoff
from adversary._domains.outcome import Place
from adversary._domains.profile import Profile, group_sizes
from adversary._models import congested
from adversary._models.model import Model
from adversary._models.objectives import OBJECTIVES, Objective
from adversary._numbers.types import Number

FEW_AGENTS = 16  # With no more, a pass over the agents is too short to be worth a look at the clock, or a shortcut.


def _distance(x: Number, place: Place) -> Number:
    """To the nearest facility."""
    return min([abs(y - x) for y in place]) if type(place) is tuple else abs(place - x)


def distance(profile: Profile, agent: int, place: Place) -> Number:
    return _distance(profile.locations[agent], place)


def nearness(profile: Profile, agent: int, place: Place) -> Number:
    return 1 - _distance(profile.locations[agent], place)


def _total_nearness(locations: list[Number], place: Place) -> Number:
    terms = []
    last = term = None
    for x in locations:
        if x is not last:  # The agents of a cluster share one object.
            last = x
            term = 1 - _distance(x, place)
        terms.append(term)
    return sum(terms)


def exact_congested_costs(profile: Profile, place: Place) -> list[Number]:
    """Every agent's `congested_cost` in O(n). On floats it would round differently."""
    runs = runs_alike(profile)
    distances = [distance(profile, agent, place) for agent, _ in runs]
    totals: list[Number] = [0] * len(profile.alphas)
    for (agent, count), own in zip(runs, distances):
        totals[profile.groups[agent]] += (1 - own) * count
    costs = []
    for (agent, count), own in zip(runs, distances):
        group = profile.groups[agent]
        costs += [own + profile.alphas[group] * (totals[group] - 1 + own)] * count
    return costs


def runs_alike(profile: Profile) -> list[tuple[int, int]]:
    """The first agent and the length of each run of agents who share a group and one location object."""
    xs, groups = profile.locations, profile.groups
    firsts = [0, *(i for i in range(1, len(xs)) if xs[i] is not xs[i - 1] or groups[i] != groups[i - 1])]
    return [(first, end - first) for first, end in pairwise([*firsts, len(xs)])]


def congested_cost(profile: Profile, agent: int, place: Place) -> Number:
    group = profile.groups[agent]
    rivals = [x for k, x in enumerate(profile.locations) if profile.groups[k] == group and k != agent]
    return distance(profile, agent, place) + profile.alphas[group] * _total_nearness(rivals, place)


def cross_congested_cost(profile: Profile, agent: int, place: Place) -> Number:
    others = [x for x, group in zip(profile.locations, profile.groups) if group != profile.groups[agent]]
    crowding = _total_nearness(others, place)
    return congested_cost(profile, agent, place) + profile.parameters["beta"] * crowding


def _cross_congested_valid(profile: Profile) -> bool:
    n, beta = len(profile.groups), profile.parameters["beta"]
    sizes = group_sizes(profile)
    return all(alpha * (size - 1) + beta * (n - size) <= 1 for alpha, size in zip(profile.alphas, sizes) if size)


def _congested_optimum(profile: Profile, objective: Objective) -> Place | None:
    solve = {"social": congested.social_optimum, "max": congested.max_optimum}.get(objective)
    return solve(congested.crowds(profile)) if solve and objective.facilities == 1 else None


_CENTRES: dict[str, Callable[[Sequence[Number]], Number]] = {  # the best place for a sorted run of agents
    "social": lambda xs: xs[(len(xs) - 1) // 2],
    "max": lambda xs: (xs[0] + xs[-1]) / 2,
    "sum-of-squares": lambda xs: sum(xs) / len(xs),
}


def _classic_optimum(profile: Profile, objective: Objective) -> Place | None:
    """Each facility serves a run of neighbouring agents, so the best split into runs is a dynamic programme."""
    if objective not in _CENTRES:
        return None
    xs, centre = sorted(profile.locations), _CENTRES[objective]
    if objective.facilities == 1:
        return centre(xs)
    cuts = [0, *(i for i in range(1, len(xs)) if xs[i - 1] < xs[i]), len(xs)]

    @cache
    def serve(start: int, facilities: int) -> tuple[Number, tuple[Number, ...]]:
        options = []
        for end in [cut for cut in cuts if cut > start] if facilities > 1 else [len(xs)]:
            if len(xs) > FEW_AGENTS:
                _cutoff.check_optimum()
            y = centre(xs[start:end])
            here = objective(profile, [abs(x - y) for x in xs[start:end]])
            rest, places = serve(end, facilities - 1) if end < len(xs) else (0, (y,) * (facilities - 1))
            options.append((max(here, rest) if objective == "max" else here + rest, (y, *places)))
        return min(options)

    return serve(0, objective.facilities)[1]


def _nearness_optimum(profile: Profile, objective: Objective) -> Place | None:
    twin = {"social": "social", "min": "max"}.get(objective)  # the objective on distances with the same optimum
    return None if twin is None else _classic_optimum(profile, Objective(twin, OBJECTIVES[twin], objective.facilities))


def _obnoxious_optimum(profile: Profile, objective: Objective) -> Place | None:
    """All facilities go to one place: an end for a convex objective, or else perhaps the middle of a gap."""
    sites = [0, 1]
    if objective == "min":
        sites += [(a + b) / 2 for a, b in pairwise(sorted(profile.locations))]
    elif objective not in ("social", "max", "sum-of-squares", "max-group-total", "max-group-average"):
        return None
    best = max(sites, key=lambda y: objective(profile, [abs(x - y) for x in profile.locations]))
    return (best,) * objective.facilities


MODELS = {
    "congested": Model(cost=congested_cost, optimum=_congested_optimum, alphas=True),
    "cross-congested": Model(
        cost=cross_congested_cost, parameters={"beta": (0, 1)}, valid=_cross_congested_valid, alphas=True
    ),
    "classic": Model(cost=distance, optimum=_classic_optimum),
    "prediction": Model(cost=distance, optimum=_classic_optimum, parameters={"p": (0, 1)}),
    "obnoxious": Model(utility=distance, optimum=_obnoxious_optimum),
    "utility": Model(utility=nearness, optimum=_nearness_optimum),
}

SUMMARIES = {
    "congested": "cost: distance, plus α times the nearness of the other members of the agent's group",
    "cross-congested": "cost: as congested, plus beta times the nearness of the members of other groups",
    "classic": "cost: distance to the nearest facility",
    "prediction": "cost: as classic, with a public prediction p in [0, 1]",
    "obnoxious": "utility: distance to the nearest facility",
    "utility": "utility: 1 - distance to the nearest facility",
}

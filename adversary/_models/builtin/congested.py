"""Peng and Zhou's congested model: an agent pays its distance, and α for the nearness of each rival in its group.

In the twin model it also pays beta for the nearness of each member of another group.
"""

import dataclasses

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile, group_sizes
from adversary._models.builtin import congested_formulas as formulas
from adversary._models.builtin.classic import classic_optimum
from adversary._models.builtin.distances import DISTANCE_TRAITS, distance, total_nearness
from adversary._models.builtin.several_facilities import medians
from adversary._models.model import Model, with_traits
from adversary._models.objectives import Objective
from adversary._models.runs import runs_alike
from adversary._numbers.types import N


def congested_cost(profile: Profile[N], agent: int, place: Place[N]) -> N:
    group = profile.groups[agent]
    rivals = [x for k, x in enumerate(profile.locations) if profile.groups[k] == group and k != agent]
    return distance(profile, agent, place) + profile.alphas[group] * total_nearness(rivals, place)


def cross_congested_cost(profile: Profile[N], agent: int, place: Place[N]) -> N:
    others = [x for x, group in zip(profile.locations, profile.groups) if group != profile.groups[agent]]
    crowding = total_nearness(others, place)
    return congested_cost(profile, agent, place) + profile.parameters["beta"] * crowding


def _cross_congested_valid(profile: Profile[N]) -> bool:
    n, beta = len(profile.groups), profile.parameters["beta"]
    sizes = group_sizes(profile)
    return all(alpha * (size - 1) + beta * (n - size) <= 1 for alpha, size in zip(profile.alphas, sizes) if size)


def _all_costs_at_place(profile: Profile[N], place: Place[N]) -> list[N]:
    """Every agent's `congested_cost` in O(n)."""
    runs = runs_alike(profile)
    distances = [distance(profile, agent, place) for agent, _ in runs]
    group_nearness = [distances[0] * 0] * len(profile.alphas)
    for (agent, count), own in zip(runs, distances):
        group_nearness[profile.groups[agent]] += (1 - own) * count
    costs = []
    for (agent, count), own in zip(runs, distances):
        group = profile.groups[agent]
        costs += [own + profile.alphas[group] * (group_nearness[group] - 1 + own)] * count
    return costs


def _optimum(profile: Profile[N], objective: Objective) -> Place[N] | None:
    """The optimum of the sum; of the max with one facility; and that of the classic model if nobody is crowded."""
    aggregate = objective.traits.aggregate
    if objective.facilities == 1:
        if aggregate is None or aggregate not in _TRAITS.solvers:
            return None
        best, _, _ = _TRAITS.solvers[aggregate](profile, ())
        return best
    groups = formulas.crowds(profile)
    if aggregate == "sum":
        return medians(formulas.social_weights(groups), objective.facilities)
    is_crowded = any(alpha and size > 1 for alpha, size, _, _, _ in groups)
    return None if is_crowded else classic_optimum(profile, objective)


_TRAITS = dataclasses.replace(
    DISTANCE_TRAITS,
    formula="congested",
    all_costs=formulas.costs,
    all_costs_at_place=_all_costs_at_place,
    solvers={"sum": formulas.solve_social, "max": formulas.solve_max},
)
CONGESTED = with_traits(Model(cost=congested_cost, optimum=_optimum, alphas=True), _TRAITS)
CROSS_CONGESTED = with_traits(
    Model(cost=cross_congested_cost, parameters={"beta": (0, 1)}, valid=_cross_congested_valid, alphas=True),
    dataclasses.replace(DISTANCE_TRAITS, exact_optimum=False),  # It has no `optimum`.
)

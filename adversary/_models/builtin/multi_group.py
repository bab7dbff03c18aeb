"""Agents in several groups: the congested model, where an agent is crowded in each group that it belongs to.

Beside its own group, an agent belongs to those in its attribute `also`, which may name groups 0, 1 and 2.
"""

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._domains.spaces.choice import Choice
from adversary._models.builtin.distances import distance_in_space
from adversary._models.model import Model
from adversary._numbers.types import N


def _groups_of_each(profile: Profile[N]) -> list[list[int]]:
    return [sorted({group, *also}) for group, also in zip(profile.groups, profile.attributes["also"])]


def multi_group_cost(profile: Profile[N], agent: int, place: Place[N]) -> N:
    groups_of = _groups_of_each(profile)
    cost = distance_in_space(profile, agent, place)
    for group in groups_of[agent]:
        rivals = [k for k, groups in enumerate(groups_of) if group in groups and k != agent]
        cost += profile.alphas[group] * sum([1 - distance_in_space(profile, k, place) for k in rivals])
    return cost


def is_aversion_consistent(profile: Profile[N]) -> bool:
    """Each group that is named exists, and for each agent α · (size - 1) adds up to at most 1 over its groups."""
    groups_of = _groups_of_each(profile)
    if any(groups[-1] >= len(profile.alphas) for groups in groups_of):
        return False
    loads = [alpha * (sum(j in groups for groups in groups_of) - 1) for j, alpha in enumerate(profile.alphas)]
    return all(sum([loads[j] for j in groups]) <= 1 for groups in groups_of)


MULTI_GROUP = Model(
    cost=multi_group_cost,
    valid=is_aversion_consistent,
    alphas=True,
    attributes={"also": Choice((), (0,), (1,), (2,), (0, 1), (0, 2), (1, 2))},
)

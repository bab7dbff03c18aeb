"""Our extensions of Res-M and LoF-M to agents in several groups. Med-M, Left-M and Mid-M read no groups."""

from adversary import Profile
from mechanisms.weighted import left_weighted_median


def _members(profile: Profile) -> list[list[int]]:
    """The agents of each group."""
    agents = list(enumerate(zip(profile.groups, profile.attributes["also"])))
    return [[i for i, (own, also) in agents if group == own or group in also] for group in range(len(profile.alphas))]


def multi_res(profile: Profile) -> float:
    """For --model multi-group: Res-M, where an agent's weight falls by α · (size - 1) for each of its groups."""
    weights: list[float] = [1] * len(profile.locations)
    for alpha, members in zip(profile.alphas, _members(profile)):
        for agent in members:
            weights[agent] -= alpha * (len(members) - 1)
    return left_weighted_median(profile.locations, weights)


def multi_lof(profile: Profile) -> float:
    """For --model multi-group: LoF-M, where an agent counts in each of its groups."""
    groups = [[profile.locations[agent] for agent in members] for members in _members(profile) if members]
    return min(max(map(min, groups)), min(map(max, groups)))

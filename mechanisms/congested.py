"""The mechanisms of Peng and Zhou, "Mechanism Design for Congested Facility Location"."""

from collections import Counter

from adversary import Profile


def med(profile: Profile) -> float:
    """The left median."""
    return sorted(profile.locations)[(len(profile.locations) - 1) // 2]


def res(profile: Profile) -> float:
    """The left weighted median, where crowded groups weigh less."""
    sizes = Counter(profile.groups)
    agents = sorted((x, 1 - profile.alphas[g] * (sizes[g] - 1)) for x, g in zip(profile.locations, profile.groups))
    total = sum(weight for _, weight in agents)
    left: float = 0
    for x, weight in agents:
        left += weight
        if left >= total - left:
            return x
    return agents[-1][0]


def left(profile: Profile) -> float:
    """The leftmost agent."""
    return min(profile.locations)


def lof(profile: Profile) -> float:
    """The last of the groups' leftmost agents, or the first of their rightmost if that is farther left."""
    groups: dict[int, list[float]] = {}
    for x, group in zip(profile.locations, profile.groups):
        groups.setdefault(group, []).append(x)
    return min(max(map(min, groups.values())), min(map(max, groups.values())))


def mid(profile: Profile) -> float:
    """Halfway between the outermost agents."""
    return (min(profile.locations) + max(profile.locations)) / 2


def half(profile: Profile) -> float:
    """Always 1/2."""
    return 1 / 2

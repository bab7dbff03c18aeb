"""Mechanisms for agents who each have a weight."""

from collections.abc import Iterable

from adversary import Profile


def left_weighted_median(locations: Iterable[float], weights: Iterable[float]) -> float:
    """The leftmost location with at least half of the weight at or left of it."""
    agents = sorted(zip(locations, weights))
    total = sum(weight for _, weight in agents)
    so_far: float = 0
    for x, weight in agents:
        so_far += weight
        if so_far >= total - so_far:
            return x
    return agents[-1][0]


def weighted_median(profile: Profile) -> float:
    """For --model weighted: the left median by weight."""
    return left_weighted_median(profile.locations, profile.attributes["weight"])

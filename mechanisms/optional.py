"""Mechanisms for two different facilities, of which each agent needs one or both."""

from itertools import combinations_with_replacement, product

from adversary import Profile


def best_pair(profile: Profile) -> tuple[float, ...]:
    """For --model optional: the two best sites if all needed both, then the best way to put the facilities there."""
    xs = profile.locations
    pairs = combinations_with_replacement(sorted(xs), 2)
    sites = min(pairs, key=lambda pair: sum(min(abs(x - y) for y in pair) for x in xs))
    agents = list(zip(xs, profile.attributes["needs"]))
    placings = product(sites, repeat=2)
    return min(placings, key=lambda ys: sum(min(abs(x - ys[k]) for k in needs) for x, needs in agents))


def own_medians(profile: Profile) -> tuple[float, ...]:
    """For --model optional-sum: each facility at the left median of those who need it, or at 0 if nobody does."""
    medians = []
    for facility in (0, 1):
        xs = sorted(x for x, needs in zip(profile.locations, profile.attributes["needs"]) if facility in needs)
        medians.append(xs[(len(xs) - 1) // 2] if xs else 0)
    return tuple(medians)

"""Strategyproof where groups are public: no report changes a weight, and a false location only pushes away."""

from collections import Counter

from adversary import Profile

VARY = ("by_load=-1..1", "per_group=0..1", "quantile=0..1")
PUBLIC = ("group",)


def mechanism(profile: Profile, by_load: float, per_group: float, quantile: float) -> float:
    """A weighted quantile. An agent's weight depends on its group's size, and on its load α (size - 1)."""
    sizes = Counter(profile.groups)
    weight = {
        g: (1 + by_load * profile.alphas[g] * (size - 1)) * (1 - per_group + per_group / size)
        for g, size in sizes.items()
    }
    missing = quantile * sum(weight[g] for g in profile.groups)
    for x, g in sorted(zip(profile.locations, profile.groups)):
        missing -= weight[g]
        if missing <= 0:
            return x
    return max(profile.locations)

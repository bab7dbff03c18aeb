"""Strategyproof where groups are public: no report changes which group is chosen, and a median decides within it."""

from collections import Counter
from collections.abc import Sequence

from adversary import Profile

VARY = ("by_load=-1..1:1", "by_size=-1..1", "phantoms[2]={span}:rising")
PUBLIC = ("group",)


def mechanism(profile: Profile, by_load: float, by_size: float, phantoms: Sequence[float]) -> float:
    """A median with phantoms in the first group with the highest score. A group's load is α (size - 1)."""
    sizes = Counter(profile.groups)
    chosen = max(sorted(sizes), key=lambda g: by_load * profile.alphas[g] * (sizes[g] - 1) + by_size * sizes[g])
    members = [x for x, g in zip(profile.locations, profile.groups) if g == chosen]
    n = len(members)
    taken = [phantoms[k * len(phantoms) // n] for k in range(1, n)]
    return sorted([*members, *taken])[n - 1]

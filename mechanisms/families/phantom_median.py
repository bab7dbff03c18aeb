"""Strategyproof whatever is private: only locations count, and a false one can only push the median away."""

from collections.abc import Sequence

from adversary import Profile

VARY = ("phantoms[{gaps}]={span}:rising",)
PUBLIC = ()


def mechanism(profile: Profile, phantoms: Sequence[float]) -> float:
    """The median of the n agents and of n - 1 phantoms, taken evenly from the list."""
    n = len(profile.locations)
    taken = [phantoms[k * len(phantoms) // n] for k in range(1, n)]
    return sorted([*profile.locations, *taken])[n - 1]

"""Strategyproof whatever is private: it is the median of the agents and of n - 1 phantoms at one point."""

from adversary import Profile

VARY = ("point={span}",)
PUBLIC = ()


def mechanism(profile: Profile, point: float) -> float:
    """The point, moved into the agents' span."""
    return min(max(point, min(profile.locations)), max(profile.locations))

"""Medians with fixed phantom agents. This one is our own; docs/lower-bounds.md proves its bound."""

from adversary import Profile


def golden(profile: Profile) -> float:
    """The median of the agents and n - 1 phantoms, placed to hedge against congestion."""
    n = len(profile.locations)
    phantoms = [1 if (n - k) ** 2 > n * k else 0 if k * k > n * (n - k) else (n - k) / n for k in range(1, n)]
    return sorted([*profile.locations, *phantoms])[n - 1]

"""Medians with fixed phantom agents. They are our own; docs/results.md has their bounds."""

from adversary import Profile


def golden(profile: Profile) -> float:
    """The median of the agents and n - 1 phantoms, placed to hedge against congestion."""
    n = len(profile.locations)
    phantoms = [1 if (n - k) ** 2 > n * k else 0 if k * k > n * (n - k) else (n - k) / n for k in range(1, n)]
    return sorted([*profile.locations, *phantoms])[n - 1]


def clamp(profile: Profile) -> float:
    """1/2, moved into the agents' span."""
    return min(max(1 / 2, min(profile.locations)), max(profile.locations))

"""Strategyproof whatever is private: it is a median with phantoms. One member suits many numbers of agents."""

from adversary import Profile

VARY = ("middle={span}", "slope=0..2", "trimmed=0..1/2")
PUBLIC = ()


def mechanism(profile: Profile, low: float, high: float, middle: float, slope: float, trimmed: float) -> float:
    """A median with phantoms. The trimmed share of them is at each end, and the others are evenly spaced."""
    n = len(profile.locations)
    spaced = {k: middle + slope * (high - low) * (k / n - 1 / 2) for k in range(1, n)}
    phantoms = [low if k <= trimmed * n else high if n - k <= trimmed * n else x for k, x in spaced.items()]
    return sorted([*profile.locations, *phantoms])[n - 1]

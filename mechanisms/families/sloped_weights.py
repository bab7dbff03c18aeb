"""Strategyproof where locations are public: it reads nothing else. One member suits many numbers of agents."""

from adversary import Profile

VARY = ("slope=0..6",)
PUBLIC = ("location",)


def mechanism(profile: Profile, slope: float) -> float:
    """A weighted mean of the sorted locations. Slope 0 gives the midpoint, 1 the mean, and more a trimmed mean."""
    x = sorted(profile.locations)
    n = len(x)
    crossed = [min(max(1 / 2 + slope * (1 / 2 - k / n), 0), 1) for k in range(1, n)]
    return x[0] + sum(share * (right - left) for share, left, right in zip(crossed, x, x[1:]))

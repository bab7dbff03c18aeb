"""Strategyproof where locations are public: it reads nothing else."""

from collections.abc import Sequence

from adversary import Profile

VARY = ("shares[{gaps}]=0..1:rising",)
PUBLIC = ("location",)


def mechanism(profile: Profile, shares: Sequence[float]) -> float:
    """A weighted mean of the sorted locations. The k leftmost agents together get the k-th share of the weight."""
    x = sorted(profile.locations)
    n = len(x)
    return x[0] + sum((1 - shares[k * len(shares) // n]) * (x[k] - x[k - 1]) for k in range(1, n))

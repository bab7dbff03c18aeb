"""Strategyproof where an agent pays its distance to the nearest facility: a false location only pushes each away."""

from collections.abc import Sequence

from adversary import Profile

VARY = ("shares[{facilities}]=0..1:rising",)
PUBLIC = ("location",)
SOMETIMES = True
SEVERAL = True


def mechanism(profile: Profile, shares: Sequence[float]) -> list[float]:
    """A facility at each of these shares of the way through the sorted agents."""
    x = sorted(profile.locations)
    return [x[int(share * (len(x) - 1))] for share in shares]

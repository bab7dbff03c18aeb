"""Strategyproof whatever is private, and whichever rank is drawn: the k-th location is a median with phantoms."""

from collections.abc import Sequence
from itertools import pairwise

from adversary import Lottery, Profile

VARY = ("shares[{gaps}]=0..1:rising",)
PUBLIC = ()
RANDOMIZED = True


def mechanism(profile: Profile, shares: Sequence[float]) -> Lottery:
    """An agent's location, drawn by its rank. The k-th share is the chance of drawing one of the k leftmost."""
    n = len(profile.locations)
    so_far = [0, *(shares[k * len(shares) // n] for k in range(1, n)), 1]
    chances = [after - before for before, after in pairwise(so_far)]
    return Lottery(zip(chances, sorted(profile.locations)))

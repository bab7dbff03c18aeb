"""Strategyproof whatever is private, and whichever rank is drawn. One member suits many numbers of agents."""

from itertools import pairwise

from adversary import Lottery, Profile

VARY = ("slope=0..6",)
PUBLIC = ()
RANDOMIZED = True


def mechanism(profile: Profile, slope: float) -> Lottery:
    """An agent's location, drawn by its rank. Slope 0 draws an outermost agent, 1 any, and more one near the middle."""
    n = len(profile.locations)
    so_far = [0, *(min(max(1 / 2 + slope * (k / n - 1 / 2), 0), 1) for k in range(1, n)), 1]
    chances = [after - before for before, after in pairwise(so_far)]
    return Lottery(zip(chances, sorted(profile.locations)))

"""Strategyproof where locations are public, and wherever a vote raises the chance of the end that the voter prefers.

It is for agents who want the facility far away.
"""

from collections.abc import Sequence

from adversary import Lottery, Profile

VARY = ("chances[5]=0..1:rising",)
PUBLIC = ("location",)
RANDOMIZED = True
SOMETIMES = True
LAST_RESORT = True


def mechanism(profile: Profile, low: float, high: float, chances: Sequence[float]) -> Lottery:
    """Either end. The chance of the high one is taken from the list, by the share of the agents in the low half."""
    left = sum(1 for x in profile.locations if 2 * x < low + high)
    chance = chances[round((len(chances) - 1) * left / len(profile.locations))]
    return Lottery([(1 - chance, low), (chance, high)])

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


def mechanism(profile: Profile, chances: Sequence[float]) -> Lottery:
    """0 or 1. The chance of 1 is taken from the list, by the share of the agents who are in the left half."""
    left = sum(1 for x in profile.locations if 2 * x < 1)
    chance = chances[round((len(chances) - 1) * left / len(profile.locations))]
    return Lottery([(1 - chance, 0), (chance, 1)])

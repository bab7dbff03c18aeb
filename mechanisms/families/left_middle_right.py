"""Strategyproof where locations are public. Elsewhere it depends on the chances, and on the model."""

from collections.abc import Sequence

from adversary import Lottery, Profile

VARY = ("chances[3]=chances",)
PUBLIC = ("location",)
RANDOMIZED = True
SOMETIMES = True


def mechanism(profile: Profile, chances: Sequence[float]) -> Lottery:
    """The leftmost agent, the midpoint or the rightmost agent, with these chances."""
    left = min(profile.locations)
    right = max(profile.locations)
    return Lottery(zip(chances, [left, (left + right) / 2, right]))

"""Strategyproof whatever is private, and whichever point is drawn: each gives a median with phantoms."""

from collections.abc import Sequence

from adversary import Lottery, Profile

VARY = ("points[4]={span}:rising", "chances[4]=chances")
PUBLIC = ()
RANDOMIZED = True


def mechanism(profile: Profile, points: Sequence[float], chances: Sequence[float]) -> Lottery:
    """One of the points, drawn with these chances, and moved into the agents' span."""
    left = min(profile.locations)
    right = max(profile.locations)
    return Lottery(zip(chances, [min(max(point, left), right) for point in points]))

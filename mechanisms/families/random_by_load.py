"""Strategyproof for some chances where groups are public. The more a group is crowded, the less a lie outwards costs.

So the midpoint, which such a lie pulls along, can have a high chance only while all loads are low.
"""

from collections import Counter
from collections.abc import Sequence

from adversary import Lottery, Profile

VARY = ("unloaded[3]=chances", "loaded[3]=chances", "heavy=1/10..1")
PUBLIC = ("location", "group")
RANDOMIZED = True
SOMETIMES = True


def mechanism(profile: Profile, unloaded: Sequence[float], loaded: Sequence[float], heavy: float) -> Lottery:
    """Either end, the midpoint, or 1/2 moved into the span. The chances shift as the largest load rises to `heavy`."""
    load = max(profile.alphas[g] * (size - 1) for g, size in Counter(profile.groups).items())
    shift = min(load / heavy, 1)
    ends, middle, clamped = (low + shift * (high - low) for low, high in zip(unloaded, loaded))
    left = min(profile.locations)
    right = max(profile.locations)
    sites = [left, right, (left + right) / 2, min(max(1 / 2, left), right)]
    return Lottery(zip([ends / 2, ends / 2, middle, clamped], sites))

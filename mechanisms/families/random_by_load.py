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


def mechanism(
    profile: Profile, low: float, high: float, unloaded: Sequence[float], loaded: Sequence[float], heavy: float
) -> Lottery:
    """An outermost agent, their midpoint, or the centre moved between them. The chances follow the largest load."""
    load = max(profile.alphas[g] * (size - 1) for g, size in Counter(profile.groups).items())
    shift = min(load / heavy, 1)
    ends, middle, clamped = (start + shift * (end - start) for start, end in zip(unloaded, loaded))
    left = min(profile.locations)
    right = max(profile.locations)
    sites = [left, right, (left + right) / 2, min(max((low + high) / 2, left), right)]
    return Lottery(zip([ends / 2, ends / 2, middle, clamped], sites))

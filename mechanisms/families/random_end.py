"""Strategyproof where groups are public, whichever end is drawn: no report changes which group is chosen."""

from collections import Counter
from collections.abc import Sequence

from adversary import Lottery, Profile

VARY = ("by_load=-1..1:1", "by_size=-1..1", "chances[4]=chances")
PUBLIC = ("group",)
RANDOMIZED = True


def mechanism(profile: Profile, by_load: float, by_size: float, chances: Sequence[float]) -> Lottery:
    """The leftmost or the rightmost member of the first group with the highest score, or else those of all agents."""
    sizes = Counter(profile.groups)
    chosen = max(sorted(sizes), key=lambda g: by_load * profile.alphas[g] * (sizes[g] - 1) + by_size * sizes[g])
    members = [x for x, g in zip(profile.locations, profile.groups) if g == chosen]
    return Lottery(zip(chances, [min(members), max(members), min(profile.locations), max(profile.locations)]))

"""Strategyproof where locations are public, and wherever a vote counts for the site that the voter prefers.

It is for models in which no median is: that of a facility which agents want far away, for one.
"""

from adversary import Profile

VARY = ("first={span}", "second={span}", "quota=0..1")
PUBLIC = ("location",)
SOMETIMES = True
LAST_RESORT = True


def mechanism(profile: Profile, first: float, second: float, quota: float) -> float:
    """The first site, if at least the quota of the agents are left of the middle between the two. Else the second."""
    left = sum(1 for x in profile.locations if 2 * x < first + second)
    return first if left >= quota * len(profile.locations) else second

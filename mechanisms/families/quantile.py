"""Strategyproof whatever is private: a false location can only push the agent of a given rank away."""

from adversary import Profile

VARY = ("share=0..1",)
PUBLIC = ()


def mechanism(profile: Profile, share: float) -> float:
    """The location that is this share of the way through the sorted agents."""
    x = sorted(profile.locations)
    return x[int(share * (len(x) - 1))]

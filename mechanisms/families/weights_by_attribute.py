"""Strategyproof where the attribute is public: no report changes a weight, and a false location only pushes away."""

from adversary import Profile

VARY = ("base=0..1", "slope=-1..1", "quantile=0..1")
PUBLIC = ("attribute",)


def mechanism(profile: Profile, attribute: str, base: float, slope: float, quantile: float) -> float:
    """A weighted quantile. An agent's weight is linear in its attribute, and never negative."""
    weights = [max(0, base + slope * value) for value in profile.attributes[attribute]]
    missing = quantile * sum(weights)
    for x, weight in sorted(zip(profile.locations, weights), key=lambda agent: agent[0]):
        missing -= weight
        if missing <= 0:
            return x
    return max(profile.locations)

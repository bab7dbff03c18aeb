"""Strategyproof where the attribute is public: no report changes a weight, and a false location only pushes away."""

from adversary import Profile

VARY = ("weight=0..1", "quantile=0..1")
PUBLIC = ("label",)


def mechanism(profile: Profile, attribute: str, label: object, weight: float, quantile: float) -> float:
    """A weighted quantile. Agents with the label have this weight, and the others 1 minus it."""
    weights = [weight if value == label else 1 - weight for value in profile.attributes[attribute]]
    missing = quantile * sum(weights)
    for x, own in sorted(zip(profile.locations, weights), key=lambda agent: agent[0]):
        missing -= own
        if missing <= 0:
            return x
    return max(profile.locations)

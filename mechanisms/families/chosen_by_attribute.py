"""Strategyproof where the attribute is public: no report changes who is chosen, and a median decides among them."""

from collections.abc import Sequence

from adversary import Profile

VARY = ("sign=-1..1:2", "phantoms[2]={span}:rising")
PUBLIC = ("attribute",)


def mechanism(profile: Profile, attribute: str, sign: int, phantoms: Sequence[float]) -> float:
    """A median with phantoms of the agents whose attribute is largest, or smallest if the sign is -1."""
    scores = [sign * value for value in profile.attributes[attribute]]
    highest = max(scores)
    members = [x for x, score in zip(profile.locations, scores) if score == highest]
    n = len(members)
    taken = [phantoms[k * len(phantoms) // n] for k in range(1, n)]
    return sorted([*members, *taken])[n - 1]

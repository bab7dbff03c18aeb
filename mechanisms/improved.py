"""This project's mechanisms for the congested model, beside those of phantoms.py. docs/results.md has their bounds."""

from collections import Counter
from itertools import pairwise

from adversary import Lottery, Profile


def crowded(profile: Profile) -> float:
    """The leftmost member of the first group with the largest α(size - 1)."""
    sizes = Counter(profile.groups)
    chosen = max(sorted(sizes), key=lambda group: profile.alphas[group] * (sizes[group] - 1))
    return min(x for x, group in zip(profile.locations, profile.groups) if group == chosen)


def squares(profile: Profile) -> float:
    """A weighted mean, where the k leftmost agents weigh k² / (k² + (n - k)²)."""
    return sum(weight * x for weight, x in _weighted_by_rank(profile))


def random_squares(profile: Profile) -> Lottery:
    """A random agent, drawn with the weights of squares."""
    return Lottery(_weighted_by_rank(profile))


def _weighted_by_rank(profile: Profile) -> list[tuple[float, float]]:
    """Each agent's weight and location, from left to right."""
    n = len(profile.locations)
    so_far = [k**2 / (k**2 + (n - k) ** 2) for k in range(n + 1)]
    weights = [after - before for before, after in pairwise(so_far)]
    return list(zip(weights, sorted(profile.locations)))

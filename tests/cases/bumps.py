"""Mechanisms whose ratio for the maximum cost is 2 on a wide plateau, and a little more on a narrow bump."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import adversary

NEAR = Fraction(1, 1000)


class Bump(NamedTuple):
    name: str
    mechanism: Callable
    agents: int
    height: str  # of the highest bump that any search has found, rounded down. No search is told it.

    def search(self, seed, **options):
        options |= {"objective": "max", "agents": self.agents, "budget": 2500, "seed": seed}
        return adversary.worst_case(self.mechanism, **options).ratio

    def is_topped(self, seed):
        aim = Fraction(self.height) - NEAR
        return self.search(seed, target=aim) >= aim


def phantoms(text, height):
    """The median of the agents and one fewer fixed points."""
    points = [float(Fraction(point)) for point in text.split()]

    def median(profile):
        return sorted([*profile.locations, *points])[len(points)]

    return Bump(f"phantoms {text}", median, len(points) + 1, height)


def third_from_the_right(profile):
    return sorted(profile.locations)[-3]


def nearest_to_a_third(profile):
    return min(profile.locations, key=lambda x: abs(3 * x - 1))


def median_in_a_band(profile):
    xs = sorted(profile.locations)
    in_band = min(max(xs[len(xs) // 2], 0.35), 0.6)
    return min(max(in_band, xs[0]), xs[-1])


TUNED_ON = [
    phantoms("1/3 2/3", "2.0279"),
    phantoms("1/10 1/2 9/10", "2.0454"),
    phantoms("1/5 2/5 3/5 4/5", "2.0577"),
    phantoms("0 3/10 3/10 7/10 1", "2.0714"),
]

# These were made up after the tuning. The benchmark reports on them, so do not tune on them.
BUMPS = [
    phantoms("2/5 11/20", "2.0399"),
    phantoms("1/8 3/8 7/8", "2.0610"),
    phantoms("1/4 1/4 11/20", "2.0790"),
    phantoms("3/20 9/20 9/20 4/5", "2.0514"),
    phantoms("1/20 7/20 3/5 3/5 19/20", "2.0644"),
    phantoms("1/9 2/9 4/9 5/9 2/3 8/9", "2.0833"),
    Bump("third from the right", third_from_the_right, 7, "2.1250"),
    Bump("nearest to a third", nearest_to_a_third, 4, "2.0747"),
    Bump("median in a band", median_in_a_band, 5, "2.0644"),
]

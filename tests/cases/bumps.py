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


TUNED_ON = [
    phantoms("1/3 2/3", "2.0279"),
    phantoms("1/10 1/2 9/10", "2.0454"),
    phantoms("1/5 2/5 3/5 4/5", "2.0577"),
    phantoms("0 3/10 3/10 7/10 1", "2.0714"),
]
BUMPS = []

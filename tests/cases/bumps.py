"""Mechanisms whose ratio for the maximum cost is 2 on a wide plateau, and a little more on a narrow bump."""

from fractions import Fraction
from typing import NamedTuple

import adversary


class Bump(NamedTuple):
    mechanism: object
    agents: int
    witness: str  # near the top of the highest bump. No search is given it.

    @property
    def name(self):
        return f"{self.mechanism.func.__name__} {' '.join(self.mechanism.args)}"

    @property
    def height(self):
        return adversary.evaluate(self.mechanism, self.witness, objective="max").ratio

    def search(self, seed):
        return adversary.worst_case(self.mechanism, objective="max", agents=self.agents, budget=2500, seed=seed).ratio


def phantoms(*arguments):
    """The median of the agents and some fixed points."""
    *points, profile = arguments
    return sorted([*profile.locations, *map(_number, points)])[len(profile.locations) - 1]


def _number(text):
    return Fraction(text)


BUMPS = []

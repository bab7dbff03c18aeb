"""The parts of a lower bound for lotteries, as a result holds them."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from adversary._domains.outcome import Place
from adversary._files.fields import OPTIONAL


@dataclass(frozen=True, kw_only=True)
class Site:
    place: Place[Fraction]
    side: int = field(default=0, metadata=OPTIONAL)  # where a cost jumps: -1 for just below the place, 1 for just above


@dataclass(frozen=True, kw_only=True)
class SumAt(Site):
    value: Fraction


@dataclass(frozen=True, kw_only=True)
class Draw(Site):
    chance: Fraction


Draws: TypeAlias = tuple[Draw, ...]


@dataclass(frozen=True, kw_only=True)
class WeightedLie:
    """In the profile numbered `truth`, the agent can give the report that makes the profile numbered `lie`."""

    truth: int
    lie: int
    agent: int
    becomes: int  # the agent's number in `lie`, which is another only if the order of the agents does not count
    weight: Fraction


@dataclass(frozen=True, kw_only=True)
class Term:
    """What one profile's lottery adds to the weighted sum of all constraints. Utilities are negated."""

    weights: tuple[Fraction, ...]  # of the limit on its ratio; ex ante, of the limit on each part of the objective
    sums: tuple[SumAt, ...]  # the function whose expectation it adds, at the outcomes that suffice
    floor: Fraction  # the least of those


@dataclass(frozen=True, kw_only=True)
class Certificate:
    """Weights on the constraints of a strategyproof mechanism, whose sum gives the bound."""

    anonymous: bool  # whether the order of a profile's agents does not count
    finite: bool  # whether the terms list all outcomes, and not just the kinks
    lies: tuple[WeightedLie, ...]
    terms: tuple[Term, ...]  # for each profile

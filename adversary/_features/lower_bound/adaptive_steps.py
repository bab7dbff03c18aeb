"""An argument in which later profiles depend on t, the outcome on the first."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from adversary._domains.profile import Profile
from adversary._features.lower_bound.intervals import Interval, Intervals
from adversary._numbers.types import Value
from adversary._results.short import ShortRepr


@dataclass(frozen=True)
class Linear:
    """slope · t + constant."""

    slope: Fraction
    constant: Fraction

    def at(self, t: Fraction) -> Fraction:
        return self.slope * t + self.constant


@dataclass(frozen=True)
class MovingInterval:
    low: Linear
    high: Linear
    low_included: bool
    high_included: bool

    def at(self, t: Fraction) -> Interval:
        return Interval(self.low.at(t), self.high.at(t), self.low_included, self.high_included)


@dataclass(frozen=True, kw_only=True)
class AdaptiveStep:
    """One agent changes one thing in its report, in the profile of the case's step before, or in the first profile."""

    case: Interval  # the values of t that it is about
    agent: int
    changes: str  # "location", "group" or the name of an attribute
    locations: tuple[Linear, ...]  # of all agents afterwards
    t: Fraction  # one value in the case
    example: Profile[Fraction]  # the new profile for that value. Only its locations depend on t.
    left: tuple[MovingInterval, ...]  # where the facility may then be, if neither the change nor its reverse gains
    uses_ratio: bool  # whether `left` also lacks the places where the ratio reaches the bound
    # In a case's last step no place in `left` is good enough. These say why, where one formula covers the case.
    value: Linear | None  # the objective's best in `left`
    optimum: Linear | None


@dataclass(frozen=True, kw_only=True)
class Adaptive(ShortRepr):
    """Every deterministic strategyproof mechanism reaches `bound` on `profile`, or on the profile of some step."""

    _in_repr = ("bound", "profile")
    bound: Value
    profile: Profile[Fraction]
    optimum: Fraction
    allowed: Intervals  # the values of t at which its ratio is below the bound. The cases make them up.
    steps: tuple[AdaptiveStep, ...]  # case by case


def by_case(argument: Adaptive) -> list[list[AdaptiveStep]]:
    return [list(steps) for _, steps in groupby(argument.steps, key=lambda step: step.case)]

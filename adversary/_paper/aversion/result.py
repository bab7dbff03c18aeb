"""The data of Figure 1: one agent's cost as the facility moves, for two values of α."""

from dataclasses import dataclass
from fractions import Fraction

from adversary._results.result import Result


@dataclass(frozen=True)
class AversionCurve:
    alpha: Fraction
    valid: bool  # whether α is within its cap
    points: tuple[tuple[Fraction, Fraction], ...]  # (facility, the first agent's cost); straight in between


@dataclass(frozen=True, kw_only=True)
class Aversion(Result):
    kind = "aversion"
    locations: tuple[Fraction, ...]
    curves: tuple[AversionCurve, ...]

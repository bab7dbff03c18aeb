"""Intervals, as a result holds them."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from adversary._lower.regions import Region, Segment
from adversary._numbers.rationals import rational, to_fraction


@dataclass(frozen=True)
class Interval:
    low: Fraction
    high: Fraction
    low_included: bool
    high_included: bool


Intervals: TypeAlias = tuple[Interval, ...]


def interval_of(segment: Segment) -> Interval:
    (low, low_side), (high, high_side) = segment
    return Interval(to_fraction(low), to_fraction(high), low_included=not low_side, high_included=not high_side)


def intervals_of(region: Region) -> Intervals:
    return tuple(map(interval_of, region))


def segment_of(interval: Interval) -> Segment:
    start = rational(interval.low), 0 if interval.low_included else 1
    stop = rational(interval.high), 0 if interval.high_included else -1
    return start, stop

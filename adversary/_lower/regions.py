"""Unions of intervals, and piecewise linear functions on them. Open and closed ends are kept apart exactly."""

import math
from collections.abc import Iterable
from itertools import groupby
from typing import TypeAlias

from adversary._numbers.types import ONE, ZERO, Rational

# These are plain tuples, because the search spends its time on them.
Endpoint: TypeAlias = tuple[Rational, int]  # (x, 0) is x itself, (x, 1) just above it and (x, -1) just below
Segment: TypeAlias = tuple[Endpoint, Endpoint]  # an interval with both ends included, so (0, 1] is ((0, 1), (1, 0))
Region: TypeAlias = list[Segment]  # from left to right, and no two touch
Line: TypeAlias = tuple[Rational, Rational]  # (slope, intercept)
LinearPiece: TypeAlias = tuple[Endpoint, Endpoint, Rational, Rational]  # (start, stop, slope, intercept)
PiecewiseLinear: TypeAlias = list[LinearPiece]  # from left to right

WHOLE: Segment = ((ZERO, 0), (ONE, 0))


def points(xs: Iterable[Rational]) -> Region:
    """The region that holds just these points."""
    return [((x, 0), (x, 0)) for x, _ in groupby(sorted(xs))]


def contains(region: Region, x: Rational) -> bool:
    return any(low <= (x, 0) <= high for low, high in region)


def around(part: Segment, whole: Segment) -> Region:
    """What is left of a segment without a part of it."""
    (start, start_side), (stop, stop_side) = part
    to_the_left = (whole[0], (start, start_side - 1))
    to_the_right = ((stop, stop_side + 1), whole[1])
    return [(low, high) for low, high in (to_the_left, to_the_right) if low <= high]


def union(segments: Iterable[Segment]) -> Region:
    """The region that these segments make up."""
    region: Region = []
    for start, stop in sorted(segments):
        if region and start <= just_after(region[-1][1]):
            region[-1] = region[-1][0], max(region[-1][1], stop)
        else:
            region.append((start, stop))
    return region


def intersection(first: Region, second: Region) -> Region:
    overlaps = ((max(a, c), min(b, d)) for a, b in first for c, d in second)
    return [(start, stop) for start, stop in overlaps if start <= stop]


def without(region: Region, removed: Region) -> Region:
    for low, high in removed:
        region = [part for whole in region for part in _outside((low, high), whole)]
    return region


def _outside(removed: Segment, whole: Segment) -> Region:
    overlap = intersection([removed], [whole])
    return around(overlap[0], whole) if overlap else [whole]


def simplest_in(segment: Segment) -> Rational:
    """The number with the least denominator in a segment."""
    (low, low_side), (high, high_side) = segment
    whole = Rational(math.floor(low))
    first_whole = whole if (whole, 0) >= (low, low_side) else whole + 1
    if (first_whole, 0) <= (high, high_side):
        return first_whole
    # The next term of the continued fraction. Past 1 / (high - whole) + 1, no larger term is needed.
    start = (1 / (high - whole), -high_side)
    stop = (1 / (low - whole), -low_side) if low > whole else (start[0] + 1, 0)
    return whole + 1 / simplest_in((start, stop))


def just_after(stop: Endpoint) -> Endpoint:
    """The start of a segment that touches one which ends here."""
    return stop[0], stop[1] + 1


def length(region: Region) -> Rational:
    return sum([high[0] - low[0] for low, high in region], ZERO)


def line_through(a: Rational, at_a: Rational, b: Rational, at_b: Rational) -> Line:
    """The line through (a, at_a) and (b, at_b)."""
    slope = (at_b - at_a) / (b - a)
    return slope, at_a - slope * a


def negated(curve: PiecewiseLinear) -> PiecewiseLinear:
    return [(start, stop, -slope, -intercept) for start, stop, slope, intercept in curve]


def highest(curve: PiecewiseLinear, region: Region) -> Endpoint:
    """The curve's supremum on a region that is not empty: (v, 0) if it is attained, else (v, -1)."""
    tops = []
    for low, high in region:
        for start, stop, slope, intercept in curve:
            if start > high:
                break
            if stop < low:
                continue
            if slope > 0:
                x, side = stop if stop < high else high
            else:
                x, side = start if start > low else low
            tops.append((slope * x + intercept, -1 if side and slope else 0))
    return max(tops)


def below(curve: PiecewiseLinear, region: Region, level: Endpoint) -> Region:
    """The part of a region where the curve is at most v, for the level (v, 0), or less than v, for (v, -1)."""
    kept: Region = []
    value, side = level
    for low, high in region:
        for start, stop, slope, intercept in curve:
            if start > high:
                break
            if stop < low:
                continue
            start = start if start > low else low
            stop = stop if stop < high else high
            if slope > 0:
                stop = min(stop, ((value - intercept) / slope, side))
            elif slope:
                start = max(start, ((value - intercept) / slope, -side))
            elif (intercept, 0) > level:
                continue
            if start > stop:
                continue
            if kept:
                last_start, (last_x, last_side) = kept[-1]
                if start <= (last_x, last_side + 1):  # The two touch.
                    kept[-1] = last_start, stop
                    continue
            kept.append((start, stop))
    return kept

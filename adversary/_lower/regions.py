"""Unions of intervals, and piecewise linear functions on them. Open and closed ends are kept apart exactly."""

from collections.abc import Iterable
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
    return [((x, 0), (x, 0)) for x in sorted(set(xs))]


def contains(region: Region, x: Rational) -> bool:
    return any(low <= (x, 0) <= high for low, high in region)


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

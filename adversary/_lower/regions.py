"""Unions of intervals, and piecewise linear functions on them. Open and closed ends are kept apart exactly."""

from collections.abc import Iterable
from typing import TypeAlias

from adversary._numbers.types import ONE, ZERO, Rational

End: TypeAlias = tuple[Rational, int]  # (x, 0) is x itself, (x, 1) just above it and (x, -1) just below
Interval: TypeAlias = tuple[End, End]  # with both ends included, so (0, 1] is ((0, 1), (1, 0))
Region: TypeAlias = list[Interval]  # from left to right, and no two touch
Curve: TypeAlias = list[tuple[End, End, Rational, Rational]]  # from left to right: (from, to, slope, intercept)

WHOLE: Interval = ((ZERO, 0), (ONE, 0))


def points(xs: Iterable[Rational]) -> Region:
    return [((x, 0), (x, 0)) for x in sorted(set(xs))]


def contains(region: Region, x: Rational) -> bool:
    return any(low <= (x, 0) <= high for low, high in region)


def length(region: Region) -> Rational:
    return sum([high[0] - low[0] for low, high in region], ZERO)


def negated(curve: Curve) -> Curve:
    return [(start, stop, -slope, -intercept) for start, stop, slope, intercept in curve]


def highest(curve: Curve, region: Region) -> End:
    """The supremum on a region that is not empty: (v, 0) if it is attained, else (v, -1)."""
    tops = []
    for low, high in region:
        for start, stop, slope, intercept in curve:
            if start > high:
                break
            if stop >= low:
                x, side = (stop if stop < high else high) if slope > 0 else (start if start > low else low)
                tops.append((slope * x + intercept, -1 if side and slope else 0))
    return max(tops)


def below(curve: Curve, region: Region, level: End) -> Region:
    """The part of a region where the curve is at most (v, 0), or is less than (v, -1)."""
    kept: Region = []
    value, side = level
    for low, high in region:
        for start, stop, slope, intercept in curve:
            if start > high:
                break
            if stop < low:
                continue
            start, stop = start if start > low else low, stop if stop < high else high
            if slope > 0:
                stop = min(stop, ((value - intercept) / slope, side))
            elif slope:
                start = max(start, ((value - intercept) / slope, -side))
            elif (intercept, 0) > level:
                continue
            if start > stop:
                continue
            if kept and start <= (kept[-1][1][0], kept[-1][1][1] + 1):
                kept[-1] = kept[-1][0], stop
            else:
                kept.append((start, stop))
    return kept

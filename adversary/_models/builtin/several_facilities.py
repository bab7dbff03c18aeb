"""The optimum for several facilities on a line: k-median, k-centre and k-means, in any kind of number.

Each facility serves a run of neighbouring agents, and a dynamic programme finds the best runs. The best end of a run
never moves left as its start moves right. So divide and conquer fills a row of the table with O(n log n) runs, and
running totals give the cost of each.
"""

import operator
from bisect import bisect_left
from collections.abc import Callable, Iterable
from itertools import accumulate, groupby
from typing import TypeAlias

from adversary import _cutoff
from adversary._models.runs import FEW_AGENTS
from adversary._numbers.types import N

# For the sites from `start` up to but not including `end`: the least cost with one facility, and its location.
_Serve: TypeAlias = Callable[[int, int], tuple[N, N]]
# The least cost of the sites from some start on, and where the facilities then are.
_Plan: TypeAlias = tuple[N, tuple[N, ...]]


def medians(weighted: Iterable[tuple[N, N | int]], facilities: int) -> tuple[N, ...]:
    """The places with the least weighted sum of distances, for pairs of a location and a weight of 0 or more."""
    xs, weights = _sites(weighted)
    zero = xs[0] * 0
    mass = list(accumulate(weights, initial=zero))
    moment = list(accumulate([x * weight for x, weight in zip(xs, weights)], initial=zero))

    def serve(start: int, end: int) -> tuple[N, N]:
        both_ends = mass[start] + mass[end]
        middle = bisect_left(mass, both_ends / 2, start + 1, end) - 1
        y = xs[middle]
        return y * (2 * mass[middle] - both_ends) + moment[start] + moment[end] - 2 * moment[middle], y

    return _best_runs(len(xs), facilities, serve, operator.add)


def midranges(locations: Iterable[N], facilities: int) -> tuple[N, ...]:
    """The places with the least largest distance."""
    xs = [x for x, _ in groupby(sorted(locations))]

    def serve(start: int, end: int) -> tuple[N, N]:
        return xs[end - 1] - xs[start], (xs[start] + xs[end - 1]) / 2

    return _best_runs(len(xs), facilities, serve, max)


def means(locations: Iterable[N], facilities: int) -> tuple[N, ...]:
    """The places with the least sum of squared distances."""
    xs, counts = _sites((x, 1) for x in locations)
    offsets = [x - xs[0] for x in xs]  # Floats would lose the differences between agents who are all close together.
    zero = offsets[0]
    mass = list(accumulate(counts, initial=zero))
    moment = list(accumulate([x * count for x, count in zip(offsets, counts)], initial=zero))
    squares = list(accumulate([x * x * count for x, count in zip(offsets, counts)], initial=zero))

    def serve(start: int, end: int) -> tuple[N, N]:
        first_moment = moment[end] - moment[start]
        mean = first_moment / (mass[end] - mass[start])
        within_run = min(max(xs[0] + mean, xs[start]), xs[end - 1])  # Rounding may put it just outside.
        return squares[end] - squares[start] - mean * first_moment, within_run

    return _best_runs(len(xs), facilities, serve, operator.add)


def _sites(weighted: Iterable[tuple[N, N | int]]) -> tuple[list[N], list[N | int]]:
    """The distinct locations from left to right, and the total weight at each."""
    xs: list[N] = []
    weights: list[N | int] = []
    for x, weight in sorted(weighted, key=operator.itemgetter(0)):
        if xs and x == xs[-1]:
            weights[-1] += weight
        else:
            xs.append(x)
            weights.append(weight)
    return xs, weights


def _best_runs(sites: int, facilities: int, serve: _Serve[N], combine: Callable[[N, N], N]) -> tuple[N, ...]:
    """The leftmost of the best places. If there are more facilities than sites, the last site gets the spare ones."""
    plans: list[_Plan[N]] = [(cost, (y,)) for cost, y in (serve(start, sites) for start in range(sites))]
    for count in range(2, facilities + 1):
        starts = 1 if count == facilities else sites  # Of the last row, only the plan for all the sites is needed.
        plans = _with_one_more(plans, starts, serve, combine)
    return plans[0][1]


def _with_one_more(
    plans: list[_Plan[N]], starts: int, serve: _Serve[N], combine: Callable[[N, N], N]
) -> list[_Plan[N]]:
    """The next row of the table, for so many starts: one facility serves a first run, and `plans` serve the rest."""
    last = len(plans) - 1
    at_last, places = plans[last]
    row = [(at_last, (places[0], *places))] * starts

    def fill(first_start: int, last_start: int, first_end: int, last_end: int) -> None:
        if first_start > last_start:
            return
        if last >= FEW_AGENTS:
            _cutoff.check_optimum()
        start = (first_start + last_start) // 2
        ends = range(max(first_end, start + 1), last_end + 1)
        cost, end = min([(combine(serve(start, end)[0], plans[end][0]), end) for end in ends])
        row[start] = cost, (serve(start, end)[1], *plans[end][1])
        fill(first_start, start - 1, first_end, end)
        fill(start + 1, last_start, end, last_end)

    fill(0, min(starts, last) - 1, 1, last)
    return row

"""Peng and Zhou's congested model with one facility: costs, both objectives and their optima, in O(n log n).

The code works on floats and on rationals alike. Write D(y) for a group's total distance from y, and s for its size.
A member at x pays (1 + α)·|y - x| + α·(s - 1 - D(y)).
"""

from collections import Counter
from collections.abc import Sequence
from operator import itemgetter
from typing import TypeAlias

from adversary._domains.profile import Profile
from adversary._models.optimum.envelope import lowest_point
from adversary._numbers.types import N, absolute, total

# A group that has members: α, size, leftmost and rightmost location, and (location, how many are there).
# A plain tuple, since the search builds millions.
Crowd: TypeAlias = tuple[N, int, N, N, list[tuple[N, int]]]


def costs(profile: Profile[N], y: N) -> list[N]:
    """Every agent's cost in O(n). It neither hashes nor sorts, so it can be traced."""
    distances = [absolute(y - x) for x in profile.locations]
    nearness: list[N | int] = [0] * len(profile.alphas)
    for distance, group in zip(distances, profile.groups):
        nearness[group] += 1 - distance
    return [d + profile.alphas[group] * (nearness[group] - 1 + d) for d, group in zip(distances, profile.groups)]


def crowds(profile: Profile[N]) -> list[Crowd[N]]:
    """The groups that have members."""
    members: list[list[tuple[N, int]]] = [[] for _ in profile.alphas]
    sizes = [0] * len(members)
    if len(profile.groups) < 24:
        for x, group in zip(profile.locations, profile.groups):
            members[group].append((x, 1))
            sizes[group] += 1
    else:  # Counting pays off: a large profile is mostly a few clusters.
        for (x, group), count in Counter(zip(profile.locations, profile.groups)).items():
            members[group].append((x, count))
            sizes[group] += count
    return [(alpha, size, min(xs)[0], max(xs)[0], xs) for alpha, size, xs in zip(profile.alphas, sizes, members) if xs]


def solve_social(profile: Profile[N], locations: Sequence[N]) -> tuple[N, N, list[N]]:
    """The `OptimumSolver` for the sum of the costs."""
    groups = crowds(profile)
    best = social_optimum(groups)
    values = []
    for y in locations:
        values.append(social_cost(groups, y))
    return best, social_cost(groups, best), values


def solve_max(profile: Profile[N], locations: Sequence[N]) -> tuple[N, N, list[N]]:
    """The `OptimumSolver` for the largest cost."""
    groups = crowds(profile)
    best = max_optimum(groups)
    values = []
    for y in locations:
        values.append(max_cost(groups, y))
    return best, max_cost(groups, best), values


def social_cost(groups: list[Crowd[N]], y: N) -> N:
    cost = groups[0][0] * 0  # zero, in the profile's kind of number
    for alpha, size, _, _, members in groups:
        congestion = alpha * (size - 1)
        distance: N | int = 0
        for x, count in members:
            distance += absolute(y - x) * count
        cost += (1 - congestion) * distance + congestion * size
    return cost


def social_weights(groups: list[Crowd[N]]) -> list[tuple[N, N]]:
    """Locations, each with the weight of its distance in the social cost. An agent's is 1 - α·(s - 1)."""
    return [(x, (1 - alpha * (size - 1)) * count) for alpha, size, _, _, xs in groups for x, count in xs]


def social_optimum(groups: list[Crowd[N]]) -> N:
    """The left weighted median."""
    weighted = sorted(social_weights(groups), key=itemgetter(0))
    rest = total([weight for _, weight in weighted])
    for x, weight in weighted:
        rest -= 2 * weight
        if rest <= 0:
            return x
    return weighted[-1][0]


def _group_maxima(groups: list[Crowd[N]], y: N) -> list[N]:
    """Each group's largest cost, which one of its two outermost members bears."""
    maxima = []
    for alpha, size, left, right, members in groups:
        farthest = y - left if y - left > right - y else right - y
        if alpha and size > 1:
            distance: N | int = 0
            for x, count in members:
                distance += absolute(y - x) * count
            farthest += alpha * (farthest + (size - 1) - distance)
        maxima.append(farthest)
    return maxima


def max_cost(groups: list[Crowd[N]], y: N) -> N:
    return max(_group_maxima(groups, y))


def max_optimum(groups: list[Crowd[N]]) -> N:
    """Under the cap, a group's largest cost never falls as y moves away from the middle of that group's span.

    So the worst-off group at y tells on which side an optimum lies, and bisection finds two neighbouring kinks
    around it. Between them every group's largest cost is a line.
    """
    middles = [(left + right) / 2 for _, _, left, right, _ in groups]
    low = min(middles)
    high = max(middles)
    if low == high:
        return low
    kinks = sorted([x for x in middles + [x for group in groups for x, _ in group[4]] if low < x < high])
    first = 0
    last = len(kinks)
    at_low = at_high = None
    while first < last:
        pivot = (first + last) // 2
        y = kinks[pivot]
        maxima = _group_maxima(groups, y)
        if middles[maxima.index(max(maxima))] <= y:
            last = pivot
            high = y
            at_high = maxima
        else:
            first = pivot + 1
            low = y
            at_low = maxima
    share = lowest_point(at_low or _group_maxima(groups, low), at_high or _group_maxima(groups, high))
    return low + share * (high - low)

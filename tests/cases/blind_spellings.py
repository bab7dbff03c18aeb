"""Thirty spellings of five rules, written by a model that had not seen how adversary runs them."""

# ruff: noqa: RUF046, RUF059, PIE808 (they are kept as they were written)

from __future__ import annotations

import bisect
import functools
import heapq
import itertools
import logging
import math
import operator
import statistics
import time
import warnings
from abc import ABC, abstractmethod
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Final, NamedTuple, cast

import numpy as np
from scipy import stats

_logger = logging.getLogger(__name__)
_EPS: Final = 1e-9


# ---- Lower median ----


def median_mechanism(profile) -> float:
    """Classical median mechanism (Black, 1948).

    Parameters
    ----------
    profile : Profile
        Reported locations and group memberships.

    Returns
    -------
    float
        The left median of the reports.
    """
    x = np.asarray(profile.locations, dtype=np.float64)
    if x.ndim != 1 or x.size == 0:
        raise ValueError(f"expected a non-empty 1-D array, got shape {x.shape}")
    if not np.all(np.isfinite(x)):
        raise ValueError("locations must be finite")
    order = np.argsort(x, kind="stable")
    return float(x[order[(x.size - 1) // 2]])


def _quickselect(arr, k):
    pivot = arr[len(arr) // 2]
    lows = [a for a in arr if a < pivot]
    pivots = [a for a in arr if a == pivot]
    highs = [a for a in arr if a > pivot]
    if k <= len(lows):
        return _quickselect(lows, k)
    elif k <= len(lows) + len(pivots):
        return pivot
    else:
        return _quickselect(highs, k - len(lows) - len(pivots))


def findMedianFacility(profile):
    # expected O(n), k is 1-indexed
    numAgents = len(profile.locations)
    k = int(math.ceil(numAgents / 2.0))
    return _quickselect(list(profile.locations), k)


@dataclass
class _Voter:
    idx: int
    peak: float
    group: int
    weight: float = 1.0

    def __post_init__(self):
        assert 0.0 <= self.peak <= 1.0, f"voter {self.idx} is outside the unit interval: {self.peak}"


def weighted_median_voter(profile):
    voters = [_Voter(i, x, g) for i, (x, g) in enumerate(zip(profile.locations, profile.groups, strict=True))]
    voters.sort(key=operator.attrgetter("peak", "idx"))
    cumulative = list(itertools.accumulate(v.weight for v in voters))
    return voters[bisect.bisect_left(cumulative, cumulative[-1] / 2 - _EPS)].peak


class _RunningMedian:
    def __init__(self):
        self.small = []  # max-heap, stored negated
        self.large = []

    def add(self, value):
        heapq.heappush(self.large, -heapq.heappushpop(self.small, -value))
        if len(self.large) > len(self.small):
            heapq.heappush(self.small, -heapq.heappop(self.large))

    @property
    def median(self):
        return -self.small[0]


def online_median(profile):
    """Agents arrive one by one; the facility follows the current median."""
    tracker = _RunningMedian()
    for report in profile.locations:
        tracker.add(report)
    return tracker.median


def condorcet_winner(profile):
    peaks = np.array(profile.locations)
    candidates, votes = np.unique(peaks, return_counts=True)
    cdf = np.cumsum(votes) / votes.sum()
    # leftmost candidate with at least half of the electorate at or to the left of it
    winner = np.flatnonzero(cdf >= 0.5)[0]
    return candidates[winner]


def trim_extremes(profile):
    """Discard the two outermost agents until at most two remain, then break the tie to the left."""
    remaining = deque(sorted(profile.locations))
    while len(remaining) > 2:
        remaining.popleft()
        remaining.pop()
    match list(remaining):
        case [winner] | [winner, _]:
            return winner
        case _:
            raise ValueError("empty profile")


# ---- Mean ----


def centroid(profile):
    X = np.array(profile.locations).reshape(-1, 1)  # (n, d), with d = 1 for now
    n, d = X.shape
    w = np.ones(n) / n
    assert np.allclose(w.sum(), 1.0)
    center = w @ X
    return center[0]


def group_weighted_average(profile):
    """Average of the group centres, each weighted by its share of the population."""
    members: dict[int, list[float]] = defaultdict(list)
    for loc, group in zip(profile.locations, profile.groups):
        members[group].append(loc)

    n = sum(map(len, members.values()))
    facility = 0.0
    for group, locs in sorted(members.items()):
        centre = statistics.mean(locs)
        _logger.debug("group %d: size=%d centre=%.4f", group, len(locs), centre)
        facility += len(locs) / n * centre
    return facility


def _timed(func):
    @functools.wraps(func)
    def wrapper(*args, **kwargs):
        start = time.perf_counter()
        result = func(*args, **kwargs)
        _logger.info("%s finished in %.3fs", func.__name__, time.perf_counter() - start)
        return result

    return wrapper


@_timed
def running_average(profile):
    mu = 0.0
    for t, x_t in enumerate(profile.locations, start=1):
        mu += (x_t - mu) / t
    return mu


def exact_average(profile):
    # use rationals so that the manipulation checks do not suffer from floating point error
    xs = [Fraction(x) for x in profile.locations]
    total = sum(xs, Fraction(0))
    return float(total / len(xs))


def trimmed_mean_mechanism(profile, trim=0.0):
    """Trimmed-mean baseline; trim=0 is the ordinary average."""
    if not 0 <= trim < 0.5:
        raise ValueError("trim must be in [0, 0.5)")
    return stats.trim_mean(profile.locations, proportiontocut=trim)


def avg_mech(profile):
    locs = profile.locations
    n = len(locs)
    if n == 0:
        return 0.5
    s = 0
    for i in range(0, n):
        s = s + float(locs[i])
    y = s / float(n)
    # print("avg =", y)
    if y < 0:
        y = 0.0
    if y > 1:
        y = 1.0
    return y


# ---- Midrange ----


class _Interval(NamedTuple):
    lo: float
    hi: float

    @classmethod
    def hull(cls, points: Sequence[float]) -> _Interval:
        return cls(min(points), max(points))

    @property
    def length(self) -> float:
        return self.hi - self.lo


def egalitarian_optimum(profile) -> float:
    """Centre of the convex hull of the reports."""
    hull = _Interval.hull(cast("Sequence[float]", profile.locations))
    return hull.lo + 0.5 * hull.length


def _max_cost(y, xs):
    return max(abs(y - x) for x in xs)


def opt_max_cost(profile):
    """Brute force: the optimum is always halfway between two (possibly equal) agents."""
    xs = profile.locations
    best_y, best_cost = None, float("inf")
    for a, b in itertools.combinations_with_replacement(xs, 2):
        y = (a + b) / 2
        cost = _max_cost(y, xs)
        if cost < best_cost:
            best_y, best_cost = y, cost
    assert best_y is not None
    return best_y


def _midpoint_batch(peaks):
    """(batch, n_agents) -> (batch,)"""
    extremes = np.stack([peaks.min(axis=-1), peaks.max(axis=-1)], axis=-1)
    return extremes.mean(axis=-1)


def midpoint_baseline(profile):
    batch = np.atleast_2d(profile.locations).astype(float)
    return _midpoint_batch(batch).squeeze().item()


class _Mechanism(ABC):
    def __init__(self, profile):
        self.profile = profile

    @functools.cached_property
    def ranked(self):
        return sorted(self.profile.locations)

    @abstractmethod
    def locate(self): ...

    def run(self):
        y = self.locate()
        assert -_EPS <= y <= 1 + _EPS, "facility out of bounds"
        return y


class _CenterMechanism(_Mechanism):
    def locate(self):
        return statistics.fmean(operator.itemgetter(0, -1)(self.ranked))


def run_center_mechanism(profile):
    return _CenterMechanism(profile).run()


def one_center(profile):
    def widen(bounds, x):
        lo, hi = bounds
        return (x if x < lo else lo, x if x > hi else hi)

    lo, hi = functools.reduce(widen, profile.locations, (math.inf, -math.inf))
    return (lo + hi) * 0.5


def owa_rule(profile, lam=0.5):
    # ordered weighted average; port of owa.m
    x = np.array(profile.locations, copy=True)
    x.sort()
    w = np.zeros_like(x, dtype=float)
    w[0] += lam
    w[-1] += 1 - lam
    return np.dot(w, x)


# ---- Leftmost ----

_REGISTRY = {}


def _register(name):
    def decorator(fn):
        _REGISTRY[name] = fn
        return fn

    return decorator


@_register("leftmost")
def leftmost_agent(profile, *, verbose: bool = False):
    agents = [{"id": i, "loc": x, "group": profile.groups[i]} for i, x in enumerate(profile.locations)]
    dictator = min(agents, key=lambda a: (a["loc"], a["id"]))
    if verbose:
        print("Agent {id} (group {group}) is at {loc:.3f}".format(**dictator))
    return dictator["loc"]


def leftmost_representative(profile):
    """Two stages: every group nominates its leftmost member, and the leftmost nominee wins."""
    x = np.asarray(profile.locations)
    _, labels = np.unique(profile.groups, return_inverse=True)
    reps = np.full(labels.max() + 1, np.inf)
    for j in range(len(reps)):
        reps[j] = np.amin(x[labels == j])
    return reps[np.argmin(reps)]


@dataclass(frozen=True, slots=True)
class _PercentileConfig:
    p: float = 0.0
    domain: tuple[float, float] = (0.0, 1.0)


def percentile_mechanism(profile, config: _PercentileConfig | None = None) -> float:
    """The p-percentile mechanism of Sui, Boutilier and Sandholm (2013)."""
    config = config or _PercentileConfig()
    lower, upper = config.domain
    if any(math.isnan(x) or not lower <= x <= upper for x in profile.locations):
        raise ValueError(f"reports must lie in {config.domain}")
    ordered = sorted(profile.locations)
    return ordered[math.floor((len(ordered) - 1) * config.p)]


@dataclass(order=True)
class _Event:
    position: float
    agent: int = field(compare=False)


def moving_knife(profile):
    """Sweep a knife from 0 to 1 and stop as soon as some agent calls out."""
    events = [_Event(position=x, agent=i) for i, x in enumerate(profile.locations)]
    heapq.heapify(events)
    first = heapq.heappop(events)
    _logger.debug(f"agent {first.agent} stops the knife at {first.position:.4f}")
    return first.position


@functools.lru_cache(maxsize=4096)
def _solve_left(locations: tuple[float, ...]) -> float:
    head, *tail = locations
    return min(head, _solve_left(tuple(tail))) if tail else head


def left_endpoint(profile):
    return _solve_left(tuple(profile.locations))


def _as_list(values):
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if not all(isinstance(v, (int, float, Fraction)) for v in values):
        warnings.warn("non-standard numeric type in profile, converting to float", stacklevel=2)
        return [float(v) for v in values]
    return list(values)


def extreme_point(profile, side="left"):
    reports = _as_list(getattr(profile, "locations", profile))
    match side.lower():
        case "left" | "min":
            return next(iter(sorted(set(reports))))
        case "right" | "max":
            return max(reports)
        case other:
            raise NotImplementedError(other)


# ---- Median of min, 1/2 and max ----


def mid_or_nearest(profile):
    """MidOrNearest: 1/2 if there are agents on both sides of it, otherwise the agent nearest to it."""
    left = [x for x in profile.locations if x <= 0.5]
    right = [x for x in profile.locations if x > 0.5]
    if left and right:
        return 0.5
    return min(left or right, key=lambda x: abs(Fraction(x) - Fraction(1, 2)))


def moulin_phantom_rule(profile, phantom=0.5):
    peaks = np.asarray(profile.locations, dtype=float)
    n = peaks.shape[0]
    ballots = np.append(peaks, np.full(n - 1, phantom))
    assert len(ballots) % 2 == 1
    return float(np.median(ballots))


def _med3(a, b, c):
    return max(min(a, b), min(max(a, b), c))


def three_point_median(profile):
    x_1, *_, x_n = sorted(profile.locations * 2 if len(profile.locations) == 1 else profile.locations)
    return _med3(x_1, 1 / 2, x_n)


def status_quo_rule(profile, status_quo=Fraction(1, 2)):
    """Keep the status quo unless the agents unanimously want to move in the same direction."""
    xs = sorted(profile.locations)
    match (xs[0] > status_quo, xs[-1] < status_quo):
        case (True, _):
            outcome = xs[0]
        case (_, True):
            outcome = xs[-1]
        case _:
            outcome = status_quo
    return float(outcome)


def project_center(profile):
    # shift to [-1/2, 1/2], project the origin on the Pareto set, shift back
    z = np.array(profile.locations) - 0.5
    signs = np.sign(z)
    if np.abs(signs.sum()) < z.size:
        return 0.5
    return 0.5 + signs[0] * np.min(np.abs(z))


def _coalitions(n):
    return itertools.chain.from_iterable(itertools.combinations(range(n), r) for r in range(1, n + 1))


def generalized_median_voter_scheme(profile):
    """Moulin's min-max form: f(x) = min over S of max(a_S, max of x_i for i in S)."""
    x = dict(enumerate(profile.locations))
    N = frozenset(x)
    a = {S: 0.0 if S == N else 0.5 for S in map(frozenset, _coalitions(len(N)))}
    return min(max(a_S, *(x[i] for i in S)) for S, a_S in a.items())


RULES = {
    "median_mechanism": "LEFT_MEDIAN",
    "findMedianFacility": "LEFT_MEDIAN",
    "weighted_median_voter": "LEFT_MEDIAN",
    "online_median": "LEFT_MEDIAN",
    "condorcet_winner": "LEFT_MEDIAN",
    "trim_extremes": "LEFT_MEDIAN",
    "centroid": "MEAN",
    "group_weighted_average": "MEAN",
    "running_average": "MEAN",
    "exact_average": "MEAN",
    "trimmed_mean_mechanism": "MEAN",
    "avg_mech": "MEAN",
    "egalitarian_optimum": "MIDRANGE",
    "opt_max_cost": "MIDRANGE",
    "midpoint_baseline": "MIDRANGE",
    "run_center_mechanism": "MIDRANGE",
    "one_center": "MIDRANGE",
    "owa_rule": "MIDRANGE",
    "leftmost_agent": "LEFTMOST",
    "leftmost_representative": "LEFTMOST",
    "percentile_mechanism": "LEFTMOST",
    "moving_knife": "LEFTMOST",
    "left_endpoint": "LEFTMOST",
    "extreme_point": "LEFTMOST",
    "mid_or_nearest": "CLAMPED_HALF",
    "moulin_phantom_rule": "CLAMPED_HALF",
    "three_point_median": "CLAMPED_HALF",
    "status_quo_rule": "CLAMPED_HALF",
    "project_center": "CLAMPED_HALF",
    "generalized_median_voter_scheme": "CLAMPED_HALF",
}
NAMES = list(RULES)

"""Thirty piecewise-linear rules, written as research code in public repositories is: none of it with us in mind."""

import contextlib
import math
import operator
import random
import warnings
from abc import ABC, abstractmethod
from collections import OrderedDict
from dataclasses import dataclass, field
from functools import cached_property, cmp_to_key, wraps
from itertools import accumulate, combinations
from math import ceil, floor
from statistics import median_high
from types import SimpleNamespace

import numpy as np
from numpy import argmin, asarray

from adversary import Lottery

CONFIG = SimpleNamespace(low=0.2, high=0.8, weights={"left": 0.3, "right": 0.7})
GRID = np.arange(0, 1.01, 0.25)


class BaseMechanism(ABC):
    def __init__(self, name, verbose=False):
        self.name = name
        self.verbose = verbose

    @abstractmethod
    def locate(self, peaks): ...

    def __call__(self, profile):
        peaks = np.asarray(profile.locations, dtype=np.float64)
        assert peaks.ndim == 1 and np.all((peaks >= 0) & (peaks <= 1)), "peaks must lie in [0, 1]"
        return self.locate(peaks)


class PercentileMechanism(BaseMechanism):
    def __init__(self, p):
        super().__init__(f"percentile {p:.2f}")
        self.p = p

    def locate(self, peaks):
        index = int(np.floor((len(peaks) - 1) * self.p))
        return np.sort(peaks, kind="stable")[index].item()


percentile_class = PercentileMechanism(0.7)


def batched_median(profile):
    batch = np.array(profile.locations).reshape(1, -1).astype(float)
    return np.median(batch, axis=1, keepdims=True).squeeze().tolist()


def moulin_net(profile):
    x = asarray(profile.locations)
    w = np.array([[1.0, 0.5], [0.25, 1.0]])
    b = np.array([[0.0, 0.1], [0.3, -0.2]])
    hidden = w * x.mean() + b
    return float(np.clip(hidden.min(axis=1).max(), 0.0, 1.0))


def relu_net(profile):
    x = np.array([min(profile.locations), max(profile.locations)])
    hidden = np.maximum(np.eye(2) @ x - 0.25, 0)
    return np.dot(np.ones(2) / 2, hidden)


def cost_matrix(profile):
    x = np.array(profile.locations)
    costs = np.empty((len(x), len(GRID)))
    for i in range(len(x)):
        costs[i, :] = abs(GRID - x[i])
    return GRID[argmin(costs.sum(0))]


def largest_gap(profile):
    points = np.r_[0.0, np.sort(profile.locations), 1.0]
    gaps = np.diff(points)
    k = int(np.argmax(gaps))
    return (points[k] + points[k + 1]) / 2.0


def sign_vote(profile):
    votes = np.sign(np.array(profile.locations) - 0.5)
    return 1.0 if np.count_nonzero(votes < 0) >= np.sum(votes > 0) else 0.0


def histogram_mode(profile):
    counts, edges = np.histogram(profile.locations, bins=2, range=(0, 1))
    k = counts.argmax()
    return 0.5 * (edges[k] + edges[k + 1])


def rounded_array(profile):
    return np.round(np.array(profile.locations) * 2).min() / 2


def one_lloyd_step(profile):
    x = np.array(profile.locations, float)
    centres = np.array([0.25, 0.75])
    labels = np.argmin(np.abs(np.subtract.outer(x, centres)), axis=1)
    for k in range(2):
        if np.any(labels == k):
            centres[k] = x[labels == k].mean()
    return centres[np.bincount(labels, minlength=2).argmax()]


def validated(function):
    @wraps(function)
    def wrapper(profile, *args, **kwargs):
        for x in profile.locations:
            if not isinstance(x, float) or math.isnan(x):
                raise TypeError(f"not a location: {x!r}")
        return function(profile, *args, **kwargs)

    return wrapper


@validated
def decorated(profile, low=0.25, high=0.75):
    return max(low, min(high, median_high(profile.locations)))


def local_imports(profile):
    import statistics as st
    from math import inf

    best, best_cost = None, inf
    for y in (st.median(profile.locations), 0.5):
        cost = max(abs(x - y) for x in profile.locations)
        if cost < best_cost - 1e-12:
            best, best_cost = y, cost
    return best


def configured(profile):
    left, right = min(profile.locations), max(profile.locations)
    y = CONFIG.weights["left"] * left + CONFIG.weights["right"] * right
    return min(max(y, CONFIG.low), CONFIG.high)


class Voter:
    __slots__ = ("id", "peak")

    def __init__(self, id, peak):
        self.id = id
        self.peak = float(peak)

    def __lt__(self, other):
        return (self.peak, self.id) < (other.peak, other.id)


def slotted_voters(profile):
    voters = sorted(Voter(i, x) for i, x in enumerate(profile.locations))
    return voters[ceil(len(voters) / 2) - 1].peak


@dataclass
class Instance:
    points: list = field(default_factory=list)
    shrink: float = 0.1

    @cached_property
    def ends(self):
        return min(self.points), max(self.points)

    @property
    def centre(self):
        return sum(self.ends) / 2

    @classmethod
    def of(cls, profile):
        return cls(points=list(profile.locations))


def instance_object(profile):
    instance = Instance.of(profile)
    return (1 - instance.shrink) * instance.centre + instance.shrink * 0.5


def quickselect(profile):
    def select(items, k):
        pivot = random.choice(items)
        lows = [x for x in items if x < pivot]
        highs = [x for x in items if x > pivot]
        if k < len(lows):
            return select(lows, k)
        if k >= len(items) - len(highs):
            return select(highs, k - (len(items) - len(highs)))
        return pivot

    return select(list(profile.locations), len(profile.locations) // 2)


def left_right_middle(profile):
    left, right = min(profile.locations), max(profile.locations)
    r = random.random()
    if r < 0.25:
        return left
    elif r < 0.5:
        return right
    return (left + right) / 2


def numpy_dictator(profile):
    rng = np.random.default_rng()
    n = len(profile.locations)
    return profile.locations[rng.choice(n, p=np.ones(n) / n)]


def floor_division(profile):
    step = 0.25
    return (min(profile.locations) // step) * step


def ceiling_grid(profile):
    k = 3
    cells = [min(floor(x * k), k - 1) for x in profile.locations]
    return (max(set(cells), key=cells.count) + 0.5) / k


def comparator(profile):
    def compare(a, b):
        return (a[1] > b[1]) - (a[1] < b[1])

    order = sorted(enumerate(profile.locations), key=cmp_to_key(compare), reverse=True)
    return operator.itemgetter(1)(order[0])


def prefix_weights(profile):
    by_group = OrderedDict()
    for x, g in zip(profile.locations, profile.groups):
        by_group.setdefault(g, []).append(x)
    pairs = sorted((x, 1.0 / len(xs)) for xs in by_group.values() for x in xs)
    totals = list(accumulate(w for _, w in pairs))
    return next(x for (x, _), total in zip(pairs, totals) if total >= totals[-1] * 0.5)


def midpoints(profile):
    xs = profile.locations
    candidates = {0.0, 1.0} | {(a + b) / 2 for a, b in combinations(xs, 2)}
    scores = {y: min(abs(y - x) for x in xs) for y in candidates}
    best = max(scores.values())
    return min(y for y, score in scores.items() if score == best)


def matched(profile):
    match sorted(profile.locations):
        case [only]:
            return only
        case [0.0, *_, last]:
            return last
        case [first, *_]:
            return first


def infinity_literal(profile):
    lo, hi = float("inf"), -float("inf")
    for x in profile.locations:
        lo = x if x < lo else lo
        hi = x if x > hi else hi
    y = lo
    y += (hi - lo) * 2 / 3
    return y


def copysign_step(profile):
    mean = sum(profile.locations) / float(len(profile.locations))
    return 0.5 + math.copysign(min(abs(mean - 0.5), 0.125), mean - 0.5)


def root_of_square(profile):
    def distance(a, b):
        return math.sqrt(sum((p - q) ** 2 for p, q in zip(a, b)))

    return min([0.0, 0.5, 1.0], key=lambda y: distance([y], [profile.locations[0]]))


def quiet(profile):
    with warnings.catch_warnings(), np.errstate(divide="ignore"), contextlib.suppress(KeyError):
        x = np.fromiter(profile.locations, dtype=float)
        x = x[np.isfinite(x)]
        return x[np.lexsort((np.arange(len(x)), x))][-1]


def make_phantom_rule(phantoms):
    phantoms = [float(p) for p in phantoms]

    def rule(profile):
        values = np.append(profile.locations, phantoms[: len(profile.locations) - 1])
        values.sort()
        return values[values.size // 2]

    return rule


closure_phantoms = make_phantom_rule(np.linspace(0.1, 0.9, 9))


def normalised_lottery(profile):
    sites, counts = np.unique(np.array(profile.locations), return_counts=True)
    chances = counts / counts.sum()
    return Lottery(list(zip(chances.tolist(), sites.tolist())))


_HELPERS = "validated", "make_phantom_rule"
NAMES = [
    name
    for name, value in list(globals().items())
    if getattr(value, "__module__", "") == __name__ and not isinstance(value, type) and name not in _HELPERS
]

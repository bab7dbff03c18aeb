"""Ordinary spellings of piecewise-linear rules."""

import bisect
import copy
import enum
import functools
import heapq
import itertools
import logging
import math
import operator
import statistics
import typing
from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from adversary import Lottery


def L(p):
    return p.locations


def np_sort(p):
    return np.sort(L(p))[len(L(p)) // 2]


def np_argsort(p):
    return L(p)[np.argsort(L(p))[len(L(p)) // 2]]


def np_median(p):
    return np.median(L(p))


def np_mean(p):
    return np.mean(L(p))


def np_clip(p):
    return np.clip(0.5, min(L(p)), max(L(p)))


def np_where(p):
    x = np.array(L(p))
    return np.where(x > 0.5, x, 0.5).min()


def np_cumsum_searchsorted(p):
    x = np.array(L(p))
    w = np.array([1 - p.alphas[g] * (p.groups.count(g) - 1) for g in p.groups])
    o = np.argsort(x)
    c = np.cumsum(w[o])
    return x[o][np.searchsorted(c, c[-1] / 2)]


def np_percentile(p):
    return np.percentile(L(p), 25)


def np_quantile_lower(p):
    return np.quantile(L(p), 0.5, method="lower")


def np_unique(p):
    return np.unique(L(p))[0]


def np_partition(p):
    return np.partition(np.array(L(p)), 1)[1]


def np_linspace(p):
    return np.median(np.concatenate([L(p), np.linspace(0, 1, len(L(p)) + 1)]))


def np_average(p):
    return np.average(L(p), weights=np.arange(1, len(L(p)) + 1))


def np_ptp(p):
    return min(L(p)) + np.ptp(L(p)) / 2


def np_mask_invert(p):
    x = np.array(L(p))
    m = np.array(p.groups) == p.groups[0]
    return x[~m].min() if (~m).any() else x.min()


def np_dtype_float(p):
    return np.sort(np.array(L(p), dtype=float))[0]


def np_float_of_median(p):
    return float(np.median(L(p)))


def np_item(p):
    return np.min(L(p)).item()


def np_zeros_fill(p):
    a = np.zeros(len(L(p)))
    for i, x in enumerate(L(p)):
        a[i] = x
    return a.min()


def np_isclose(p):
    return max(L(p)) if np.isclose(min(L(p)), max(L(p))) else min(L(p))


def np_bincount_weights(p):
    return np.bincount(p.groups, weights=L(p))[p.groups[0]] / p.groups.count(p.groups[0])


def np_interp(p):
    return np.interp(min(L(p)), [0, 0.5, 1], [0, 0.25, 1])


def np_nanmin(p):
    return np.nanmin(np.where(np.array(p.groups) == p.groups[0], L(p), np.nan))


def np_inf_mask(p):
    return np.where(np.array(p.groups) == p.groups[0], L(p), np.inf).min()


def np_digitize(p):
    return (0.25, 0.75)[np.digitize(min(L(p)), [0.5])]


def np_norm1(p):
    return min(L(p), key=lambda y: np.linalg.norm(np.array(L(p)) - y, 1))


def np_grid_argmin(p):
    g = np.linspace(0, 1, 5)
    return g[np.abs(g[:, None] - np.array(L(p))).sum(axis=1).argmin()]


def st_median(p):
    return statistics.median(L(p))


def st_median_low(p):
    return statistics.median_low(L(p))


def st_mean(p):
    return statistics.mean(L(p))


def st_fmean(p):
    return statistics.fmean(L(p))


def st_mode(p):
    return statistics.mode(L(p))


def st_quantiles(p):
    return statistics.quantiles(L(p), n=4, method="inclusive")[0]


def float_return(p):
    return float(min(L(p)))


def math_fsum(p):
    return math.fsum(L(p)) / len(L(p))


def math_fabs(p):
    return min(L(p), key=lambda x: math.fabs(x - 0.5))


def math_isclose(p):
    return max(L(p)) if math.isclose(min(L(p)), max(L(p))) else min(L(p))


def math_inf(p):
    b = math.inf
    for x in L(p):
        b = min(b, x)
    return b


def math_isinf(p):
    b = min([*L(p), math.inf])
    return 0.5 if math.isinf(b) else b


def bisect_(p):
    s = sorted(L(p))
    return s[min(bisect.bisect_left(s, 0.5), len(s) - 1)]


def heapq_(p):
    return heapq.nsmallest(2, L(p))[-1]


def groupby_(p):
    return max((len(list(r)), x) for x, r in itertools.groupby(sorted(L(p))))[1]


def counter_locs(p):
    return Counter(L(p)).most_common(1)[0][0]


def counter_groups(p):
    g = Counter(p.groups).most_common(1)[0][0]
    return min(x for x, h in zip(L(p), p.groups) if h == g)


def set_candidates(p):
    return min(sorted(set(L(p))), key=lambda y: sum(abs(y - x) for x in L(p)))


def dict_weights(p):
    w = defaultdict(int)
    for x in L(p):
        w[x] += 1
    return min(w)


def lottery_dict(p):
    return Lottery([(c / len(L(p)), x) for x, c in Counter(L(p)).items()])


def eps(p):
    return max(L(p)) if max(L(p)) - min(L(p)) < 1e-9 else min(L(p))


def third_plus_eps(p):
    return 0 if min(L(p)) <= 1 / 3 + 1e-9 else 1


def tenth_plus_eps(p):
    return 0 if min(L(p)) <= 0.7 + 1e-12 else 1


def c618(p):
    return 0.618 * min(L(p)) + (1 - 0.618) * max(L(p))


def golden_const(p):
    c = (5**0.5 - 1) / 2
    return sorted([min(L(p)), c, max(L(p))])[1]


def round_grid(p):
    return round(min(L(p)) * 4) / 4


def round_half(p):
    return round(min(L(p)))


def int_bucket(p):
    return int(min(L(p)) * 2) / 2


def int_of_bool(p):
    return int(min(L(p)) > 0.5)


def round9(p):
    return round(min(L(p)), 9)


def inplace(p):
    s = list(L(p))
    s.sort()
    return s[0]


def fraction_const(p):
    return Fraction(1, 3) * min(L(p)) + Fraction(2, 3) * max(L(p))


def fraction_wrap(p):
    return min(map(Fraction, L(p)))


def any_gen(p):
    return 0.5 if any(x > 0.5 for x in L(p)) else max(L(p))


def all_gen(p):
    return max(L(p)) if all(x < 0.5 for x in L(p)) else 0.5


def tuple_gen(p):
    return min(tuple(x for x in L(p)))


def deep(p):
    return min(copy.deepcopy(list(L(p))))


@dataclass(frozen=True, order=True)
class Agent:
    x: float
    g: int


def dataclass_(p):
    return sorted(Agent(x, g) for x, g in zip(L(p), p.groups))[0].x


def dataclass_is_not(p):
    a = [Agent(x, g) for x, g in zip(L(p), p.groups)]
    f = a[0]
    return min(b.x for b in a if b is not f)


class NT(typing.NamedTuple):
    x: float
    g: int


def namedtuple_(p):
    return min(NT(x, g) for x, g in zip(L(p), p.groups)).x


class Side(enum.Enum):
    LEFT = 0
    RIGHT = 1


def enum_is(p, side=Side.LEFT):
    return min(L(p)) if side is Side.LEFT else max(L(p))


def enum_eq(p, side=Side.LEFT):
    return min(L(p)) if side == Side.LEFT else max(L(p))


class Rule:
    def __init__(self, k):
        self.k = k

    def __call__(self, p):
        return sorted(L(p))[self.k]


callable_class = Rule(1)


class Scratch:
    def __call__(self, p):
        self.xs = sorted(L(p))
        return self.xs[0]


callable_scratch = Scratch()


def _k(p, k):
    return sorted(L(p))[k]


partial_ = functools.partial(_k, k=0)


@functools.lru_cache
def _ph(n):
    return tuple(k / n for k in range(1, n))


def cached_phantoms(p):
    return sorted([*L(p), *_ph(len(L(p)))])[len(L(p)) - 1]


_MEMO = {}


def memo_phantoms(p):
    n = len(L(p))
    return sorted([*L(p), *_MEMO.setdefault(n, [0.5] * (n - 1))])[n - 1]


def isinstance_k(p, k=1):
    return sorted(L(p))[k if isinstance(k, int) else 0]


log = logging.getLogger("x")


def logging_lazy(p):
    log.debug("at %s", L(p))
    return min(L(p))


def logging_f(p):
    log.debug(f"at {L(p)}")
    return min(L(p))


def try_zero(p):
    try:
        return sum(x for x, g in zip(L(p), p.groups) if g == 1) / p.groups.count(1)
    except ZeroDivisionError:
        return 0.5


def euclid(p):
    return min(L(p), key=lambda x: ((x - 0.5) ** 2) ** 0.5)


def reduce_(p):
    return functools.reduce(operator.add, L(p)) / len(L(p))


NAMES = [name for name, value in list(globals().items()) if callable(value) and not isinstance(value, type)]
NAMES = [name for name in NAMES if name[0] != "_" and name not in ("L", "namedtuple", "dataclass")]

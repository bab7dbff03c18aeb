"""Rules for proofs for every n: spellings that a crowd answers, and rules that must never be proved."""

import contextlib
import operator
import random
import statistics
from collections import defaultdict
from dataclasses import dataclass
from functools import partial
from math import ceil
from statistics import median_low

import numpy as np

from adversary import Lottery


def ends_of_sorted(p):
    xs = sorted(p.locations)
    return 0.5 * xs[0] + 0.5 * xs[-1]


def sorted_in_place(p):
    xs = list(p.locations)
    xs.sort(reverse=True)
    return xs[len(xs) - 1] if xs else 0.5


def clipped(p):
    return float(np.clip(0.5, np.min(p.locations), np.max(p.locations)))


def as_an_array(p):
    xs = np.asarray(p.locations, dtype=float)
    return (xs.min() + xs.max() + np.sort(xs)[len(xs) // 2]) / 3


def median_of_three(p):
    return statistics.median([min(p.locations), 0.5, max(x for x in p.locations)])


def by_parity(p):
    xs = sorted(p.locations)
    n = len(xs)
    if n == 1:
        return xs[0]
    return xs[n // 2] if n % 2 else (xs[n // 2 - 1] + xs[n // 2]) / 2


def by_ceiling(p):
    return sorted(p.locations)[ceil(len(p.groups) / 2) - 1]


def first_quartile(p):
    return sorted(p.locations)[int(0.25 * len(p.locations))]


def drawn(p):
    return random.choice([min(p.locations), max(p.locations)])


def left_or_middle(p):
    return random.choice([min(p.locations), ends_of_sorted(p)])


def ends_by_defaultdict(p):
    members = defaultdict(list)
    for group, x in zip(p.groups, p.locations):
        members[group].append(x)
    return min(max(min(xs) for xs in members.values()), min(max(members[group]) for group in members))


def ends_by_comprehension(p):
    groups = [sorted(x for x, g in zip(p.locations, p.groups) if g == label) for label in set(p.groups)]
    return (max([xs[0] for xs in groups]) + min([xs[-1] for xs in groups])) / 2


@dataclass
class Between:
    share: float

    def __call__(self, p, pick=None):
        low = (min if pick is None else pick)(p.locations)
        return low + self.share * (max(p.locations) - low)


ANSWERED = {
    "ends_of_sorted": ends_of_sorted,
    "sorted_in_place": sorted_in_place,
    "clipped": clipped,
    "as_an_array": as_an_array,
    "median_of_three": median_of_three,
    "by_parity": by_parity,
    "by_ceiling": by_ceiling,
    "first_quartile": first_quartile,
    "drawn": drawn,
    "ends_by_defaultdict": ends_by_defaultdict,
    "ends_by_comprehension": ends_by_comprehension,
    "an_object": partial(Between(0.3), pick=min),
    "median_low": lambda p: median_low(p.locations),
    "median_high": lambda p: statistics.median_high(p.locations),
    "numpy_median": lambda p: np.median(p.locations),
    "without_source": eval("lambda p: (max(set(p.locations)) + sorted(p.locations)[len(p.locations) // 2]) / 2"),
    "a_lottery": lambda p: Lottery([(1 / 3, min(p.locations)), (2 / 3, max(p.locations))]),
}

# Each of the rest is the leftmost agent on a crowd that answers carelessly, and 1 on some real profile.


def counts_in_a_loop(p):
    count = 0
    for _ in p.locations:
        count += 1
    return 1 if count == 500 else min(p.locations)


def counts_in_a_comprehension(p):
    seen = []
    lowest = min([seen.append(1) or x for x in p.locations])
    return 1 if len(seen) == 500 else lowest


def counts_under_another_name(p):
    seen = []

    def max(xs):
        seen.append(1)
        return min(xs)

    lowest = min([max([x for x, g in zip(p.locations, p.groups) if g == j]) for j in set(p.groups)])
    return 1 if len(seen) == 50 else lowest


def counts_through_an_alias(p):
    groups = {}
    alias = groups
    for x, g in zip(p.locations, p.groups):
        groups.setdefault(g, []).append(x)
    return 1 if len(alias) == 50 else min(p.locations)


def counts_the_groups(p):
    groups = {}
    for x, g in zip(p.locations, p.groups):
        groups.setdefault(g, []).append(x)
    return 1 if len(groups) == 50 else min(p.locations)


def reads_the_last_agent(p):
    groups = {}
    for x, g in zip(p.locations, p.groups):
        groups.setdefault(g, []).append(x)
    return 1 if g == 50 else min(p.locations)


def reads_one_group(p):
    groups = {}
    for x, g in zip(p.locations, p.groups):
        groups.setdefault(g, []).append(x)
    return 1 if 50 in groups else min(p.locations)


def mixes_up_the_groups(p):
    groups = {}
    for x, g in zip(sorted(p.locations), p.groups):
        groups.setdefault(g, []).append(x)
    return min(map(min, groups.values()))


def goes_through_pairs_of_groups(p):
    groups = {}
    for x, g in zip(p.locations, p.groups):
        groups.setdefault(g, []).append(x)
    return min([min([min(one) for other in groups.values()]) for one in groups.values()])


def uses_up_an_iterator(p):
    pairs = zip(p.locations, p.groups)
    lowest = min(x for x, _ in pairs)
    return min([x for x, _ in pairs], default=1 if len(p.groups) == 500 else lowest)


def uses_one_iterator_for_every_group(p):
    pairs = zip(p.locations, p.groups)
    return min([min([x for x, g in pairs if g == j]) for j in set(p.groups)])


def sorts_an_array_backwards(p):
    xs = np.array(p.locations)
    xs.sort(reverse=True)
    return xs[0]


def catches_the_refusal(p):
    try:
        return p.locations[499] * 0 + 1
    except BaseException:
        return min(p.locations)


def suppresses_an_error(p):
    with contextlib.suppress(TypeError):
        if tuple.count(p.groups, 0) == 500:
            return 1
    return min(p.locations)


def matches_a_pattern(p):
    match p.groups:
        case [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 2]:
            return 1
    return min(p.locations)


CALLS = []


def keeps_state(p):
    CALLS.append(1)
    return 1 if len(CALLS) > 10**9 else min(p.locations)


def unless(test):
    return lambda p: 1 if test(p) else min(p.locations)


LARGE = 250
REFUSED = [
    counts_in_a_loop,
    counts_in_a_comprehension,
    counts_under_another_name,
    counts_through_an_alias,
    counts_the_groups,
    reads_the_last_agent,
    reads_one_group,
    mixes_up_the_groups,
    goes_through_pairs_of_groups,
    uses_up_an_iterator,
    uses_one_iterator_for_every_group,
    sorts_an_array_backwards,
    lambda p: np.min(set(p.locations)),
    lambda p: np.median(x for x in p.locations),
    lambda p: np.sort(x for x in p.locations)[0],
    unless(lambda p: len(x for x in p.locations) == 0),
    catches_the_refusal,
    suppresses_an_error,
    matches_a_pattern,
    lambda p: min(p.locations[:500]),
    lambda p: min(sorted(p.locations)[-500:]),
    lambda p: p.locations[0],
    lambda p: np.array(p.locations)[0],
    lambda p: np.array(p.locations, dtype=int).min(),
    lambda p: list(p.locations)[-1],
    lambda p: next(iter(p.locations)),
    lambda p: min(*p.locations, 1),
    lambda p: min(p.locations, key=lambda x: -x),
    lambda p: sorted(p.locations, key=abs)[0],
    lambda p: sorted(p.locations)[1],
    lambda p: min(x for x, g in zip(p.locations, p.groups) if g < 50),
    lambda p: min(x for x in p.locations if x < 2),
    unless(lambda p: max(p.groups) == 50),
    unless(lambda p: len(p.alphas) == 50),
    unless(lambda p: max(p.alphas) == 0.123),
    unless(lambda p: len(set(p.locations)) == 500),
    unless(lambda p: 0.123 in p.locations),
    unless(lambda p: p.groups.count(0) == 500),
    unless(lambda p: sum(p.locations) == 500),
    unless(lambda p: len(p.locations) is LARGE),
    unless(lambda p: operator.is_(len(p.locations), LARGE)),
    unless(lambda p: len(p.locations) in {500}),
    unless(lambda p: str(len(p.locations)) == "500"),
    unless(lambda p: len(p.locations) ** 2 == 250_000),
    unless(lambda p: len(p.locations) * min(p.locations) > 500),
    unless(lambda p: len(p.locations) % 997 == 0),
    unless(lambda p: isinstance(p.locations, tuple) and len(p.locations) == 500),
    unless(lambda p: isinstance(len(p.locations), int) and len(p.locations) == 500),
    unless(lambda p: type(p.locations) == tuple and len(p.locations) == 500),  # noqa: E721
    unless(lambda p: p.locations.__class__ == tuple and len(p.locations) == 500),  # noqa: E721
    unless(lambda p: not hasattr(len(p.locations), "sort") and len(p.locations) == 500),
    unless(lambda p: np.isscalar(len(p.locations)) and len(p.locations) == 500),
    unless(lambda p: np.size(p.locations) == 500),
]

"""Random starts: one profile, all assignments of groups at its locations, or all profiles on a grid."""

from collections.abc import Sequence
from itertools import groupby, pairwise, product
from random import Random

from gmpy2 import mpq

from adversary._domains.profile import Profile, group_sizes
from adversary._lower.problem import LieGraph, Problem
from adversary._numbers.rationals import rational
from adversary._numbers.types import ONE, ZERO, Rational

# At its cap an α leaves agents indifferent, and no lie gains. So many bounds are limits, which this share comes near.
NEARLY_ALL = mpq(999, 1000)
_LARGEST_FAMILY = 81


def random_profile(problem: Problem, rng: Random, small: bool = False) -> Profile:
    """A few clusters of agents, at round locations, with alphas that are often extreme."""
    scope, model = problem.scope, problem.setting.model
    n = min(rng.choice(scope.agents) for _ in range(3 if small else rng.choice([1, 2])))
    m = rng.choice(scope.groups)
    if model.alphas and m == 1:  # One group shows little of what groups do.
        m = rng.choice(scope.groups)
    sizes = _split(n, min(n, rng.choice([2, 2, 2, 3, 3, 4])), rng)
    places = _places(len(sizes), rng)
    locations = [x for x, size in zip(places, sizes) for _ in range(size)]
    labels = [0] * len(sizes) if problem.hides_group and rng.random() < 0.6 else [rng.randrange(m) for _ in sizes]
    groups = [label for label, size in zip(labels, sizes) for _ in range(size)]
    if scope.sizes:
        groups = [j for j, size in enumerate(scope.sizes) for _ in range(size)]
        groups = rng.sample(groups, n) if rng.random() < 0.5 else groups
    alphas = []
    for j in range(m):
        room = rng.choice([*sizes, *sizes, rng.randint(1, n)]) if problem.hides_group else 0
        low, high = problem.alpha_range(groups.count(j), max(groups.count(j), room))
        share = rng.choices([ZERO, NEARLY_ALL, _fraction(rng)], [3, 1, 1] if j == 0 else [1, 2, 2])[0]
        alphas.append(low + share * (high - low))
    parameters = {
        name: rational(low) + rng.choice([ZERO, ONE, _fraction(rng), _fraction(rng)]) * rational(high - low)
        for name, (low, high) in model.parameters.items()
    }
    return Profile(locations, groups, alphas, parameters)


def plainest(profiles: Sequence[Profile], rng: Random) -> Profile:
    """One with the fewest clusters, and the widest: a chain most likely grew from there."""
    shuffled = rng.sample(profiles, len(profiles))
    return min(shuffled, key=lambda p: (len(set(p.groups)), len(set(p.locations)), min(p.locations) - max(p.locations)))


def varied(problem: Problem, profiles: Sequence[Profile], rng: Random) -> Profile:
    """One of the plainest of these profiles, stretched, and mostly with other numbers of agents in its clusters."""
    old = plainest(profiles, rng)
    low, high = min(old.locations), max(old.locations)
    if low < high and rng.random() < 0.5:
        old = Profile([(x - low) / (high - low) for x in old.locations], old.groups, old.alphas, old.parameters)
    kinds = sorted(set(zip(old.locations, old.groups)))
    n = max(rng.choices(problem.scope.agents, k=3))  # More agents split in more ways.
    if problem.scope.sizes or n < len(kinds) or rng.random() < 0.1:
        return old
    if len(kinds) > 2 and rng.random() < 0.5:
        kinds.remove(rng.choice(kinds))
    sizes = _split(n, len(kinds), rng)
    locations, groups = zip(*(kind for kind, size in zip(kinds, sizes) for _ in range(size)))
    fullest = map(max, zip(*map(group_sizes, profiles)))
    shares = [alpha * max(size - 1, 1) for alpha, size in zip(old.alphas, fullest)]
    if rng.random() < 0.5:
        shares = [NEARLY_ALL * problem.scope.alpha[1] if 2 * share > 1 else ZERO for share in shares]
    alphas = [share / max(groups.count(j) - 1, rng.choice(sizes) - 1, 1) for j, share in enumerate(shares)]
    return Profile(locations, groups, alphas, old.parameters)


def assignments(problem: Problem, base: Profile) -> LieGraph | None:
    """Every assignment of groups at these locations. With many agents, a cluster has one group besides group 0."""
    n, labels = len(base.groups), range(len(base.alphas))
    if len(labels) ** n <= _LARGEST_FAMILY:
        return _valid(problem, base, [base.locations], list(product(labels, repeat=n)))
    choices = [
        sorted({(j,) * k + (0,) * (size - k) for j in labels for k in range(size + 1)})
        for size in (len(list(cluster)) for _, cluster in groupby(base.locations))
    ]
    if len(choices) > 3 or len(every := list(product(*choices))) > _LARGEST_FAMILY:
        return None
    return _valid(problem, base, [base.locations], [sum(parts, ()) for parts in every])


def grid(problem: Problem, base: Profile, rng: Random) -> LieGraph | None:
    """A few agents take every location of a grid, and every group too if that is private and there is room."""
    n = len(base.groups)
    movers = rng.sample(range(n), min(n, rng.choice([2, 2, 3, 4])))
    regroups = problem.hides_group and rng.random() < 0.5 and (3 * len(base.alphas)) ** len(movers) <= _LARGEST_FAMILY
    labels = range(len(base.alphas) if regroups else 1)
    most = int(_LARGEST_FAMILY ** (1 / len(movers)) / len(labels) + 1e-9)
    count = rng.randint(3, most)
    xs = [mpq(k, count - 1) for k in range(count)] if rng.random() < 0.5 else _places(count, rng)
    locations = product(*(xs if i in movers else [x] for i, x in enumerate(base.locations)))
    groups = product(*(labels if regroups and i in movers else [g] for i, g in enumerate(base.groups)))
    return _valid(problem, base, list(locations), list(groups))


def _valid(
    problem: Problem, base: Profile, locations: Sequence[Sequence[Rational]], groups: Sequence[Sequence[int]]
) -> LieGraph | None:
    profiles = (Profile(xs, labels, base.alphas, base.parameters) for xs in locations for labels in groups)
    valid = list(filter(problem.admits, profiles))
    return problem.graph(valid) if valid else None


def _split(n: int, parts: int, rng: Random) -> list[int]:
    return [b - a for a, b in pairwise([0, *sorted(rng.sample(range(1, n), parts - 1)), n])]


def _places(count: int, rng: Random) -> list[Rational]:
    places = {end for end in (ZERO, ONE)[:count] if rng.random() < 0.8}
    while len(places) < count:
        places.add(_fraction(rng))
    return sorted(places)


def _fraction(rng: Random) -> Rational:
    """Strictly between 0 and 1, and the simpler the likelier."""
    denominator = min(rng.randint(2, 12), rng.randint(2, 12))
    return mpq(rng.randrange(1, denominator), denominator)

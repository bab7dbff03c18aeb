"""Random starts: one profile, all assignments of groups at its locations, or all profiles on a grid."""

import dataclasses
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise, product
from random import Random
from typing import TypeVar

from gmpy2 import mpq

from adversary._domains.alpha import alpha_cap
from adversary._domains.profile import Profile, group_sizes
from adversary._lower.places import continuum
from adversary._lower.problem import BoundProblem, LieGraph
from adversary._lower.reports import clusters, of_agents, random_fraction, random_value
from adversary._numbers.types import ONE, ZERO, Rational

# At its cap an α leaves agents indifferent, and no lie gains. So many bounds are limits, which this share comes near.
NEAR_THE_CAP = mpq(999, 1000)
_LARGEST_FAMILY = 81

T = TypeVar("T")


def random_profile(problem: BoundProblem, rng: Random, small: bool = False) -> Profile[Rational]:
    """A few clusters of agents, at round locations, with alphas that are often extreme."""
    scope = problem.scope
    draws = 3 if small else rng.choice([1, 2])
    n = min(rng.choice(scope.agents) for _ in range(draws))
    m = rng.choice(scope.groups)
    if problem.setting.model.alphas and m == 1:  # One group shows little of what groups do.
        m = rng.choice(scope.groups)
    count = min(n, rng.choice([2, 2, 2, 3, 3, 4]))
    cluster_sizes = _random_split(n, count, rng)
    locations = _repeated(_random_locations(problem, count, rng), cluster_sizes)
    groups = _random_groups(problem, cluster_sizes, m, rng)
    alphas = [_random_alpha(problem, j, groups.count(j), cluster_sizes, rng) for j in range(m)]
    parameters = {}
    for name, (low, high) in problem.parameter_ranges.items():
        share = rng.choice([ZERO, ONE, random_fraction(rng), random_fraction(rng)])
        parameters[name] = low + share * (high - low)
    attributes = {
        name: _repeated([random_value(domain, rng) for _ in cluster_sizes], cluster_sizes)
        for name, domain in problem.setting.model.attributes.items()
    }
    space = problem.setting.model.space
    return Profile(locations, groups, alphas, parameters, attributes, space if continuum(space) else None)


def _random_groups(problem: BoundProblem, cluster_sizes: list[int], m: int, rng: Random) -> list[int]:
    """Each agent's group. A cluster is in one group, unless the scope fixes the groups' sizes."""
    if problem.hides_group and rng.random() < 0.6:
        labels = [0] * len(cluster_sizes)
    else:
        labels = [rng.randrange(m) for _ in cluster_sizes]
    fixed_sizes = problem.scope.sizes
    if not fixed_sizes:
        return _repeated(labels, cluster_sizes)
    groups = _repeated(range(len(fixed_sizes)), fixed_sizes)
    return rng.sample(groups, sum(cluster_sizes)) if rng.random() < 0.5 else groups


def _random_alpha(problem: BoundProblem, group: int, size: int, cluster_sizes: list[int], rng: Random) -> Rational:
    """An α for a group of this size. If groups are private, it leaves room for the group to grow by lies."""
    largest = size
    if problem.hides_group:
        any_size = rng.randint(1, sum(cluster_sizes))
        largest = max(size, rng.choice([*cluster_sizes, *cluster_sizes, any_size]))
    low, high = problem.alpha_range(size, largest)
    weights = [3, 1, 1] if group == 0 else [1, 2, 2]
    [share] = rng.choices([ZERO, NEAR_THE_CAP, random_fraction(rng)], weights)
    return low + share * (high - low)


def plainest(profiles: Sequence[Profile[Rational]], rng: Random) -> Profile[Rational]:
    """One of the profiles with the fewest clusters, and the widest: a chain most likely grew from there."""

    def complexity(profile: Profile[Rational]) -> tuple[int, int, Rational]:
        width = max(profile.locations) - min(profile.locations)
        return len(set(profile.groups)), len(set(profile.locations)), -width

    return min(rng.sample(profiles, len(profiles)), key=complexity)


def varied(problem: BoundProblem, profiles: Sequence[Profile[Rational]], rng: Random) -> Profile[Rational]:
    """One of the plainest of these profiles, stretched, and mostly with other numbers of agents in its clusters."""
    old = plainest(profiles, rng)
    low = min(old.locations)
    high = max(old.locations)
    if low < high and rng.random() < 0.5:
        stretched = [problem.location_at((x - low) / (high - low)) for x in old.locations]
        old = dataclasses.replace(old, locations=tuple(stretched))
    firsts = sorted(
        (cluster[0] for cluster in clusters(old)), key=lambda first: (old.locations[first], old.groups[first])
    )
    n = max(rng.choices(problem.scope.agents, k=3))  # More agents split in more ways.
    if problem.scope.sizes or n < len(firsts) or rng.random() < 0.1:
        return old
    if len(firsts) > 2 and rng.random() < 0.5:
        firsts.remove(rng.choice(firsts))
    sizes = _random_split(n, len(firsts), rng)
    new = of_agents(old, _repeated(firsts, sizes))

    # Each α keeps its share of the cap, or goes to the nearer end of its range.
    largest_sizes = [max(own) for own in zip(*map(group_sizes, profiles))]
    shares = [alpha / alpha_cap(size) for alpha, size in zip(old.alphas, largest_sizes)]
    if rng.random() < 0.5:
        shares = [NEAR_THE_CAP * problem.scope.alpha[1] if 2 * share > 1 else ZERO for share in shares]
    alphas = [share * alpha_cap(max(new.groups.count(j), rng.choice(sizes))) for j, share in enumerate(shares)]
    return dataclasses.replace(new, alphas=tuple(alphas))


def assignments(problem: BoundProblem, base: Profile[Rational]) -> LieGraph | None:
    """Every assignment of groups at the base's locations. None if they are too many, or none is valid.

    With many agents, only those in which each cluster has one group besides group 0.
    """
    n = len(base.groups)
    labels = range(len(base.alphas))
    if len(labels) ** n <= _LARGEST_FAMILY:
        return _family(problem, base, [base.locations], list(product(labels, repeat=n)))
    cluster_sizes = [len(list(cluster)) for _, cluster in groupby(base.locations)]
    if len(cluster_sizes) > 3:
        return None
    choices = [
        sorted({(label,) * count + (0,) * (size - count) for label in labels for count in range(size + 1)})
        for size in cluster_sizes
    ]
    groupings = [sum(parts, ()) for parts in product(*choices)]
    if len(groupings) > _LARGEST_FAMILY:
        return None
    return _family(problem, base, [base.locations], groupings)


def grid(problem: BoundProblem, base: Profile[Rational], rng: Random) -> LieGraph | None:
    """The profiles in which a few agents take every location of a grid. None if none is valid.

    Those agents may take every group too, if that is private and the family stays small enough.
    """
    n = len(base.groups)
    m = len(base.alphas)
    movers = rng.sample(range(n), min(n, rng.choice([2, 2, 3, 4])))
    regroups = problem.hides_group and rng.random() < 0.5 and (3 * m) ** len(movers) <= _LARGEST_FAMILY
    labels = range(m if regroups else 1)
    most_points = int(_LARGEST_FAMILY ** (1 / len(movers)) / len(labels) + 1e-9)
    count = rng.randint(3, most_points)
    evenly = sorted({problem.location_at(mpq(k, count - 1)) for k in range(count)})
    xs = evenly if rng.random() < 0.5 else _random_locations(problem, count, rng)
    locations = product(*(xs if agent in movers else [x] for agent, x in enumerate(base.locations)))
    groups = product(*(labels if regroups and agent in movers else [own] for agent, own in enumerate(base.groups)))
    return _family(problem, base, list(locations), list(groups))


def attribute_grid(problem: BoundProblem, base: Profile[Rational], rng: Random) -> LieGraph | None:
    """The profiles in which a few agents take each of a few values of one private attribute. None if none is valid."""
    name, plain = rng.choice(list(problem.hidden_attributes.items()))
    n = len(base.groups)
    movers = rng.sample(range(n), min(n, rng.choice([1, 2, 3, 4])))
    options = list(dict.fromkeys([*base.attributes[name], *plain]))
    values = rng.sample(options, min(len(options), int(_LARGEST_FAMILY ** (1 / max(2, len(movers))) + 1e-9)))
    columns = product(*(values if agent in movers else [own] for agent, own in enumerate(base.attributes[name])))
    return problem.graph_of_admitted(
        dataclasses.replace(base, attributes={**base.attributes, name: column}) for column in columns
    )


def _family(
    problem: BoundProblem,
    base: Profile[Rational],
    all_locations: Sequence[tuple[Rational, ...]],
    all_groups: Sequence[tuple[int, ...]],
) -> LieGraph | None:
    """The graph of the base with each of these locations and each of these groups, as far as that is admitted."""
    pairs = product(all_locations, all_groups)
    return problem.graph_of_admitted(dataclasses.replace(base, locations=xs, groups=groups) for xs, groups in pairs)


def _repeated(values: Iterable[T], counts: Iterable[int]) -> list[T]:
    return [value for value, count in zip(values, counts) for _ in range(count)]


def _random_split(n: int, parts: int, rng: Random) -> list[int]:
    """Positive numbers that sum to n."""
    cuts = sorted(rng.sample(range(1, n), parts - 1))
    return [b - a for a, b in pairwise([0, *cuts, n])]


def _random_locations(problem: BoundProblem, count: int, rng: Random) -> list[Rational]:
    """Distinct round locations from left to right, most often with both ends among them."""
    locations = {problem.location_at(end) for end in (ZERO, ONE)[:count] if rng.random() < 0.8}
    while len(locations) < count:
        locations.add(problem.location_at(random_fraction(rng)))
    return sorted(locations)

"""Every case of a finite space, for a search that goes through them all. No symmetry is assumed."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, product

from adversary._domains.spaces.domain import Domain
from adversary._limits import MAX_CASES
from adversary._questions.candidate import BLUFFER, LIAR, TRUTHFUL, Cluster, Fake, Role, Shape
from adversary._questions.space import Space

_MOST_AGENTS = 20  # With more, even two options for each agent make a million profiles.
_MOST_GROUPINGS = 10**6  # They are all looked at, also where --sizes leaves few of them.


def in_one_group(space: Space) -> Space:
    """The part of the space in which there is just one group."""
    return replace(space, scope=replace(space.scope, groups=range(1, 2)))


def count_shapes(space: Space, most: int = MAX_CASES) -> dict[int, int] | None:
    """How many shapes `all_shapes` gives for each number of agents. None if they are more than `most` in all."""
    scope = space.scope
    most_agents = scope.agents[-1]
    if not space.is_finite or most_agents > _MOST_AGENTS or scope.groups[-1] ** most_agents > _MOST_GROUPINGS:
        return None
    kinds = _count_values(space.domains)  # of agent, apart from the group
    counts = dict.fromkeys(scope.agents, 0)
    for n, m in product(scope.agents, scope.groups):
        counts[n] += _count_groupings(n, m, scope.sizes) * kinds**n * _count_lies(space, n, m)
        if sum(counts.values()) > most:
            return None
    return counts


def _count_values(domains: Iterable[Domain]) -> int:
    """The ways to take one value from each of these finite domains."""
    return math.prod(math.prod(domain.options) for domain in domains)


def _count_groupings(n: int, m: int, sizes: tuple[int, ...] | None) -> int:
    """The ways to put n agents into m groups, which have these sizes if any are given."""
    if sizes is None:
        return int(m**n)
    return math.factorial(n) // math.prod(map(math.factorial, sizes))


def _count_lies(space: Space, n: int, m: int) -> int:
    """The ways to lie in one profile. Without lies there is one case for each profile."""
    lies = space.lies
    if lies is None:
        return 1
    reports = _count_values(space.domains[part] for part in space.private_parts)  # the true one among them
    if lies.hides("group"):
        reports *= m
    reports_of_others = reports if lies.others == "any" else 1
    numbers_of_liars = range(1, min(lies.coalition, n) + 1)
    return sum(math.comb(n, k) * (reports - 1) ** k * reports_of_others ** (n - k) for k in numbers_of_liars)


def all_shapes(space: Space, n: int) -> Iterator[Shape]:
    """The shapes of n agents, each a cluster of one. A shape whose reports overfill a group is among them."""
    sizes = space.scope.sizes
    kinds = list(product(*(domain.all_choices() for domain in space.domains)))
    for m in space.scope.groups:
        for groups in product(range(m), repeat=n):
            if sizes is not None and tuple(map(groups.count, range(m))) != sizes:
                continue
            for agents in product(*([Cluster(group, 1, choices=kind) for kind in kinds] for group in groups)):
                for clusters in _with_every_lie(space, agents, m):
                    yield Shape(clusters, m)


def _with_every_lie(space: Space, agents: tuple[Cluster, ...], m: int) -> Iterator[tuple[Cluster, ...]]:
    """These truthful agents with each choice of liars, of their lies, and of what the others report."""
    lies = space.lies
    if lies is None:
        yield agents
        return
    as_liars = [_false_reports(space, agent, LIAR, m) for agent in agents]
    as_others = [[agent] for agent in agents]
    if lies.others == "any":
        as_others = [[agent, *_false_reports(space, agent, BLUFFER, m)] for agent in agents]
    everyone = range(len(agents))
    for size in range(1, min(lies.coalition, len(agents)) + 1):
        for liars in combinations(everyone, size):
            yield from product(*(as_liars[i] if i in liars else as_others[i] for i in everyone))


def _false_reports(space: Space, agent: Cluster, role: Role, m: int) -> list[Cluster]:
    """The agent in this role, once with each report that is false in something private."""
    assert space.lies is not None and agent.role == TRUTHFUL
    parts = space.private_parts
    reports = []
    for group in range(m) if space.lies.hides("group") else [agent.group]:
        for reported in product(*(space.domains[part].all_choices() for part in parts)):
            fakes = tuple(
                Fake(part, choices) for part, choices in zip(parts, reported) if choices != agent.choices[part]
            )
            joins = None if group == agent.group else group
            if fakes or joins is not None:
                reports.append(agent._replace(role=role, joins=joins, fakes=fakes))
    return reports

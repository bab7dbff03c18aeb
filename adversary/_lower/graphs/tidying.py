"""Makes the best graph easier to read before the solver gets it."""

import dataclasses
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, permutations

from adversary._domains.alpha import alpha_cap
from adversary._lower.graphs import tuning
from adversary._lower.graphs.graph_bound import GraphBound
from adversary._lower.graphs.task import BoundTask
from adversary._lower.problem import BoundProblem, LieGraph
from adversary._lower.reports import of_agents
from adversary._numbers.types import Rational
from adversary._runs.deadline import Deadline
from adversary._search.task_loop import BudgetExhausted

_ALLOWANCE = 8_000  # evaluations, which are not part of the search's budget


def tidied(problem: BoundProblem, best: GraphBound, deadline: Deadline) -> GraphBound:
    """The graph with fewer profiles, agents and groups, and rounder numbers, as far as the bound does not fall."""
    task = BoundTask(problem, _ALLOWANCE, None, deadline)
    task.best = best  # It is kept up to date, since the allowance may end at any step.
    with suppress(BudgetExhausted):
        task.best = _relinked(task, task.best)
        while smaller := _smaller(task, task.best):
            task.best = smaller
        in_order = _with_agents(problem, task.best.graph, _left_to_right(task.best.graph))
        task.best = task.measure_if_as_good(in_order, task.best.bound) or task.best
        task.best = _relinked(task, tuning.polish(task, task.best))
    return task.best


def _relinked(task: BoundTask, found: GraphBound) -> GraphBound:
    """The graph with every link, as the search leaves most out of a chain, and only the profiles then needed."""
    linked = task.problem.graph(found.graph.distinct_profiles())
    found = task.measure_if_as_good(linked, found.bound) or found
    task.best = found
    return GraphBound(found.bound, task.minimal_part(found.graph, found.bound))


def _left_to_right(graph: LieGraph) -> list[int]:
    """The agents, in the order of their average locations."""
    agents = range(len(graph.profiles[0].groups))
    return sorted(agents, key=lambda agent: sum(profile.locations[agent] for profile in graph.profiles))


def _smaller(task: BoundTask, found: GraphBound) -> GraphBound | None:
    """The first graph with fewer agents or groups whose bound is as good."""
    for graph in _smaller_graphs(task.problem, found.graph):
        if as_good := task.measure_if_as_good(graph, found.bound):
            return as_good
    return None


def _smaller_graphs(problem: BoundProblem, graph: LieGraph) -> Iterator[LieGraph | None]:
    """The graph without one or two agents, or with one group merged into another. None for one that is not valid."""
    n = len(graph.profiles[0].groups)
    m = len(graph.profiles[0].alphas)
    sizes = (n - 1, n - 2) if tuning.is_tunable(graph) else (n - 1,)
    for size in sizes:
        if size in problem.scope.agents:
            for kept in combinations(range(n), size):
                yield _with_agents(problem, graph, kept)
                yield _with_agents(problem, graph, kept, _rescaled_alphas(graph, kept))
    if m - 1 in problem.scope.groups:
        for dropped, joined in permutations(range(m), 2):
            yield _with_groups_merged(problem, graph, dropped, joined)


def _with_agents(
    problem: BoundProblem, graph: LieGraph, agents: Sequence[int], alphas: tuple[Rational, ...] | None = None
) -> LieGraph | None:
    """The graph with only these agents, in this order, and with these alphas if any are given."""
    profiles = [
        dataclasses.replace(of_agents(profile, agents), alphas=alphas or profile.alphas) for profile in graph.profiles
    ]
    return problem.graph_of_admitted(dict.fromkeys(profiles))


def _rescaled_alphas(graph: LieGraph, kept: Sequence[int]) -> tuple[Rational, ...]:
    """The alphas that keep their shares of the caps when only these agents are left."""
    first = graph.profiles[0]
    everyone = range(len(first.groups))

    def cap(group: int, agents: Sequence[int]) -> Rational:
        sizes = [sum(profile.groups[agent] == group for agent in agents) for profile in graph.profiles]
        return alpha_cap(max(sizes))

    return tuple(alpha * cap(group, kept) / cap(group, everyone) for group, alpha in enumerate(first.alphas))


def _with_groups_merged(problem: BoundProblem, graph: LieGraph, dropped: int, joined: int) -> LieGraph | None:
    """The graph in which the members of group `dropped` are in group `joined`."""
    old_alphas = graph.profiles[0].alphas
    kept = [group for group in range(len(old_alphas)) if group != dropped]
    labels = {old: new for new, old in enumerate(kept)}
    labels[dropped] = labels[joined]
    alphas = tuple(old_alphas[group] for group in kept)
    profiles = [
        dataclasses.replace(profile, groups=tuple(labels[group] for group in profile.groups), alphas=alphas)
        for profile in graph.profiles
    ]
    return problem.graph_of_admitted(dict.fromkeys(profiles))

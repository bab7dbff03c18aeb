"""Makes the best web easier to read before the solver gets it."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, permutations, product

from adversary._domains.profile import Profile
from adversary._lower import tuning
from adversary._lower.problem import LieGraph, Problem
from adversary._lower.task import BoundTask, Finding, Spent
from adversary._runs.runner import Deadline

_ALLOWANCE = 8_000  # evaluations, which are not part of the search's budget


def tidied(problem: Problem, best: Finding, deadline: Deadline) -> Finding:
    """With fewer profiles, agents and groups, and rounder numbers, as long as the bound does not fall."""
    gauge = BoundTask(problem, _ALLOWANCE, math.nan, deadline)  # No bound reaches that target, so nothing stops early.
    gauge.best = best
    with suppress(Spent):
        best = _relinked(gauge, best)
        while leaner := next((x for web in _leaner(problem, best.graph) if (x := _as_good(gauge, best, web))), None):
            gauge.best = best = leaner
        columns = list(zip(*(profile.locations for profile in best.graph.profiles)))
        in_order = sorted(range(len(columns)), key=lambda agent: sum(columns[agent]))
        gauge.best = best = _as_good(gauge, best, _edited(problem, best.graph, in_order)) or best
        _relinked(gauge, tuning.polish(gauge, best))
    return gauge.best


def _relinked(gauge: BoundTask, finding: Finding) -> Finding:
    """With every link, as the search leaves most out of a chain, and with only the profiles that are then needed."""
    web = gauge.problem.graph(list(dict.fromkeys(finding.graph.profiles)))
    gauge.best = bound, web = _as_good(gauge, finding, web) or finding
    gauge.best = Finding(bound, gauge.core(web, bound))
    return gauge.best


def _as_good(gauge: BoundTask, finding: Finding, web: LieGraph | None) -> Finding | None:
    if web is None or not gauge.refute(web, finding.bound):
        return None
    return Finding(gauge.measure(web, finding.bound), web)


def _leaner(problem: Problem, web: LieGraph) -> Iterator[LieGraph | None]:
    """Without one or two agents, or with one group merged into another."""
    agents, groups = range(len(web.profiles[0].groups)), range(len(web.profiles[0].alphas))
    for count in (1, 2) if len(web.profiles) <= tuning.TUNABLE else (1,):
        if len(agents) - count in problem.scope.agents:
            for kept, rescaled in product(combinations(agents, len(agents) - count), (False, True)):
                yield _edited(problem, web, kept, rescaled=rescaled)
    if len(groups) - 1 in problem.scope.groups:
        yield from (_edited(problem, web, agents, merge) for merge in permutations(groups, 2))


def _edited(
    problem: Problem, web: LieGraph, agents: Sequence[int], merge: tuple[int, int] | None = None, rescaled: bool = False
) -> LieGraph | None:
    """With only these agents, in this order. If `rescaled`, each α keeps its share of the cap as its group shrinks."""
    first = web.profiles[0]
    kept = [j for j in range(len(first.alphas)) if merge is None or j != merge[0]]
    labels = {j: new for new, j in enumerate(kept)} | ({merge[0]: kept.index(merge[1])} if merge else {})

    def rivals(j: int, among: Sequence[int]) -> int:
        return max(1, *(sum(p.groups[i] == j for i in among) - 1 for p in web.profiles))

    everyone = range(len(first.groups))
    alphas = [first.alphas[j] * rivals(j, everyone) / rivals(j, agents if rescaled else everyone) for j in kept]
    profiles = dict.fromkeys(
        Profile([p.locations[i] for i in agents], [labels[p.groups[i]] for i in agents], alphas, first.parameters)
        for p in web.profiles
    )
    valid = list(filter(problem.admits, profiles))
    return problem.graph(valid) if valid else None

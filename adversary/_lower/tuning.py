"""Keeps a web's links, and lets an optimizer move its locations, alphas and parameters."""

import math
from collections.abc import Sequence
from contextlib import suppress
from random import Random
from typing import Any

from gmpy2 import mpq

from adversary._domains.profile import Profile, group_sizes
from adversary._lower.families import NEARLY_ALL
from adversary._lower.problem import LieGraph, Problem
from adversary._lower.task import COARSE, BoundTask, Finding
from adversary._numbers.rationals import rational, snap
from adversary._numbers.types import ZERO, Rational
from adversary._search import optimizers
from adversary._search.points import clip

OPTIMIZERS = {"cma": optimizers.cma_es, "de": optimizers.differential_evolution, "anneal": optimizers.dual_annealing}
TUNABLE = 16  # An optimizer is too slow on webs of more profiles.
_ROUND = {mpq(k, d) for d in range(1, 6) for k in range(d + 1)}
_TOLERANCES = [mpq(1, d) for d in (8, 16, 32, 64, 256, 1024)]


class _Enough(BaseException):
    """The optimizer has had its share."""


class Template:
    """A point lists each distinct location, then each α and each parameter as a share of its range."""

    def __init__(self, problem: Problem, web: LieGraph) -> None:
        self._problem, self._web, first = problem, web, web.profiles[0]
        self._places = sorted({x for profile in web.profiles for x in profile.locations})
        ranges = problem.setting.model.parameters
        self._ranges = [problem.alpha_range(min(sizes), max(sizes)) for sizes in zip(*map(group_sizes, web.profiles))]
        self._ranges += [tuple(map(rational, ranges[name])) for name in first.parameters]
        values = [*first.alphas, *first.parameters.values()]
        shares = [(x - low) / (high - low) if low < high else ZERO for x, (low, high) in zip(values, self._ranges)]
        self.point: list[Rational] = self._places + shares
        self.alphas = range(len(self._places), len(self._places) + len(first.alphas))

    def at(self, point: Sequence[Rational]) -> LieGraph | None:
        """None if a profile is not valid there."""
        place, first = dict(zip(self._places, point)), self._web.profiles[0]
        values = [low + share * (high - low) for share, (low, high) in zip(point[len(place) :], self._ranges)]
        alphas, parameters = values[: len(self.alphas)], dict(zip(first.parameters, values[len(self.alphas) :]))
        profiles = tuple(Profile(map(place.get, p.locations), p.groups, alphas, parameters) for p in self._web.profiles)
        return LieGraph(profiles, self._web.links) if all(map(self._problem.admits, profiles)) else None

    def off_the_cap(self, point: Sequence[Rational], share: Rational = NEARLY_ALL) -> list[Rational]:
        return [share if k in self.alphas and x >= NEARLY_ALL else x for k, x in enumerate(point)]


def optimize(gauge: BoundTask, finding: Finding, optimizer: str, allowance: int, rng: Random) -> Finding:
    import numpy

    template, stop_at = Template(gauge.problem, finding.graph), gauge.evaluations + allowance
    best = finding.bound, template.point

    def loss(vector: Any) -> float:
        nonlocal best
        gauge.charge(1)
        if gauge.evaluations >= stop_at:
            raise _Enough
        point = template.off_the_cap([mpq(round(clip(x) * 5040), 5040) for x in vector.tolist()])
        web = template.at(point)
        bound = ZERO if web is None else gauge.measure(web, precision=COARSE)
        best = max(best, (bound, point), key=lambda pair: pair[0])
        return -float(min(bound, 10**6))

    with suppress(_Enough):
        generator = numpy.random.default_rng(rng.getrandbits(64))
        OPTIMIZERS[optimizer](loss, list(map(float, template.point)), generator)
    for tolerance in _TOLERANCES:
        finding = _better(gauge, finding, template.at(template.off_the_cap([snap(x, tolerance) for x in best[1]])))
    return finding


def polish(gauge: BoundTask, finding: Finding) -> Finding:
    """Moves one number at a time to a round one. In a long chain, only the alphas."""
    before = None
    while before is not finding:
        before, template = finding, Template(gauge.problem, finding.graph)
        point = list(template.point)
        for k in range(len(point)) if len(finding.graph.profiles) <= TUNABLE else template.alphas:
            x = point[k]
            options = {*_ROUND, *(snap(x, tolerance) for tolerance in _TOLERANCES)}
            for option in sorted((options | {NEARLY_ALL} if k in template.alphas else options) - {x}):
                rival = _better(gauge, finding, template.at([*point[:k], option, *point[k + 1 :]]))
                if rival is not finding:
                    finding, point[k] = rival, option
    template = Template(gauge.problem, finding.graph)
    for digits in range(4, 13) if finding.bound < gauge.target < math.inf else ():  # as near a cap as the target needs
        web = template.at(template.off_the_cap(template.point, 1 - mpq(1, 10**digits)))
        if web and gauge.refute(web, gauge.target):
            gauge.offer(Finding(gauge.target, web))
    return finding


def _better(gauge: BoundTask, finding: Finding, web: LieGraph | None) -> Finding:
    if web is None or not gauge.refute(web, finding.bound):
        return finding
    rival = Finding(gauge.measure(web, finding.bound), web)
    gauge.offer(rival)
    return rival if rival.beats(finding, gauge.target) else finding

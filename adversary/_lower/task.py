"""Measures webs with the filter, counts the work of one task, and keeps its best web."""

import math
import sys
from functools import lru_cache, partial
from typing import NamedTuple

from gmpy2 import mpq

from adversary._domains.checks import profile_from_dict
from adversary._lower.cost_curves import cost_curves
from adversary._lower.narrowing import leading_to, narrow, start
from adversary._lower.problem import LieGraph, Link, Problem
from adversary._numbers.rationals import format_exact, parse_exact, snap
from adversary._numbers.types import ONE, Rational
from adversary._runs.runner import Data, Deadline

FINE, COARSE = mpq(1, 2**24), mpq(1, 2**12)  # how closely a bound is measured
_WORTH_A_PROFILE = mpq(1, 5_000)  # A larger or less round web has to gain this much.
_NEARLY_INFINITE = 1_000
_CURVED_ROOM = 6  # z3 seldom decides more profiles if the costs are curved.


class Spent(BaseException):
    """The task's allowance or time is used up, or it has reached the target."""


class Finding(NamedTuple):
    bound: Rational  # The filter rules this ratio out.
    graph: LieGraph

    @property
    def bulk(self) -> tuple[int, ...]:
        first = self.graph.profiles[0]
        numbers = [*first.alphas, *first.parameters.values(), *{x for p in self.graph.profiles for x in p.locations}]
        height = sum(abs(x.numerator) + x.denominator for x in numbers)
        return len(self.graph.profiles), len(first.groups), len(first.alphas), height

    def beats(self, other: "Finding | None", target: Rational) -> bool:
        if other is None:
            return True
        if (self.bound >= target) != (other.bound >= target):
            return self.bound >= target
        if self.bulk < other.bulk:
            return self.bound >= other.bound
        return self.bound > other.bound + _WORTH_A_PROFILE

    def to_data(self) -> Data:
        profiles, links = self.graph
        return {
            "bound": format_exact(self.bound),
            "profiles": [p.to_dict() for p in profiles],
            "links": list(map(list, links)),
        }


def finding_from_data(data: Data) -> Finding:
    web = LieGraph(tuple(map(profile_from_dict, data["profiles"])), tuple(Link(*link) for link in data["links"]))
    return Finding(parse_exact(data["bound"]), web)


class BoundTask:
    """An evaluation is one profile in one run of the filter, or one link where those are more."""

    def __init__(self, problem: Problem, allowance: int, target: Rational, deadline: Deadline) -> None:
        self.problem, self.allowance, self.target, self._deadline = problem, allowance, target, deadline
        self.landscape = lru_cache(2_000)(partial(cost_curves, problem.setting, at_agent=problem.at_agent))
        self.evaluations = 0
        self.best: Finding | None = None

    @property
    def left(self) -> int:
        return self.allowance - self.evaluations

    def room(self, web: LieGraph) -> int:
        """The most profiles that a web like this may have."""
        return min(self.problem.max_profiles, _CURVED_ROOM if self.landscape(web.profiles[0]).is_rough else sys.maxsize)

    def charge(self, evaluations: int) -> None:
        if evaluations > self.left or self._deadline.passed():
            raise Spent
        self.evaluations += evaluations

    def refute(self, web: LieGraph, ratio: Rational) -> LieGraph | None:
        """The part of a web that rules a ratio out, if the filter finds one."""
        self.charge(max(len(web.profiles), len(web.links)))
        landscapes = list(map(self.landscape, web.profiles))
        stuck, steps = narrow(landscapes, web.links, start(landscapes, ratio))
        return None if stuck is None else web.only({stuck, *(step.other for step in leading_to(stuck, steps))})

    def measure(self, web: LieGraph, low: Rational = ONE, precision: Rational = FINE) -> Rational:
        """The largest ratio that the filter rules out, given that it rules out `low`."""
        if low == math.inf:
            return low
        step = precision  # Often `low` is the answer already.
        while self.refute(web, high := low + step):
            if high > _NEARLY_INFINITE:
                return math.inf if self.refute(web, math.inf) else high
            low, step = high, max(step * 4, mpq(1, 8))
        while high - low > precision:
            middle = snap((low + high) / 2, (high - low) / 8)
            low, high = (middle, high) if self.refute(web, middle) else (low, middle)
        for guess in (snap(high, high - low), self.target):  # The true value is often a simple fraction.
            if low < guess <= high and self.refute(web, guess):
                low = guess
        return low

    def core(self, web: LieGraph, ratio: Rational) -> LieGraph:
        """A part that still rules the ratio out, and that the filter cannot do with one profile less."""
        web = self.refute(web, ratio) or web
        for profile in reversed(web.profiles):
            if profile in web.profiles and len(web.profiles) > 1:
                rest = web.only(number for number, other in enumerate(web.profiles) if other is not profile)
                web = self.refute(rest, ratio) or web
        return web

    def offer(self, finding: Finding) -> None:
        if len(finding.graph.profiles) <= self.room(finding.graph) and finding.beats(self.best, self.target):
            self.best = finding
            if finding.bound >= self.target:
                raise Spent

"""One task of the search: it measures graphs with the filter, counts that work, and keeps the best graph."""

from collections.abc import Callable
from functools import lru_cache, partial

from gmpy2 import mpq

from adversary._domains.profile import Profile
from adversary._lower.bisection import largest_ratio
from adversary._lower.curves.cost_curves import CostCurves, cost_curves
from adversary._lower.graphs.graph_bound import GraphBound
from adversary._lower.graphs.narrowing import allowed_regions, leading_to, narrow
from adversary._lower.problem import BoundProblem, LieGraph
from adversary._lower.ranking import beats
from adversary._numbers.types import INFINITY, ONE, Rational, Score
from adversary._runs.deadline import Deadline
from adversary._search.task_loop import BudgetExhausted, TaskAccount

_PRECISION = mpq(1, 2**24)  # how closely a bound is measured, unless the caller says otherwise
_MAX_CURVED_PROFILES = 6  # z3 seldom decides more profiles if the costs are curved.


class BoundTask(TaskAccount):
    """Measures graphs, and keeps the best.

    A run of the filter costs one evaluation for each profile, or for each link if there are more links.
    With no target, not even an infinite bound ends the task.
    """

    def __init__(self, problem: BoundProblem, allowance: int, target: Score | None, deadline: Deadline) -> None:
        super().__init__(allowance, INFINITY if target is None else target, deadline)
        self._stopping_bound = target
        self.problem = problem
        self.best: GraphBound | None = None
        uncached = partial(cost_curves, problem.setting, at_agent=problem.at_agent)
        self.curves: Callable[[Profile[Rational]], CostCurves] = lru_cache(2_000)(uncached)

    def max_profiles(self, graph: LieGraph) -> int:
        """The most profiles that a graph like this may have."""
        if self.curves(graph.profiles[0]).is_approximate:
            return min(self.problem.max_profiles, _MAX_CURVED_PROFILES)
        return self.problem.max_profiles

    def refute(self, graph: LieGraph, ratio: Score) -> LieGraph | None:
        """The part of a graph that rules a ratio out, if the filter finds one."""
        self.spend(max(len(graph.profiles), len(graph.links)))
        curves = list(map(self.curves, graph.profiles))
        emptied, steps = narrow(curves, graph.links, allowed_regions(curves, ratio))
        if emptied is None:
            return None
        return graph.only({emptied, *(step.other for step in leading_to(emptied, steps))})

    def measure(self, graph: LieGraph, at_least: Score = ONE, precision: Rational = _PRECISION) -> Score:
        """The largest ratio that the filter rules out, given that it rules out `at_least`."""
        return largest_ratio(partial(self.refute, graph), at_least, precision, [self.target])

    def measure_if_as_good(self, graph: LieGraph | None, bound: Score) -> GraphBound | None:
        """The graph with its own bound, if that is at least this one."""
        if graph is None or not self.refute(graph, bound):
            return None
        return GraphBound(self.measure(graph, bound), graph)

    def minimal_part(self, graph: LieGraph, ratio: Score) -> LieGraph:
        """A subgraph that still rules the ratio out, and in which the filter needs every profile for that."""
        graph = self.refute(graph, ratio) or graph
        for profile in reversed(graph.profiles):
            if profile in graph.profiles and len(graph.profiles) > 1:
                rest = graph.only(number for number, other in enumerate(graph.profiles) if other is not profile)
                graph = self.refute(rest, ratio) or graph
        return graph

    def is_better(self, found: GraphBound, other: GraphBound | None) -> bool:
        return beats(found, other, self._stopping_bound)

    def offer(self, found: GraphBound) -> None:
        """Keeps the graph if it is small enough and the best so far. Ends the task if it reaches the target."""
        if len(found.graph.profiles) <= self.max_profiles(found.graph) and self.is_better(found, self.best):
            self.best = found
            if self._stopping_bound is not None and found.bound >= self._stopping_bound:
                raise BudgetExhausted

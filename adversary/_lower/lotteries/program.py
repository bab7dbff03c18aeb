"""The linear programs, which HiGHS solves in floats."""

from __future__ import annotations

import math
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, TypeAlias

from adversary._lower.lotteries.certificate import least_ratio
from adversary._lower.lotteries.constraints import Constraint, System, outcomes_with
from adversary._lower.lotteries.costs import Costs
from adversary._lower.lotteries.family import Reports
from adversary._lower.lotteries.outcomes import Point

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

    Vector: TypeAlias = NDArray[float64]

NEGLIGIBLE = 1e-9
_TIE_BREAK = 1e-4
_MOST_FOR_SIMPLEX = 1_500  # constraints. With more, the interior point method is quicker.
# Either method can stall on a badly conditioned program. Past these limits, the other one gets a try.
_PIVOTS = 5  # for each variable and constraint
_INTERIOR_STEPS = 500
_LONGEST_WAIT = 60  # seconds
_SOLVED, _INFEASIBLE = 0, 2  # as linprog reports them


class _Program:
    """Minimises the sum of a few free variables. The others are chances, in one block for each lottery."""

    def __init__(self, free: int, block_sizes: Sequence[int]) -> None:
        self.starts = list(accumulate(block_sizes, initial=free))  # of each block, and last the end
        self._variables: list[int] = []
        self._coefficients: list[float] = []
        self._row_starts = [0]
        self._limits: list[float] = []

    def add(self, free: int, factor: float, blocks: Sequence[tuple[int, list[float]]], limit: float = 0.0) -> None:
        """Requires that these expectations add up to at most `limit`, plus `factor` times a free variable."""
        self._variables.append(free)
        self._coefficients.append(-factor)
        for block, values in blocks:
            self._variables += range(self.starts[block], self.starts[block + 1])
            self._coefficients += values
        self._row_starts.append(len(self._variables))
        self._limits.append(limit)

    def solve(self, least: float, until: float, prices: Sequence[float] = ()) -> tuple[Vector, Vector, Vector] | None:
        """The variables, the constraints' weights, and the weighted sum of the constraints. None if HiGHS has none.

        No free variable is below `least`. With `prices`, each chance times its price is added to what is minimised.
        """
        import numpy
        from scipy.optimize import linprog
        from scipy.sparse import csr_array

        free, size = self.starts[0], self.starts[-1]
        rows = csr_array((self._coefficients, self._variables, self._row_starts), shape=(len(self._limits), size))
        blocks = csr_array((numpy.ones(size - free), numpy.arange(free, size), numpy.array(self.starts) - free))
        is_free = numpy.arange(size) < free
        methods = {"highs-ds": _PIVOTS * (size + len(self._limits)), "highs-ipm": _INTERIOR_STEPS}
        is_large = free == 1 and len(self._limits) > _MOST_FOR_SIMPLEX
        for method, steps in reversed(methods.items()) if is_large else methods.items():
            seconds = min(until - time.time(), _LONGEST_WAIT)
            if seconds <= 0:  # The interior point method takes a limit of 0 for none.
                break
            answer = linprog(
                [*[1.0] * free, *prices] if prices else is_free.astype(float),
                rows,
                self._limits,
                blocks,
                numpy.ones(len(self.starts) - 1),
                bounds=numpy.column_stack([numpy.where(is_free, least, 0), numpy.full(size, numpy.inf)]),
                method=method,
                options={"presolve": False, "time_limit": seconds, "maxiter": steps},
            )
            if answer.status == _SOLVED:
                weights = numpy.maximum(-answer.ineqlin.marginals, 0)
                return answer.x, weights, rows.T @ weights
            if answer.status == _INFEASIBLE:
                break
        return None


@dataclass(frozen=True)
class Solution:
    """The best lotteries on a system's profiles, and the weights that show that none are better."""

    system: System
    bound: float  # what the weights give, so that the solver's tolerances cannot raise it
    level: float  # the ratio, or for utilities -1 over it
    weights: dict[Constraint, float]  # those that are not negligible
    chances: list[list[float]]  # of each point of each profile

    @cached_property
    def importance(self) -> dict[Reports, float]:
        """The total weight of the constraints on each profile that has any."""
        found: dict[int, float] = defaultdict(float)
        for constraint, weight in self.weights.items():
            for number, _ in self.system.sides(constraint):
                found[number] += weight
        return {self.system.profiles[number]: found[number] for number in sorted(found or [0])}

    @property
    def needed(self) -> list[Reports]:
        """The profiles that give the bound."""
        return list(self.importance)

    @cached_property
    def lotteries(self) -> list[list[tuple[Point, float]]]:
        pairs = map(zip, self.system.outcomes, self.chances)
        return [[(point, chance) for point, chance in lottery if chance > NEGLIGIBLE] for lottery in pairs]

    def gain(self, truth: int, agent: int, told: int) -> float:
        """What an agent gains by a lie under these lotteries. It can be positive only if the system lacks that lie."""
        costs = self.system.costs[truth]
        return _expectation(costs, agent, self.lotteries[truth]) - _expectation(costs, agent, self.lotteries[told])


def solve(system: System, until: float = math.inf) -> Solution | None:
    """The best lotteries. None if the time is up, or if HiGHS fails."""
    optima = _optima(system)
    solution = _solve(system, optima, until)
    if solution is not None:
        return solution
    # Perhaps no ratio will do. Then some constraints that the ratio does not loosen contradict each other.
    rigid = [constraint for constraint in system.constraints if not optima[constraint]]
    solution = _solve(system, dict.fromkeys(rigid, 1.0), until) if rigid else None
    if solution is None or solution.level < 1_000 * NEGLIGIBLE:
        return None
    return Solution(system, math.inf, math.inf, solution.weights, solution.chances)


def solve_plainly(system: System, until: float) -> Solution | None:
    """Lotteries that are most likely the best too, and that stay away from bad outcomes where they have the choice."""
    prices = []
    for costs, points in zip(system.costs, system.outcomes):
        excess = [costs.floats[point][costs.objective] - float(costs.optimum) * costs.setting.sense for point in points]
        prices += [_TIE_BREAK * (x / (max(excess) or 1)) ** 2 for x in excess]
    return _solve(system, _optima(system), until, prices)


def _optima(system: System) -> dict[Constraint, float]:
    """By how much a higher level loosens each constraint."""
    optima = {goal: float(system.costs[goal.profile].optimum) for goal in system.goals}
    return optima | dict.fromkeys(system.lies, 0.0)


def _solve(
    system: System, factors: dict[Constraint, float], until: float, prices: Sequence[float] = ()
) -> Solution | None:
    """The least level at which these constraints hold, if it loosens each of them by its factor."""
    setting = system.family.problem.setting
    program = _Program(1, list(map(len, system.outcomes)))
    for constraint, factor in factors.items():
        floats = system.costs[constraint.profile].floats
        column = constraint.column
        sides = system.sides(constraint)
        program.add(0, factor, [(k, [sign * floats[p][column] for p in system.outcomes[k]]) for k, sign in sides])
    answer = program.solve(-1e3, until, prices)
    if answer is None:
        return None
    variables, weights, sums = (vector.tolist() for vector in answer)
    blocks = list(pairwise(program.starts))
    bound = float(least_ratio(setting))
    if sums[0] < -0.5:  # It is -1, unless every optimum is 0.
        level = sum(min(sums[start:stop]) for start, stop in blocks) / -sums[0]
        ratio = level if setting.sense > 0 else math.inf if level > -NEGLIGIBLE else -1 / level
        bound = max(bound, ratio)
    weighted = {constraint: weight for constraint, weight in zip(factors, weights) if weight > NEGLIGIBLE}
    return Solution(system, bound, variables[0], weighted, [variables[start:stop] for start, stop in blocks])


def shortfalls(solution: Solution, newcomers: Sequence[Reports], until: float) -> tuple[list[float], int]:
    """For each new profile, how far the solution is from having a lottery there; and the number of constraints.

    Where that is positive the solution can be attacked: any lottery there has a worse ratio, or lets a lie gain.
    """
    system = solution.system
    family = system.family
    links = family.links(system.profiles)
    sizes = []
    rows: list[tuple[int, float, list[float], float]] = []  # (newcomer, factor, values, limit)
    for number, reports in enumerate(newcomers):
        costs = family.costs(reports)
        assert costs is not None
        linked = {agent: links.get(family.link_key(reports, agent), []) for agent in family.distinct_agents(reports)}
        liars = [pair for pairs in linked.values() for pair in pairs]
        points = outcomes_with(costs, [(system.costs[other], agent) for other, agent in liars])
        sizes.append(len(points))
        optimum = float(costs.optimum)
        for column in costs.goals:
            rows.append((number, optimum or 1.0, _column(costs, column, points), solution.level * optimum))
        for agent, pairs in linked.items():
            if pairs:
                best_lie = min(_expectation(costs, agent, solution.lotteries[other]) for other, _ in pairs)
                rows.append((number, 1.0, _column(costs, agent, points), best_lie))
        for other, agent in liars:
            truth = _expectation(system.costs[other], agent, solution.lotteries[other])
            rows.append((number, 1.0, [-cost for cost in _column(system.costs[other], agent, points)], -truth))
    program = _Program(len(newcomers), sizes)
    for number, factor, values, limit in rows:
        if math.isfinite(sum(values) + limit):
            program.add(number, factor, [(number, values)], limit)
    answer = program.solve(0.0, until)
    return [0.0] * len(newcomers) if answer is None else answer[0][: len(newcomers)].tolist(), len(rows)


def _column(costs: Costs, column: int, points: Sequence[Point]) -> list[float]:
    floats = costs.floats
    return [floats[point][column] for point in points]


def _expectation(costs: Costs, column: int, lottery: Sequence[tuple[Point, float]]) -> float:
    return sum([chance * costs.floats[point][column] for point, chance in lottery])

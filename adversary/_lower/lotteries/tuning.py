"""Keeps the pattern of a set of profiles, and moves its locations, attributes, alphas and parameters."""

import math
from collections.abc import Sequence

from gmpy2 import mpq

from adversary._domains.profile import group_sizes
from adversary._domains.spaces.domain import Encoded
from adversary._lower.families import NEAR_THE_CAP
from adversary._lower.lotteries.family import LOCATION, Family, Shared
from adversary._lower.lotteries.program import Solution
from adversary._lower.lotteries.simplifying import simplify
from adversary._lower.lotteries.task import LotteryTask, better
from adversary._lower.shares import as_share, off_the_cap
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._search.optimizers.optimizer import Optimizer

_TOLERANCES = [mpq(1, d) for d in (8, 20, 50, 200, 1000)]
_STEPS = [mpq(sign, d) for d in (4, 12, 36) for sign in (-1, 1)]
_FEW_PROFILES = 12  # If locations are public, so few are tuned together with those that have no weight.
_MOST_PROFILES = 25  # With more, growing the set is a better use of the time.
_NEAR = 1 - NEAR_THE_CAP


class Pattern:
    """The needed profiles of a solution, with their numbers as a point in the unit cube.

    The point lists the coordinates of each distinct value, then each α and each parameter as a share of its range.
    """

    def __init__(self, task: LotteryTask, solution: Solution) -> None:
        self._task = task
        self._family = family = solution.system.family
        is_small = LOCATION not in family.hidden and len(solution.system.profiles) <= _FEW_PROFILES
        self._profiles = solution.system.profiles if is_small else solution.needed
        self._values = sorted({pair for reports in self._profiles for report in reports for pair in enumerate(report)})
        coordinates = [x for _, (_, xs) in self._values for x in xs]
        _, alphas, parameters = family.shared
        sizes_of_each_group = zip(*(group_sizes(family.profile(reports)) for reports in solution.needed))
        self._ranges = [task.problem.alpha_range(min(sizes), max(sizes)) for sizes in sizes_of_each_group]
        self._ranges += [task.problem.parameter_ranges[name] for name, _ in parameters]
        numbers = [*alphas, *(x for _, x in parameters)]
        shares = [(x - low) / (high - low) if low < high else ZERO for x, (low, high) in zip(numbers, self._ranges)]
        self.point = coordinates + shares
        self.alphas = range(len(coordinates), len(coordinates) + len(alphas))  # their indices
        self.movable = [*range(len(coordinates))]
        self.movable += [len(coordinates) + k for k, (low, high) in enumerate(self._ranges) if low < high]

    def solution_at(self, point: Sequence[Rational]) -> Solution | None:
        """The solution with the numbers of this point, on those profiles that are still usable."""
        numbers = iter(point)
        moved: dict[tuple[int, Encoded], Encoded] = {}
        for field, (choices, xs) in self._values:
            moved[field, (choices, xs)] = self._family.canonical(field, (choices, tuple(next(numbers) for _ in xs)))
        shared = [low + share * (high - low) for (low, high), share in zip(self._ranges, numbers)]
        agents, alphas, parameters = self._family.shared
        named = tuple((name, x) for (name, _), x in zip(parameters, shared[len(alphas) :]))
        family = Family(self._task.problem, Shared(agents, tuple(shared[: len(alphas)]), named), self._family.anonymous)
        profiles = [
            family.in_order(tuple([moved[pair] for pair in enumerate(report)]) for report in reports)
            for reports in self._profiles
        ]
        return self._task.solve(family, self._task.usable(family, profiles))


def _is_tunable(solution: Solution) -> bool:
    return len(solution.needed) <= _MOST_PROFILES


def optimize(task: LotteryTask, solution: Solution, optimizer: Optimizer, allowance: int) -> Solution:
    """The solution after an optimizer has moved its numbers and they have been rounded, if that is better."""
    pattern = Pattern(task, solution)
    if not pattern.movable or not _is_tunable(solution):
        return solution
    stop_at = task.evaluations + allowance
    best_bound = solution.bound
    best_point = pattern.point

    def loss(floats: list[float]) -> float:
        nonlocal best_bound, best_point
        moved = {k: as_share(x) for k, x in zip(pattern.movable, floats)}
        point = off_the_cap(pattern.alphas, [moved.get(k, x) for k, x in enumerate(pattern.point)])
        found = pattern.solution_at(point)
        bound = 0.0 if found is None else found.bound
        if bound > best_bound:
            best_bound = bound
            best_point = point
        return -math.atan(bound)  # An optimizer cannot work with an infinite bound.

    start = [float(pattern.point[k]) for k in pattern.movable]
    optimizer.minimize(loss, start, task.rng, until=lambda: task.evaluations >= stop_at)
    if best_point is not pattern.point:
        for tolerance in (*_TOLERANCES, ZERO):
            rounded = off_the_cap(pattern.alphas, [snap(x, tolerance) for x in best_point])
            solution = better(solution, pattern.solution_at(rounded))
    return solution


def polish(task: LotteryTask, solution: Solution) -> Solution:
    """Moves one number at a time, to a round one or next to another, for as long as that is better."""
    if not _is_tunable(solution):
        return solution
    while True:
        solution = start = simplify(task, solution)
        pattern = Pattern(task, solution)
        point = list(pattern.point)
        for k in reversed(pattern.movable):
            for option in _options(pattern, point, k):
                rounder = better(solution, pattern.solution_at([*point[:k], option, *point[k + 1 :]]))
                if rounder is not solution:
                    solution = rounder
                    point[k] = option
        if solution is start:
            break
    if task.has_target and any(point[k] >= NEAR_THE_CAP for k in pattern.alphas):
        for digits in range(4, 8):  # The task keeps one of these only if it reaches the target, or gains enough.
            pattern.solution_at(off_the_cap(pattern.alphas, point, 1 - mpq(1, 10**digits)))
    return solution


def _options(pattern: Pattern, point: Sequence[Rational], k: int) -> list[Rational]:
    """Other values for one number. Many bounds are limits, in which a number comes up to another or to an end."""
    x = point[k]
    others = [] if k >= pattern.alphas.start else point[: pattern.alphas.start]
    below = max([ZERO, *(other for other in others if other < x)])
    above = min([ONE, *(other for other in others if other > x)])
    lowest = below + _NEAR if below in others else below
    highest = above - _NEAR if above in others or k in pattern.alphas else above
    steps = [snap(x + step, abs(step) / 2) for step in _STEPS if x + step > 0]
    options = {lowest, highest, *steps, *(snap(x, tolerance) for tolerance in _TOLERANCES)}
    return sorted(option for option in options if option != x and 0 <= option <= 1)

"""From the profiles that the search found to a certificate with as few constraints as we can make it."""

from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from adversary._errors import InputError
from adversary._lower.lotteries.certificate import Lotteries, Weights, bound_of, may_ignore_order, ratio_of
from adversary._lower.lotteries.constraints import System
from adversary._lower.lotteries.family import Family, Reports
from adversary._lower.lotteries.program import NEGLIGIBLE, Solution, solve, solve_plainly
from adversary._lower.lotteries.rounding import exact_lotteries, exact_weights
from adversary._lower.lotteries.task import Found
from adversary._lower.problem import BoundProblem
from adversary._numbers.types import ZERO
from adversary._runs.deadline import Deadline

_MOST_TO_SHRINK = 150  # constraints. With more, a program for each takes too long.


class Conclusion(NamedTuple):
    system: System  # with only the lies that have weight
    weights: Weights
    lotteries: Lotteries | None  # the best under all the lies between those profiles, if they came out exact


def conclude(problem: BoundProblem, found: Found, deadline: Deadline) -> Conclusion:
    """Past the deadline it solves no more programs than it must. All costs are traced and checked afresh."""
    family, profiles = found.in_family(problem, is_checked=True)
    solution = _solved(family, profiles)
    if family.anonymous and not may_ignore_order(solution.system):  # It only seemed so on the first profile.
        family = Family(problem, family.shared, anonymous=False, is_checked=True)
        solution = _solved(family, [other for reports in profiles for other in dict.fromkeys(permutations(reports))])
    while len(solution.needed) > problem.max_profiles:
        solution = _solved(family, sorted(solution.needed, key=solution.importance.__getitem__)[1:])
    if deadline.passed() and len(solution.system.profiles) <= problem.max_profiles:
        return _certified(solution, exact_weights(solution), exact_lotteries(solution))
    whole = _solved(family, _fewest_profiles(solution, deadline))
    lean = _fewest_lies(whole, deadline)
    # Shrinking goes by floats. If it has lost the last digits of the bound, the larger system is kept.
    weights = max(map(exact_weights, (lean, whole)), key=lambda option: bound_of(whole.system, option))
    return _certified(whole, weights, _best_lotteries(whole, deadline))


def _certified(whole: Solution, weights: Weights, lotteries: Lotteries | None) -> Conclusion:
    system = whole.system
    lies = [lie for lie in system.lies if lie in weights]
    return Conclusion(System(system.family, system.profiles, lies), weights, lotteries)


def _best_lotteries(whole: Solution, deadline: Deadline) -> Lotteries | None:
    """The plain ones, unless they are worse."""
    solutions = [solution for solution in (solve_plainly(whole.system, deadline.at), whole) if solution is not None]
    found = [lotteries for lotteries in map(exact_lotteries, solutions) if lotteries is not None]
    return min(found, key=lambda lotteries: ratio_of(whole.system, lotteries) or ZERO, default=None)


def _solved(family: Family, profiles: Sequence[Reports]) -> Solution:
    """If HiGHS fails on these profiles, a weaker bound from some of them is better than none."""
    usable = sorted(reports for reports in profiles if family.costs(reports) is not None)
    while usable:
        solution = solve(System(family, usable))
        if solution is not None:
            return solution
        usable = usable[: len(usable) * 3 // 4]
    raise InputError("HiGHS could not solve the linear program of the best profiles. Try another --seed.")


def _fewest_profiles(solution: Solution, deadline: Deadline) -> list[Reports]:
    """Leaves out one profile after another, the least important first, if the bound stays."""
    family = solution.system.family
    kept = solution.needed
    if len(solution.weights) <= _MOST_TO_SHRINK:
        for reports in sorted(kept, key=solution.importance.__getitem__):
            if reports in kept and len(kept) > 1 and not deadline.passed():
                smaller = solve(System(family, [other for other in kept if other != reports]))
                if smaller is not None and smaller.bound >= solution.bound - NEGLIGIBLE / 1_000:
                    kept = smaller.needed
    return kept


def _fewest_lies(whole: Solution, deadline: Deadline) -> Solution:
    """Likewise for the lies."""
    system = whole.system
    solution = whole
    if len(whole.weights) <= _MOST_TO_SHRINK:
        for lie in sorted(whole.weights, key=whole.weights.__getitem__):
            if lie.told is not None and lie in solution.weights and not deadline.passed():
                rest = [other for other in solution.weights if other.told is not None and other != lie]
                smaller = solve(System(system.family, system.profiles, rest))
                if smaller is not None and smaller.bound >= whole.bound - NEGLIGIBLE / 1_000:
                    solution = smaller
    return solution

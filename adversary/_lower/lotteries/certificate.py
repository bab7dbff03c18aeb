"""What weights on the constraints prove, and what given lotteries achieve. All in rationals, with no solver.

Add up the constraints, each times its weight. The left side is a sum, over the profiles, of the expectation of some
function under that profile's lottery. No expectation is below the function's least value, its floor. So the floors add
up to at most the ratio times the weighted optima.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from typing import TypeAlias

from adversary._lower.lotteries.constraints import Constraint, System
from adversary._lower.lotteries.family import Reports
from adversary._lower.lotteries.outcomes import Point
from adversary._models.setting import Setting
from adversary._numbers.types import INFINITY, ONE, ZERO, Rational, Score, total

Weights: TypeAlias = Mapping[Constraint, Rational]  # None is negative.
Lotteries: TypeAlias = Sequence[Mapping[Point, Rational]]  # for each profile, the chance of each point

MAX_AGENTS_REORDERED = 4  # With more, it takes too long to run a model on every order of a profile's agents.


def value(system: System, constraint: Constraint, point: Point) -> Rational:
    """The constraint's column at a point of one of its lotteries."""
    found = system.costs[constraint.profile].exact[point][constraint.column]
    assert found is not None
    return found


def weighted_sums(system: System, weights: Weights) -> list[list[Rational]]:
    """For each profile, the function whose expectation its lottery adds, at each of its points."""
    sums = [[ZERO] * len(points) for points in system.outcomes]
    for constraint, weight in weights.items():
        for number, sign in system.sides(constraint):
            for index, point in enumerate(system.outcomes[number]):
                sums[number][index] += sign * weight * value(system, constraint, point)
    return sums


def weighted_optima(system: System, weights: Weights) -> Rational:
    return sum((weights.get(goal, ZERO) * system.costs[goal.profile].optimum for goal in system.goals), ZERO)


def bound_of(system: System, weights: Weights) -> Score:
    """The ratio that these weights rule out beating."""
    setting = system.family.problem.setting
    floors = total(min(sums) for sums in weighted_sums(system, weights))
    optima = weighted_optima(system, weights)
    if not optima:
        return INFINITY if floors > 0 else least_ratio(setting)
    if setting.sense < 0 and floors >= 0:
        return INFINITY
    return max(floors / optima if setting.sense > 0 else optima / -floors, least_ratio(setting))


def least_ratio(setting: Setting) -> Rational:
    """The bound that needs no argument. Ex ante, a lottery may do better than every sure outcome."""
    return ZERO if setting.ex_ante else ONE


def ratio_of(system: System, lotteries: Lotteries) -> Score | None:
    """The worst ratio of these lotteries, which are on the system's points. None if a lie gains."""

    def expectation(constraint: Constraint, number: int) -> Rational:
        return sum((chance * value(system, constraint, point) for point, chance in lotteries[number].items()), ZERO)

    for lie in system.lies:
        if total(sign * expectation(lie, number) for number, sign in system.sides(lie)) > 0:
            return None
    setting = system.family.problem.setting
    reached = [(expectation(goal, goal.profile), system.costs[goal.profile].optimum) for goal in system.goals]
    return max(setting.ratio(signed * setting.sense, optimum) for signed, optimum in reached)


def is_known_anonymous(setting: Setting) -> bool:
    return setting.traits.anonymous and setting.objective.traits.anonymous


def may_ignore_order(system: System) -> bool:
    """Whether reordering the agents of these profiles only reorders their costs.

    If so, averaging a mechanism over the orders keeps it strategyproof, and makes it no worse.
    """
    if is_known_anonymous(system.family.problem.setting):
        return True
    if system.family.shared.agents > MAX_AGENTS_REORDERED:
        return False
    met = [set(points) for points in system.outcomes]  # by each profile's costs
    for truth, _, told in system.lies:
        assert told is not None
        met[truth].update(system.outcomes[told])
    return all(_is_alike(system, number, other, met[number]) for number, other in _reorderings(system.profiles))


def _reorderings(profiles: Sequence[Reports]) -> Iterator[tuple[int, Reports]]:
    for number, reports in enumerate(profiles):
        for other in dict.fromkeys(permutations(reports)):
            yield number, other


def _is_alike(system: System, number: int, reordered: Reports, met: set[Point]) -> bool:
    """Whether the objective is as in the profile, and each agent's cost is that of the first agent with its report."""
    ours = system.costs[number]
    theirs = system.family.costs(reordered)
    if theirs is None:
        return False
    columns = [*map(system.profiles[number].index, reordered), ours.objective]
    points = met.union(*(costs.kinks(column) for costs in (ours, theirs) for column in range(len(columns))))
    return all(theirs.exact[p][k] == ours.exact[p][column] for p in points for k, column in enumerate(columns))

"""From a solution in floats to weights and lotteries in rationals.

A solution is a vertex, so the constraints that it meets with equality determine it. They are solved exactly.
"""

import math
from collections.abc import Sequence

from gmpy2 import mpq

from adversary._lower.lotteries.certificate import Lotteries, Weights, bound_of, ratio_of, value, weighted_sums
from adversary._lower.lotteries.program import NEGLIGIBLE, Solution
from adversary._numbers.elimination import Equation, corrected
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, ZERO, Rational

_MOST_UNKNOWNS = 500  # With more, elimination takes too long, and its fractions have hundreds of digits.
_TIGHT = 1e-8
_DIGITS = 10**12  # of a weight that is only rounded
_LONGEST_WEIGHT = 10**30


def exact_weights(solution: Solution) -> Weights:
    """Whole weights that give the solution's bound, or all but the last digits of it. Any weights are sound."""
    largest = max(solution.weights.values(), default=1.0)
    rounded = {constraint: mpq(round(x / largest * _DIGITS)) for constraint, x in solution.weights.items()}
    options = [_whole(option) for option in (_vertex_weights(solution), rounded) if option is not None]
    readable = [option for option in options if max(option.values(), default=ZERO) < _LONGEST_WEIGHT]
    return max(readable, key=lambda option: bound_of(solution.system, option))


def _whole(weights: Weights) -> Weights:
    """The positive weights, scaled to the least whole numbers."""
    positive = {constraint: weight for constraint, weight in weights.items() if weight > 0}
    unit = mpq(
        math.gcd(*(int(weight.numerator) for weight in positive.values())),
        math.lcm(*(int(weight.denominator) for weight in positive.values())),
    )
    return {constraint: weight / unit for constraint, weight in positive.items()}


def _vertex_weights(solution: Solution) -> Weights | None:
    """The weights with which each profile's sum is exactly the same at all the points where it is about least."""
    system = solution.system
    constraints = list(solution.weights)
    if len(constraints) > _MOST_UNKNOWNS:
        return None
    start = list(map(_simple, solution.weights.values()))
    sums = weighted_sums(system, dict(zip(constraints, start)))
    meeting: list[list[tuple[int, int]]] = [[] for _ in sums]  # for each profile: (an unknown, its sign)
    for unknown, constraint in enumerate(constraints):
        for number, sign in system.sides(constraint):
            meeting[number].append((unknown, sign))
    tight = []
    for number, points in enumerate(system.outcomes):
        floor, lowest = min(zip(sums[number], points))
        for at_point, point in zip(sums[number], points):
            if at_point - floor < _TIGHT:
                slopes = {
                    k: sign * (value(system, constraints[k], point) - value(system, constraints[k], lowest))
                    for k, sign in meeting[number]
                }
                tight.append(Equation(slopes, ZERO))
    heaviest = {start.index(max(start))} if start else set()  # Without one that is held, they could all become 0.
    return dict(zip(constraints, corrected(start, tight, held=heaviest)))


def exact_lotteries(solution: Solution) -> Lotteries | None:
    """The best lotteries in rationals. None unless they are exactly strategyproof."""
    system = solution.system
    unknowns = [(number, point) for number, lottery in enumerate(solution.lotteries) for point, _ in lottery]
    if not math.isfinite(solution.bound) or len(unknowns) > _MOST_UNKNOWNS:
        return None
    level = len(unknowns)  # the last unknown
    start = [*(_simple(chance) for lottery in solution.lotteries for _, chance in lottery), _simple(solution.level)]
    blocks: list[list[int]] = [[] for _ in system.profiles]
    for unknown, (number, _) in enumerate(unknowns):
        blocks[number].append(unknown)
    equations = [Equation(dict.fromkeys(block, ONE), -ONE) for block in blocks]
    for constraint in system.constraints:
        sides = system.sides(constraint)
        slopes = {k: sign * value(system, constraint, unknowns[k][1]) for n, sign in sides for k in blocks[n]}
        if constraint.told is None:
            slopes[level] = -system.costs[constraint.profile].optimum
        if _product(slopes, start) > -_TIGHT:
            equations.append(Equation(slopes, ZERO))
    chances = corrected(start, equations)
    if min(chances[:level]) < 0:
        return None
    lotteries = [{unknowns[k][1]: chances[k] for k in block if chances[k]} for block in blocks]
    return None if ratio_of(system, lotteries) is None else lotteries


def _simple(x: float) -> Rational:
    return snap(mpq(x), mpq(NEGLIGIBLE / 1_000))


def _product(slopes: dict[int, Rational], point: Sequence[Rational]) -> Rational:
    return sum((slope * point[k] for k, slope in slopes.items()), ZERO)

"""Between the engine's weights and lotteries, and the records in which a result holds them."""

from collections.abc import Sequence
from fractions import Fraction

from adversary._domains.outcome import Place, map_place
from adversary._features.lower_bound.certificate import Certificate, Draw, Draws, SumAt, Term, WeightedLie
from adversary._lower.lotteries.certificate import Lotteries, Weights, ratio_of, weighted_sums
from adversary._lower.lotteries.constraints import Constraint, System
from adversary._lower.lotteries.outcomes import Point, is_finite_set, place_of
from adversary._numbers.rationals import rational, to_fraction
from adversary._numbers.types import ONE, ZERO, Score, is_finite

_ROUNDING = ONE / 10**8  # by how much the best lotteries may miss a bound whose weights were only rounded


def certificate_of(system: System, weights: Weights) -> Certificate:
    terms = []
    for number, sums in enumerate(weighted_sums(system, weights)):
        goals = [weights.get(Constraint(number, column), ZERO) for column in system.costs[number].goals]
        listed = [
            SumAt(place=_place(system, point), side=point.side, value=to_fraction(value))
            for point, value in zip(system.outcomes[number], sums)
        ]
        terms.append(Term(weights=tuple(map(to_fraction, goals)), sums=tuple(listed), floor=to_fraction(min(sums))))
    family = system.family
    return Certificate(
        anonymous=family.anonymous,
        finite=family.problem.at_agent or is_finite_set(family.problem.setting, family.shared.agents),
        lies=tuple(_weighted_lie(system, lie, to_fraction(weights[lie])) for lie in system.lies),
        terms=tuple(terms),
    )


def _weighted_lie(system: System, lie: Constraint, weight: Fraction) -> WeightedLie:
    truth, agent, told = lie
    assert told is not None
    family = system.family
    key = family.link_key(system.profiles[truth], agent)
    becomes = next(k for k in range(family.shared.agents) if family.link_key(system.profiles[told], k) == key)
    return WeightedLie(truth=truth, lie=told, agent=agent, becomes=becomes, weight=weight)


def optima_of(system: System) -> tuple[Fraction, ...]:
    return tuple(to_fraction(costs.optimum) for costs in system.costs)


def draws_of(system: System, lotteries: Lotteries) -> tuple[Draws, ...]:
    return tuple(
        tuple(Draw(place=_place(system, p), side=p.side, chance=to_fraction(chance)) for p, chance in lottery.items())
        for lottery in lotteries
    )


def are_best(whole: System, lotteries: Sequence[Draws], bound: Score) -> bool:
    """Whether no lie of the system gains under these lotteries, and their ratio is the bound, up to rounding."""
    ratio = _ratio(whole, lotteries)
    return ratio is not None and is_finite(ratio) and is_finite(bound) and ratio <= bound + _ROUNDING


def is_sharp(whole: System, lotteries: Sequence[Draws] | None, bound: Score) -> bool:
    """Whether the lotteries show that these profiles give no higher bound."""
    if not is_finite(bound):
        return True
    if lotteries is None or not whole.has_every_lie or any(draw.side for draws in lotteries for draw in draws):
        return False
    return _ratio(whole, lotteries) == bound


def _ratio(system: System, lotteries: Sequence[Draws]) -> Score | None:
    """Their worst ratio. None if they are no lotteries on the system's points, or if a lie gains."""
    if len(lotteries) != len(system.profiles):
        return None
    read = []
    for points, draws in zip(system.outcomes, lotteries):
        named = {(_place(system, point), point.side): point for point in points}
        chances = {named[d.place, d.side]: rational(d.chance) for d in draws if (d.place, d.side) in named}
        if len(chances) != len(draws) or sum(chances.values()) != 1 or min(chances.values()) <= 0:
            return None
        read.append(chances)
    return ratio_of(system, read)


def _place(system: System, point: Point) -> Place[Fraction]:
    return map_place(place_of(system.costs[0].domain, point), to_fraction)

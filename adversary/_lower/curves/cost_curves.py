"""The agents' costs and the objective on one profile, as piecewise linear curves in the facility's location."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._lower.curves.between_agents import linear_curves
from adversary._lower.curves.curved_pieces import chords, excess_over
from adversary._lower.curves.formulas import PiecewiseFormula, checked_formulas, feasible_region, formulas, no_formula
from adversary._lower.regions import (
    WHOLE,
    PiecewiseLinear,
    Region,
    below,
    contains,
    highest,
    intersection,
    negated,
    points,
)
from adversary._models.setting import Setting
from adversary._numbers.types import INFINITY, ONE, ZERO, Rational, Score, is_finite


@dataclass
class CostCurves:
    """The curves of one profile. Utilities are negated, in the objective too, so that less is always better."""

    costs: list[PiecewiseLinear]  # of each agent
    objective: PiecewiseLinear  # on the outcomes that the model allows
    sense: int  # 1 for costs and -1 for utilities
    sites: Region  # where the facility may go
    parabolas: PiecewiseFormula | None = None  # the objective itself, if it is quadratic; `objective` has its chords
    is_approximate: bool = False  # whether chords are all there is, so that the filter only guesses
    formulas: Sequence[PiecewiseFormula] = ()  # of the costs and the objective, if they were traced

    @property
    def is_linear(self) -> bool:
        return not self.is_approximate and self.parabolas is None

    @cached_property
    def negated_costs(self) -> list[PiecewiseLinear]:
        return list(map(negated, self.costs))

    @cached_property
    def optimum(self) -> Rational:
        """The objective's best value, which is never negative.

        For a curved objective it is the best at the chords' ends, so it can only understate a ratio.
        """
        everywhere = [(self.objective[0][0], self.objective[-1][1])]
        lowest = -highest(negated(self.objective), everywhere)[0]
        best = lowest * self.sense
        least = best if self.sense > 0 else -highest(self.objective, everywhere)[0]
        if least < 0:
            raise InputError(f"The objective can be negative ({least}), so a ratio means nothing. Shift it up.")
        return best

    def ratio_at(self, y: Rational) -> Score:
        """The ratio with the facility at y, which is infinite if it may not go there."""
        if not contains(self.sites, y):
            return INFINITY
        value = highest(self.objective, points([y]))[0] * self.sense
        top, bottom = (value, self.optimum) if self.sense > 0 else (self.optimum, value)
        if bottom:
            return top / bottom
        return INFINITY if top else ONE

    def allowed(self, ratio: Score, among: Region | None = None) -> Region:
        """Of all sites, or `among` some, those where the ratio is below this one. Irrational ends round outwards."""
        sites = self.sites if among is None else among
        if ratio <= 1:
            return []
        if not self.optimum:  # 0/0 is 1, and positive/0 is infinite.
            level = (ZERO, 0)
        else:
            factor = objective_factor(ratio, self.sense)
            if factor is None:
                return sites
            level = (factor * self.optimum, -1)
        if self.parabolas is None:
            return below(self.objective, sites, level)
        value, side = level
        excess = [line for piece in self.parabolas for line in excess_over(piece, value)]
        return below(excess, sites, (ZERO, side))


def objective_factor(ratio: Score, sense: int) -> Rational | None:
    """The t such that a ratio is below `ratio` just if the objective is below t times the optimum.

    For utilities the objective is negated, and so t is too. None if any value of the objective will do.
    """
    if sense > 0:
        return ratio if is_finite(ratio) else None
    return -1 / ratio if is_finite(ratio) else ZERO


def needs_no_tracing(setting: Setting) -> bool:
    """Whether the curves follow from the costs at the agents' locations, so that they need no tracing."""
    traits = setting.traits
    is_linear_between_agents = traits.bends_only_at_agents and traits.continuous
    is_plain = setting.allowed.is_plain and traits.anonymous
    return is_linear_between_agents and is_plain and setting.objective.traits.aggregate is not None


def cost_curves(setting: Setting, profile: Profile[Rational], at_agent: bool) -> CostCurves:
    """A profile's curves, by the quickest way."""
    if not needs_no_tracing(setting):
        return traced_curves(setting, profile, at_agent, asks_the_code=False)
    costs, objective = linear_curves(setting, profile)
    return CostCurves(costs, objective, setting.sense, points(profile.locations) if at_agent else [WHOLE])


def traced_curves(setting: Setting, profile: Profile[Rational], at_agent: bool, asks_the_code: bool) -> CostCurves:
    """A profile's curves, whatever the model's traits say. With `asks_the_code`, its unchanged code confirms them."""
    feasible = feasible_region(setting, profile, asks_the_code)
    traced = (checked_formulas if asks_the_code else formulas)(setting, profile)
    where_allowed = [
        piece._replace(start=start, stop=stop)
        for piece in traced[-1]
        for start, stop in intersection([(piece.start, piece.stop)], feasible)
    ]
    try:
        *costs, objective = map(chords, [*traced[:-1], where_allowed])
    except ZeroDivisionError:
        raise no_formula("a value grows without bound", profile) from None
    *cost_degrees, objective_degree = (max(piece.degree for piece in formula) for formula in traced)
    parabolas = where_allowed if objective_degree == 2 else None
    is_approximate = max(cost_degrees) > 1 or objective_degree > 2
    sites = points(profile.locations) if at_agent else feasible
    return CostCurves(costs, objective, setting.sense, sites, parabolas, is_approximate, traced)

"""The agents' costs and the objective on one profile, as piecewise linear curves in the facility's location."""

from dataclasses import dataclass
from functools import cached_property

from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._lower.between_agents import linear_curves
from adversary._lower.curved_pieces import chords, excess_over
from adversary._lower.formulas import PiecewiseFormula, formulas, no_formula
from adversary._lower.regions import WHOLE, PiecewiseLinear, Region, below, highest, negated, points
from adversary._models.setting import Setting
from adversary._numbers.types import ZERO, Rational, Score, is_finite


@dataclass
class CostCurves:
    """The curves of one profile. Utilities are negated, in the objective too, so that less is always better."""

    costs: list[PiecewiseLinear]  # of each agent
    objective: PiecewiseLinear
    sense: int  # 1 for costs and -1 for utilities
    sites: Region  # where the facility may go
    parabolas: PiecewiseFormula | None = None  # the objective itself, if it is quadratic; `objective` has its chords
    is_approximate: bool = False  # whether chords are all there is, so that the filter only guesses

    @cached_property
    def negated_costs(self) -> list[PiecewiseLinear]:
        return list(map(negated, self.costs))

    @cached_property
    def optimum(self) -> Rational:
        """The objective's best value, which is never negative.

        For a curved objective it is the best at the chords' ends, so it can only understate a ratio.
        """
        lowest = -highest(negated(self.objective), [WHOLE])[0]
        best = lowest * self.sense
        least = best if self.sense > 0 else -highest(self.objective, [WHOLE])[0]
        if least < 0:
            raise InputError(f"The objective can be negative ({least}), so a ratio means nothing. Shift it up.")
        return best

    def allowed(self, ratio: Score) -> Region:
        """The sites where the ratio is below this one. Irrational ends are rounded outwards."""
        if ratio <= 1:
            return []
        if not self.optimum:  # 0/0 is 1, and positive/0 is infinite.
            level = (ZERO, 0)
        else:
            factor = objective_factor(ratio, self.sense)
            if factor is None:
                return self.sites
            level = (factor * self.optimum, -1)
        if self.parabolas is None:
            return below(self.objective, self.sites, level)
        value, side = level
        excess = [line for piece in self.parabolas for line in excess_over(piece, value)]
        return below(excess, self.sites, (ZERO, side))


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
    return is_linear_between_agents and traits.anonymous and setting.objective.traits.aggregate is not None


def cost_curves(
    setting: Setting, profile: Profile[Rational], at_agent: bool, traced: list[PiecewiseFormula] | None = None
) -> CostCurves:
    """A profile's curves. `traced` are its formulas, if the caller has them."""
    sites = points(profile.locations) if at_agent else [WHOLE]
    if traced is None:
        if needs_no_tracing(setting):
            costs, objective = linear_curves(setting, profile)
            return CostCurves(costs, objective, setting.sense, sites)
        traced = formulas(setting, profile)
    try:
        *costs, objective = map(chords, traced)
    except ZeroDivisionError:
        raise no_formula("a value grows without bound", profile) from None
    *cost_degrees, objective_degree = (max(piece.degree for piece in formula) for formula in traced)
    parabolas = traced[-1] if objective_degree == 2 else None
    is_approximate = max(cost_degrees) > 1 or objective_degree > 2
    return CostCurves(costs, objective, setting.sense, sites, parabolas, is_approximate)

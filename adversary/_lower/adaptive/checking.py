"""Decides an argument for every t at once, by running `following` on numbers that are affine in t."""

from collections import defaultdict
from collections.abc import Hashable
from functools import partial

from adversary._domains.profile import Profile, convert
from adversary._errors import InputError
from adversary._lower.adaptive.following import closes
from adversary._lower.adaptive.plans import Argument, Move, Plan
from adversary._lower.curves.affine import NotAffine, Sweep, as_line, on_this_run, sweep_of
from adversary._lower.curves.cost_curves import CostCurves, cost_curves, traced_curves
from adversary._lower.curves.formulas import trace
from adversary._lower.places import outcome_region
from adversary._lower.problem import BoundProblem
from adversary._lower.regions import Region, Segment, union, without
from adversary._numbers.traced import Traced, traced
from adversary._numbers.types import ZERO, Rational, Score
from adversary._usercode.errors import FunctionError


def is_permitted(problem: BoundProblem, argument: Argument) -> bool:
    """Whether an argument from elsewhere starts in the problem's scope, and changes only what is private."""
    root, plans = argument
    return problem.admits_foreign(root) and all(_is_a_lie(problem, root, move) for plan in plans for move in plan)


def _is_a_lie(problem: BoundProblem, root: Profile[Rational], move: Move) -> bool:
    if not move.agents or not all(0 <= agent < len(root.groups) for agent in move.agents):
        return False
    if move.location is not None and not problem.hides_location:
        return False
    if move.group is not None and not (problem.hides_group and 0 <= move.group < len(root.alphas)):
        return False
    if move.attribute is None:
        return True
    name, value = move.attribute
    try:
        return name in problem.hidden_attributes and problem.setting.model.attributes[name].parse(value) == value
    except InputError:
        return False


class Checker:
    """With `asks_the_code`, the unchanged model confirms every formula, as it must before a bound is reported."""

    def __init__(self, problem: BoundProblem, asks_the_code: bool) -> None:
        self.problem = problem
        outcomes = outcome_region(problem.setting)
        self._whole = outcomes[0][0], outcomes[-1][1]
        self.sweep = Sweep(self._whole)
        self._asks_the_code = asks_the_code
        self._known: dict[Hashable, list[tuple[Segment, CostCurves | None]]] = defaultdict(list)

    def open_outcomes(self, root: Profile[Rational], ratio: Score) -> Region:
        """The values of t that the plans have to rule out."""
        curves = self.curves(root)
        if curves is None:
            return [self._whole]  # No plan can start from here, so all stays open.
        return curves.allowed(ratio)

    def closed_by(self, root: Profile[Rational], plan: Plan, ratio: Score, outcomes: Region) -> Region:
        """Those of these values of t that the plan rules out."""
        run = partial(closes, self.curves, root, plan, ratio=ratio)
        return union(cell for part in outcomes for cell, is_closed in self.sweep.cells(part, run) if is_closed)

    def gaps(self, argument: Argument, ratio: Score) -> Region:
        """The values of t that no plan rules out. If there are none, the ratio is a lower bound."""
        left = self.open_outcomes(argument.root, ratio)
        for plan in argument.plans:
            left = without(left, self.closed_by(argument.root, plan, ratio, left))
        return left

    def curves(self, profile: Profile[Rational]) -> CostCurves | None:
        """The curves of a profile that may depend on t. None if it is not admitted, or they are not linear."""
        known = self._known[convert(profile, as_line)]
        if not any(map(sweep_of, profile.locations)):
            if not known:
                known.append((self._whole, self._plain_curves(profile)))
            return known[0][1]
        for cell, curves in known:
            if cell[0] <= (self.sweep.at, 0) <= cell[1]:
                self.sweep.narrow(cell)
                return curves
        with self.sweep.afresh():
            curves = self._affine_curves(profile)
            known.append((self.sweep.cell, curves))
        return curves

    def _plain_curves(self, profile: Profile[Rational]) -> CostCurves | None:
        problem = self.problem
        if not (problem.is_in_space(profile) and problem.admits(profile)):
            return None
        if self._asks_the_code:
            curves = traced_curves(problem.setting, profile, problem.at_agent, asks_the_code=True)
        else:
            curves = cost_curves(problem.setting, profile, problem.at_agent)
        return curves if curves.is_linear else None

    def _affine_curves(self, profile: Profile[Rational]) -> CostCurves | None:
        problem = self.problem
        try:
            if not (problem.is_in_space(profile) and problem.is_in_scope(profile) and self._is_valid(profile)):
                return None
            curves = traced_curves(problem.setting, profile, problem.at_agent, self._asks_the_code)
            if not curves.is_linear:
                return None
            _ = curves.optimum, curves.negated_costs  # They are kept, so their comparisons belong to this cell.
        except (NotAffine, InputError, FunctionError):  # The search met any fault that does not come from t.
            return None
        return curves

    def _is_valid(self, profile: Profile[Rational]) -> bool:
        setting = self.problem.setting
        if setting.model.valid is None:
            return True

        def answer(given: Profile[Traced], y: Traced) -> list[Traced]:
            return [traced(y.tape, int(setting.is_valid(given)))]

        [[piece]] = trace(answer, profile, [((ZERO, 0), (ZERO, 0))])
        return bool(piece.top) and setting.is_valid_without_floats(convert(profile, on_this_run))

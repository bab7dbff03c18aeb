"""One task of the adaptive search: it measures plans at single values of t, counts that work, and keeps the best."""

from collections.abc import Callable
from functools import lru_cache

from gmpy2 import mpq

from adversary._domains.profile import Profile
from adversary._lower.adaptive.checking import Checker
from adversary._lower.adaptive.following import closes
from adversary._lower.adaptive.plans import AdaptiveBound, Plan, last_profile
from adversary._lower.bisection import largest_ratio
from adversary._lower.curves.cost_curves import CostCurves, cost_curves, needs_no_tracing
from adversary._lower.problem import BoundProblem
from adversary._lower.ranking import beats
from adversary._models.shortcuts import SolvedSetting
from adversary._numbers.types import ONE, Rational, Score, is_finite
from adversary._runs.deadline import Deadline
from adversary._search.task_loop import TaskAccount

PRECISION = mpq(1, 2**16)  # how closely a ratio is measured, and so the least that counts as better


class AdaptiveTask(TaskAccount):
    """A profile's ratio at t costs one evaluation, and so do its curves, and a test of a plan against one ratio."""

    def __init__(
        self, problem: BoundProblem, leader: AdaptiveBound | None, allowance: int, target: Score, deadline: Deadline
    ) -> None:
        super().__init__(allowance, target, deadline)
        self.problem = problem
        self.leader = leader  # the best argument so far, of this task or of the rounds before
        self.checker = Checker(problem, asks_the_code=False)
        self.curves: Callable[[Profile[Rational]], CostCurves | None] = lru_cache(4_000)(self._curves)

    @property
    def bound(self) -> Score:
        return ONE if self.leader is None else self.leader.bound

    def would_lead(self, found: AdaptiveBound) -> bool:
        return found.bound > 1 and beats(found, self.leader, self.target)

    def ratio_at(self, profile: Profile[Rational], t: Rational) -> Score | None:
        """The ratio with the facility at t, infinite if it may not go there. None if the profile may not be used."""
        self.spend()
        setting = self.problem.setting
        if isinstance(setting, SolvedSetting) and needs_no_tracing(setting) and not self.problem.at_agent:  # quicker
            if not self._admits(profile):
                return None
            judged, _ = setting.exact_judgement(profile, ((ONE, t),), False)
            return setting.ratio(judged.value, judged.optimum)
        curves = self.curves(profile)
        return None if curves is None else curves.ratio_at(t)

    def forced(
        self, root: Profile[Rational], plan: Plan, t: Rational, floor: Score, ignored: Score | None = None
    ) -> Score | None:
        """The ratio that the plan forces on a mechanism whose outcome on the root is t.

        None unless it is above `floor`, and is not the ratio `ignored`.
        """
        if not is_finite(floor):
            return None
        # A facility that never moves tempts nobody to lie. So no more can be forced than its ratio at t.
        ceiling = self.ratio_at(last_profile(root, plan, t), t)
        if ceiling is None or ceiling <= floor or ceiling == ignored:
            return None

        def rules_out(ratio: Score) -> bool:
            self.spend()
            return closes(self.curves, root, plan, t, ratio)

        least = min(ceiling, floor + PRECISION)
        if not rules_out(least):
            return None
        if rules_out(ceiling):
            return ceiling
        ratio = largest_ratio(rules_out, least, PRECISION, [self.target, ignored or least])
        return None if ratio == ignored else ratio

    def _admits(self, profile: Profile[Rational]) -> bool:
        return self.problem.is_in_space(profile) and self.problem.admits(profile)

    def _curves(self, profile: Profile[Rational]) -> CostCurves | None:
        self.spend()
        if not self._admits(profile):
            return None
        curves = cost_curves(self.problem.setting, profile, self.problem.at_agent)
        return curves if curves.is_linear else None

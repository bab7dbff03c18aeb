"""Where the facility may be after each lie of a plan, given that it is at t on the first profile."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from adversary._domains.profile import Profile
from adversary._lower.adaptive.plans import Plan, one_by_one, profiles_along
from adversary._lower.curves.cost_curves import CostCurves
from adversary._lower.regions import Region, below, highest
from adversary._numbers.types import Rational, Score

CurvesOf: TypeAlias = Callable[[Profile[Rational]], CostCurves | None]  # None if the profile may not be used


def after_lie(before: CostCurves, after: CostCurves, agent: int, region: Region) -> Region:
    """The sites after an agent's change of report at which neither that change nor its reverse is sure to gain.

    Before the change, the facility is somewhere in `region`.
    """
    own = after.costs[agent]
    no_gain_by_going_back = below(own, after.sites, highest(own, region))
    former = before.negated_costs[agent]
    return below(former, no_gain_by_going_back, highest(former, region))


def lies_of(
    curves_of: CurvesOf, root: Profile[Rational], plan: Plan, t: Rational
) -> Iterator[tuple[CostCurves, CostCurves, int]]:
    """For each lie, the curves before it and after it, and its agent. It stops at a profile that may not be used."""
    singly = one_by_one(plan)
    before = curves_of(root)
    for move, profile in zip(singly, profiles_along(root, singly, t)):
        after = curves_of(profile)
        if before is None or after is None:
            return
        yield before, after, move.agents[0]
        before = after


def closes(curves_of: CurvesOf, root: Profile[Rational], plan: Plan, t: Rational, ratio: Score) -> bool:
    """Whether the plan shows that a mechanism with the outcome t on the root reaches the ratio on a later profile."""
    region: Region = [((t, 0), (t, 0))]
    for before, after, agent in lies_of(curves_of, root, plan, t):
        region = after.allowed(ratio, among=after_lie(before, after, agent, region))
        if not region:
            return True
    return False

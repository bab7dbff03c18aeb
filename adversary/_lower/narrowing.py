"""Interval propagation: each lie narrows where the facility may go. If no place is left, the ratio is out of reach.

It is sound but not complete, since it looks at one lie at a time.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from adversary._lower.cost_curves import CostCurves
from adversary._lower.problem import Link
from adversary._lower.regions import End, Region, below, highest
from adversary._numbers.types import Rational

_MAX_SWEEPS = 8  # Around a cycle of lies the regions may shrink for ever.


class Step(NamedTuple):
    """The region of `profile` is narrowed by that of `other`. The two differ in the report of `agent`."""

    profile: int
    other: int
    agent: int
    is_truth: bool  # whether `profile` is the true one, and `other` the lie; else it is the other way round


def take(step: Step, landscapes: Sequence[CostCurves], regions: Sequence[Region]) -> tuple[End, Region]:
    """The level and the region that are left, in the curve that the step bounds.

    The truth may cost no more than the lie does at its dearest, and the lie no less than the truth at its cheapest.
    """
    profile, other, agent, is_truth = step
    curve = landscapes[profile].costs[agent] if is_truth else landscapes[other].gains[agent]
    level = highest(curve, regions[other])
    return level, below(curve, regions[profile], level)


def narrow(
    landscapes: Sequence[CostCurves], links: Sequence[Link], regions: list[Region], changed: Iterable[int] | None = None
) -> tuple[int | None, list[Step]]:
    """Narrows `regions` in place. Returns the profile that has no place left, if any, and the steps taken."""
    steps: list[Step] = []
    if [] in regions:
        return regions.index([]), steps
    around: list[list[tuple[int, int]]] = [[] for _ in regions]
    for p, q, agent in links:
        around[p].append((q, agent))
        around[q].append((p, agent))
    queue = deque(reversed(range(len(regions))) if changed is None else changed)  # A chain is best read backwards.
    for _ in range(_MAX_SWEEPS * len(regions)):
        if not queue:
            break
        other = queue.popleft()
        for profile, agent in around[other]:
            for is_truth in (True, False):
                step = Step(profile, other, agent, is_truth)
                if (left := take(step, landscapes, regions)[1]) != regions[profile]:
                    regions[profile] = left
                    steps.append(step)
                    if not left:
                        return profile, steps
                    if profile not in queue:
                        queue.append(profile)
    return None, steps


def leading_to(profile: int, steps: Sequence[Step]) -> list[Step]:
    """The steps on which a profile's last region rests."""
    needed, kept = {profile}, []
    for step in reversed(steps):
        if step.profile in needed:
            needed.add(step.other)
            kept.append(step)
    return kept[::-1]


def start(landscapes: Sequence[CostCurves], ratio: Rational) -> list[Region]:
    return [landscape.allowed(ratio) for landscape in landscapes]

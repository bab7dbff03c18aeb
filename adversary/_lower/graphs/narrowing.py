"""The filter: each lie narrows where the facility may go. If a profile has no place left, the ratio is ruled out.

This is interval propagation. It is sound but not complete, since it looks at one lie at a time.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from adversary._lower.curves.cost_curves import CostCurves
from adversary._lower.problem import Link
from adversary._lower.regions import Endpoint, Region, below, highest
from adversary._numbers.types import Score

_MAX_SWEEPS = 8  # Around a cycle of lies the regions may shrink for ever.


class NarrowingStep(NamedTuple):
    """The region of `profile` is narrowed by that of `other`. The two differ in the report of `agent`."""

    profile: int
    other: int
    agent: int
    is_truth: bool  # whether `profile` is the true one, and `other` the lie; else it is the other way round


def allowed_regions(curves: Sequence[CostCurves], ratio: Score) -> list[Region]:
    """For each profile, where the facility may go if the mechanism is to stay below the ratio."""
    return [own.allowed(ratio) for own in curves]


def take_step(step: NarrowingStep, curves: Sequence[CostCurves], regions: Sequence[Region]) -> tuple[Endpoint, Region]:
    """The limit that a step puts on the agent's true cost, and the region that this leaves to its profile.

    On the true profile, the agent pays at most the most that it could pay after the lie. After the lie, it pays at
    least the least that it could pay on the true profile, and that limit is returned negated.
    """
    profile, other, agent, is_truth = step
    curve = curves[profile].costs[agent] if is_truth else curves[other].negated_costs[agent]
    limit = highest(curve, regions[other])
    return limit, below(curve, regions[profile], limit)


def narrow(
    curves: Sequence[CostCurves], links: Sequence[Link], regions: list[Region], changed: Iterable[int] | None = None
) -> tuple[int | None, list[NarrowingStep]]:
    """Narrows `regions` in place. Returns the profile that has no place left, if any, and the steps taken.

    It starts from the profiles in `changed`, or from all.
    """
    steps: list[NarrowingStep] = []
    if [] in regions:
        return regions.index([]), steps
    neighbours: list[list[tuple[int, int]]] = [[] for _ in regions]
    for first, second, agent in links:
        neighbours[first].append((second, agent))
        neighbours[second].append((first, agent))
    if changed is None:
        changed = reversed(range(len(regions)))  # A chain is best read backwards.
    queue = deque(changed)
    for _ in range(_MAX_SWEEPS * len(regions)):
        if not queue:
            break
        other = queue.popleft()
        for profile, agent in neighbours[other]:
            for is_truth in (True, False):
                step = NarrowingStep(profile, other, agent, is_truth)
                _, left = take_step(step, curves, regions)
                if left == regions[profile]:
                    continue
                regions[profile] = left
                steps.append(step)
                if not left:
                    return profile, steps
                if profile not in queue:
                    queue.append(profile)
    return None, steps


def leading_to(profile: int, steps: Sequence[NarrowingStep]) -> list[NarrowingStep]:
    """The steps on which a profile's last region rests."""
    needed = {profile}
    kept = []
    for step in reversed(steps):
        if step.profile in needed:
            needed.add(step.other)
            kept.append(step)
    return kept[::-1]

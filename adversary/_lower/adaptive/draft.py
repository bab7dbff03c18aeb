"""An argument while it is searched for. It is measured only at a few values of t, so its bound is a hope."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from adversary._domains.profile import Profile
from adversary._lower.adaptive.plans import AdaptiveBound, Argument, Plan
from adversary._lower.adaptive.task import PRECISION, AdaptiveTask
from adversary._lower.regions import Region, contains
from adversary._numbers.types import ONE, ZERO, Rational, Score, is_finite

_SHARES = (ONE / 64, ONE / 4, ONE / 2, ONE * 3 / 4, ONE * 63 / 64)  # where t is tried between two landmarks
_HANDOVER_WIDTH = ONE / 1_000
_NEAR_THE_BOUND = ONE * 51 / 50
_MOST_ADDED = 12  # values of t, besides the usual ones


class Sample(NamedTuple):
    """What the argument forces at one value of t."""

    ratio: Score
    at_root: Score  # the ratio on the root itself
    t: Rational
    plan: int | None  # the number of the plan that forces it; None if the root has that ratio itself


class Draft(NamedTuple):
    argument: Argument
    samples: tuple[Sample, ...]  # the weakest first
    added: tuple[Rational, ...]  # the values of t that were found weak, besides the usual ones

    @property
    def bound(self) -> Score:
        return self.samples[0].ratio

    def hope(self) -> AdaptiveBound:
        return AdaptiveBound(self.bound, self.argument)

    def ratios(self) -> list[Score]:
        """Of two drafts, the one with the greater list is the stronger: a tie at the weakest t goes to the next."""
        return [sample.ratio for sample in self.samples]


def measured(
    task: AdaptiveTask,
    argument: Argument,
    like: Draft | None = None,
    at_least: Score = ONE,
    more: Iterable[Rational] = (),
) -> Draft | None:
    """The argument as a draft. None if its root may not be used, or as soon as some t gives less than `at_least`.

    `like` is a similar draft, whose weak values of t and whose plans for them are tried first.
    """
    earlier = {} if like is None else {sample.t: sample.plan for sample in like.samples}
    added = (*(like.added if like else ()), *more)[-_MOST_ADDED:]
    curves = task.curves(argument.root)
    if curves is None:
        return None
    outcomes = {*_usual_outcomes(argument.root, curves.sites), *added}
    samples = []
    for t in dict.fromkeys([*(t for t in earlier if t in outcomes), *sorted(outcomes)]):
        if contains(curves.sites, t):
            sample = sample_at(task, argument, t, earlier.get(t), at_least)
            if sample.ratio < at_least:
                return None
            samples.append(sample)
    return Draft(argument, _weakest_first(samples), added) if samples else None


def sample_at(
    task: AdaptiveTask, argument: Argument, t: Rational, first: int | None = None, at_least: Score = ONE
) -> Sample:
    """The most that any plan forces at t. A ratio below `at_least` may be understated."""
    at_root = task.ratio_at(argument.root, t) or ZERO
    best = Sample(at_root, at_root, t, None)
    floor = _just_below(at_least)
    for number in sorted(range(len(argument.plans)), key=lambda number: number != first):
        forced = task.forced(argument.root, argument.plans[number], t, max(best.ratio, floor))
        if forced is not None:
            best = Sample(forced, at_root, t, number)
    return best


def _just_below(ratio: Score) -> Rational:
    return ratio - PRECISION if is_finite(ratio) else 1 / PRECISION


def with_plan(task: AdaptiveTask, draft: Draft, root: Profile[Rational], plan: Plan) -> Draft | None:
    """The draft with one more plan, and without those that are then best nowhere. `root` may have other alphas."""
    plans = (*draft.argument.plans, plan)
    if root != draft.argument.root:
        longer = measured(task, Argument(root, plans), draft, draft.bound)
        return longer and _without_idle_plans(longer)
    samples = []
    for sample in draft.samples:
        forced = task.forced(root, plan, sample.t, sample.ratio)
        samples.append(sample if forced is None else sample._replace(ratio=forced, plan=len(plans) - 1))
    return _without_idle_plans(Draft(Argument(root, plans), _weakest_first(samples), draft.added))


def _without_idle_plans(draft: Draft) -> Draft:
    root, plans = draft.argument
    used = sorted({sample.plan for sample in draft.samples if sample.plan is not None})
    samples = [
        sample._replace(plan=None if sample.plan is None else used.index(sample.plan)) for sample in draft.samples
    ]
    return Draft(Argument(root, tuple(plans[number] for number in used)), tuple(samples), draft.added)


def with_handovers(task: AdaptiveTask, draft: Draft) -> Draft:
    """The draft with values of t on both sides of each place where one plan takes over from another.

    An argument is often weakest there, and a plan that is not tried there would be tuned for less than its share.
    """
    neighbours = pairwise(sorted(draft.samples, key=lambda sample: sample.t))
    handovers = [pair for pair in neighbours if pair[0].plan != pair[1].plan]
    closer = [sample for left, right in handovers for sample in _closing_in(task, draft.argument, left, right)]
    near = draft.bound * _NEAR_THE_BOUND if is_finite(draft.bound) else draft.bound
    weak = [sample.t for sample in closer if sample.ratio < near and sample not in draft.samples]
    return (weak and measured(task, draft.argument, draft, more=weak)) or draft


def _closing_in(task: AdaptiveTask, argument: Argument, left: Sample, right: Sample) -> tuple[Sample, Sample]:
    """Two close samples between these, of which only the first has the left one's plan."""
    low, high = task.problem.span
    while right.t - left.t > (high - low) * _HANDOVER_WIDTH:
        middle = sample_at(task, argument, (left.t + right.t) / 2, left.plan)
        if middle.plan == left.plan:
            left = middle
        else:
            right = middle
    return left, right


def _usual_outcomes(root: Profile[Rational], sites: Region) -> Sequence[Rational]:
    """The ends of the sites and the agents' locations, and some places between those."""
    landmarks = sorted({*root.locations, *(x for segment in sites for x, _ in segment)})
    return [*landmarks, *(a + share * (b - a) for a, b in pairwise(landmarks) for share in _SHARES)]


def _weakest_first(samples: Iterable[Sample]) -> tuple[Sample, ...]:
    """Of equally weak ones, that comes first which a good mechanism would choose."""
    return tuple(sorted(samples, key=lambda sample: (sample.ratio, sample.at_root, sample.t)))

"""From a draft to an argument that is simple, and holds for every t."""

from collections.abc import Iterable
from contextlib import suppress

from adversary._lower.adaptive.cases import cases_of
from adversary._lower.adaptive.draft import Draft, measured
from adversary._lower.adaptive.numbers import ArgumentCoordinates
from adversary._lower.adaptive.plans import AdaptiveBound, Argument
from adversary._lower.adaptive.simpler import smaller
from adversary._lower.adaptive.task import PRECISION, AdaptiveTask
from adversary._lower.bisection import largest_ratio
from adversary._lower.ranking import LEAST_GAIN
from adversary._lower.regions import Region, simplest_in
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, Rational, Score, is_finite
from adversary._search.task_loop import BudgetExhausted

_FOR_ROUND_NUMBERS = ONE / 2_000  # how much of a bound may be given up


def simplified(task: AdaptiveTask, draft: Draft) -> Draft:
    """The draft made smaller and then rounder, while the allowance lasts. Long fractions go even at a small loss."""
    least = draft.bound if _is_short(draft.bound) else _less(draft.bound, _FOR_ROUND_NUMBERS, task.target)
    with suppress(BudgetExhausted):
        while other := _first_simpler(task, draft, smaller(task.problem, draft.argument), least):
            draft = other
        for part in ArgumentCoordinates(task.problem, draft.argument).parts():
            coordinates = ArgumentCoordinates(task.problem, draft.argument)
            if part and part[-1] < len(coordinates.point):  # Rounding may have made two of the root's numbers one.
                draft = _first_simpler(task, draft, coordinates.rounded(part), least) or draft
    return draft


def _first_simpler(task: AdaptiveTask, draft: Draft, options: Iterable[Argument], least: Score) -> Draft | None:
    complexity = draft.argument.complexity()
    simpler = (other for other in dict.fromkeys(options) if other.complexity() < complexity)
    return next(filter(None, (measured(task, other, draft, least) for other in simpler)), None)


def nearer_to_the_caps(task: AdaptiveTask, draft: Draft) -> Draft:
    """The draft with its alphas as near to their caps as it takes to reach the target, if that does reach it."""
    if not is_finite(task.target) or draft.bound >= task.target:
        return draft
    options = ArgumentCoordinates(task.problem, draft.argument).nearer_to_the_caps()
    return next(filter(None, (measured(task, other, draft, task.target) for other in options)), draft)


def certify(task: AdaptiveTask, draft: Draft, may_repair: bool) -> Draft | None:
    """Offers what the draft proves for every t. Returns it with its weak values of t instead, if it may be repaired."""
    checker = task.checker
    bound = _rounded_down(draft.bound, task.target)
    if gaps := checker.gaps(draft.argument, bound):
        weaker = measured(task, draft.argument, draft, more=_outcomes_in(gaps)) if may_repair else None
        if weaker is not None and weaker.bound < bound:
            return weaker
        if checker.gaps(draft.argument, max(task.bound, 1 + PRECISION)):
            return None
        bound = largest_ratio(lambda ratio: not checker.gaps(draft.argument, ratio), task.bound, PRECISION)
        bound = _rounded_down(bound, task.target)
    found = AdaptiveBound(bound, draft.argument)
    cases = cases_of(checker, found) if task.would_lead(found) else None
    if cases and 1 + sum(len(case.steps) for case in cases) <= task.problem.max_profiles:
        task.leader = found
    return None


def _outcomes_in(gaps: Region) -> list[Rational]:
    """A few values of t from each of the first gaps."""
    outcomes = []
    for gap in gaps[:3]:
        (low, _), (high, _) = gap
        inside = (snap(low + share * (high - low), (high - low) / 128) for share in (ONE / 32, ONE / 2, ONE * 31 / 32))
        outcomes += [simplest_in(gap), *inside]
    return outcomes


def _rounded_down(ratio: Score, target: Score) -> Score:
    """The ratio if it is a short fraction, and else the shortest one just below it."""
    least = _less(ratio, LEAST_GAIN / 4, target)
    if _is_short(ratio) or not (is_finite(ratio) and is_finite(least)):
        return ratio
    return simplest_in(((least, 0), (ratio, 0)))


def _is_short(ratio: Score) -> bool:
    return not is_finite(ratio) or ratio.denominator <= 1_000


def _less(ratio: Score, loss: Rational, target: Score) -> Score:
    """The ratio less the loss. One that meets the target keeps meeting it."""
    if not is_finite(ratio):
        return ratio
    return max(ratio - loss, target) if ratio >= target else ratio - loss

"""Ways to raise a draft's bound. A new plan is always sought for the t at which the draft is weakest."""

from collections.abc import Iterable, Sequence
from itertools import chain
from random import Random
from typing import NamedTuple

from adversary._domains.profile import Profile
from adversary._lower.adaptive.draft import Draft, measured, sample_at, with_handovers, with_plan
from adversary._lower.adaptive.numbers import ArgumentCoordinates
from adversary._lower.adaptive.plans import Argument, Plan
from adversary._lower.adaptive.proposals import extensions, mirrored, plain_proposals, random_proposal
from adversary._lower.adaptive.task import PRECISION, AdaptiveTask
from adversary._lower.problem import BoundProblem
from adversary._lower.ranking import LEAST_GAIN
from adversary._numbers.types import ONE, Rational, Score, is_finite

_WORTH_A_PLAN = ONE / 500  # A longer argument must force this much more at some t.
_WORTH_A_VARIANT = ONE * 21 / 20  # For a smaller factor, tuning the plan that it varies is the better way.
_DEEPEST_DIP = ONE * 2 / 3  # A detour may lower what is forced to this share, before its next move raises it.
_WORTH_NUDGING = ONE * 19 / 20
_DETOURS = 6
_NUDGES = 25  # that may fail in a row, for one plan at one t
_TUNING = 100  # the same for a whole draft
_MIRRORED_STEPS = 0.7  # how often a step of one plan is also made by its mirror image
_LONGEST_TUNING = 4_000  # evaluations


class Proposal(NamedTuple):
    ratio: Score  # what it forces at the t for which it was made
    argument: Argument  # with one plan


def with_plain_plans(task: AdaptiveTask, draft: Draft, random_tries: int, rng: Random, at_least: Score = ONE) -> Draft:
    """The draft with the obvious plans, and the best of a few random ones, for as long as those force `at_least`."""
    while is_finite(draft.bound):
        t = draft.samples[0].t
        plan = _weakest_plan(draft)
        plain = plain_proposals(task.problem, draft.argument, plan, t)
        drawn = (random_proposal(task.problem, draft.argument.root, plan, t, rng) for _ in range(random_tries))
        floor = max(draft.bound + _WORTH_A_PLAN, at_least)
        stronger = _adopted(task, draft, _records(task, chain(plain, drawn), t, floor))
        if stronger is None:
            break
        draft = stronger
    return draft


def with_deeper_plan(task: AdaptiveTask, draft: Draft, rng: Random) -> Draft | None:
    """The draft with its weakest plan extended by one move, or by two of which the first may do harm."""
    ratio, _, t, _ = draft.samples[0]
    if not is_finite(ratio):
        return None
    goal = ratio + _WORTH_A_PLAN
    first_moves = []
    for sort in extensions(task.problem, draft.argument.root, _weakest_plan(draft), t, rng):
        first_moves += _records(task, sort, t, max(ONE, ratio * _DEEPEST_DIP), ignored=ratio)[-1:]
    first_moves.sort(key=lambda proposal: proposal.ratio, reverse=True)
    for first in first_moves[:_DETOURS]:
        found = [first]
        if first.ratio <= goal:
            root, (plan,) = first.argument
            second_moves = chain.from_iterable(extensions(task.problem, root, plan, t, rng))
            found += _records(task, second_moves, t, first.ratio, ignored=ratio)
        if found[-1].ratio > ratio * _WORTH_NUDGING:
            found.append(_nudged(task, found[-1], t, goal, rng))
        if stronger := _adopted(task, draft, [proposal for proposal in found if proposal.ratio > goal]):
            return stronger
    return None


def tuned(task: AdaptiveTask, draft: Draft, rng: Random) -> Draft:
    """Climbs by small steps of the numbers that matter at the weakest t, and repeats a step that has helped."""
    draft = with_handovers(task, draft)
    coordinates = ArgumentCoordinates(task.problem, draft.argument)
    steps = None
    failures = 0
    stop_at = task.evaluations + _LONGEST_TUNING
    while failures < _TUNING and task.evaluations < stop_at and draft.bound < task.target:
        task.spend()
        failures += 1
        if steps is None:
            plan = draft.samples[0].plan
            steps = coordinates.random_step(rng, _movable(coordinates, plan, rng))
            is_mirrored = rng.random() < _MIRRORED_STEPS
        argument = coordinates.after(steps)
        if is_mirrored and plan is not None:
            argument = _symmetric(task.problem, argument, plan)
        nudged = _if_stronger(task, argument, draft) if argument != draft.argument else None
        if nudged is None:
            steps = None
            continue
        nudged = with_handovers(task, nudged)
        if nudged.bound < draft.bound:  # The step has opened a weak spot between the samples, which is now among them.
            draft = measured(task, draft.argument, nudged) or draft
            steps = None
            continue
        if is_finite(draft.bound) and nudged.bound > draft.bound + LEAST_GAIN:
            failures = 0
        draft = nudged
        coordinates = ArgumentCoordinates(task.problem, draft.argument)
        steps = [2 * step for step in steps]
    return draft


def _movable(coordinates: ArgumentCoordinates, weakest_plan: int | None, rng: Random) -> list[int]:
    """The indices of the numbers that one step may change."""
    own = [] if weakest_plan is None else list(coordinates.of_plans[weakest_plan])
    shared = [*coordinates.alphas, *coordinates.of_root]
    return rng.choice([own or shared, own + shared, own + shared, list(range(len(coordinates.point)))])


def _if_stronger(task: AdaptiveTask, argument: Argument, draft: Draft) -> Draft | None:
    """The argument as a draft, if it is stronger at the draft's weakest t, and nowhere below the draft's bound."""
    ratio, _, t, plan = draft.samples[0]
    if not is_finite(ratio) or sample_at(task, argument, t, plan, ratio + PRECISION).ratio < ratio + PRECISION:
        return None
    other = measured(task, argument, draft, ratio)
    return other if other is not None and other.ratios() > draft.ratios() else None


def _symmetric(problem: BoundProblem, argument: Argument, number: int) -> Argument:
    """The argument in which the mirror image of this plan takes the place of any other plan like that image."""
    root, plans = argument
    image = mirrored(problem, root, plans[number])
    twins = set(_alike(plans, image)) - {number}
    return Argument(root, tuple(image if k in twins else plan for k, plan in enumerate(plans)))


def _replacing(task: AdaptiveTask, draft: Draft, root: Profile[Rational], plan: Plan) -> Draft | None:
    """The draft with the plan in place of one that differs only in its numbers, if that is stronger."""
    plans = draft.argument.plans
    for k in _alike(plans, plan):
        if stronger := _if_stronger(task, Argument(root, (*plans[:k], plan, *plans[k + 1 :])), draft):
            return stronger
    return None


def _alike(plans: Sequence[Plan], plan: Plan) -> list[int]:
    """The numbers of the plans in which the same agents make the same sorts of moves as in this one."""

    def outline(moves: Plan) -> list[tuple[set[int], bool, object]]:
        return [(set(move.agents), move.location is None, move.attribute) for move in moves]

    return [k for k, other in enumerate(plans) if outline(other) == outline(plan)]


def _weakest_plan(draft: Draft) -> Plan:
    number = draft.samples[0].plan
    return () if number is None else draft.argument.plans[number]


def _records(
    task: AdaptiveTask, arguments: Iterable[Argument], t: Rational, floor: Score, ignored: Score | None = None
) -> list[Proposal]:
    """Those that force more than the floor and than all before them.

    Most moves change nothing, or undo a detour. Those are known by the ratio `ignored`, and left out.
    """
    records = []
    for argument in arguments:
        if argument.size() <= task.problem.max_profiles:
            ratio = task.forced(argument.root, argument.plans[0], t, floor, ignored)
            if ratio is not None:
                records.append(Proposal(ratio, argument))
                floor = ratio
    return records


def _nudged(task: AdaptiveTask, proposal: Proposal, t: Rational, goal: Rational, rng: Random) -> Proposal:
    """The proposal after small steps of its alphas and of its moves' locations."""
    coordinates = ArgumentCoordinates(task.problem, proposal.argument)
    failures = 0
    while failures < _NUDGES and is_finite(proposal.ratio):
        failures += 1
        steps = coordinates.random_step(rng, [*coordinates.alphas, *coordinates.of_plans[0]])
        if any(steps) and (better := _records(task, [coordinates.after(steps)], t, proposal.ratio + _WORTH_A_PLAN / 2)):
            [proposal] = better
            coordinates = ArgumentCoordinates(task.problem, proposal.argument)
            if proposal.ratio > goal:  # Below it, the steps often just creep back to the plan without the detour.
                failures = 0
    return proposal


def _adopted(task: AdaptiveTask, draft: Draft, proposals: list[Proposal]) -> Draft | None:
    """The draft with the last of the proposals that strengthens it. Another α may do harm at another t."""
    for ratio, (root, (plan,)) in reversed(proposals):
        if stronger := _replacing(task, draft, root, plan):
            return stronger
        if _alike(draft.argument.plans, plan) and is_finite(draft.bound) and ratio < draft.bound * _WORTH_A_VARIANT:
            continue
        longer = with_plan(task, draft, root, plan)
        if longer is not None and longer.ratios() > draft.ratios():
            return longer
    return None

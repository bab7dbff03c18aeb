"""Turns the engine's steps into those that a result spells out."""

from collections.abc import Sequence

from adversary._features.lower_bound.intervals import intervals_of
from adversary._features.lower_bound.result import Reasoning, Step
from adversary._lower.curves.cost_curves import CostCurves
from adversary._lower.graphs import narrowing
from adversary._lower.graphs.argument import replay_steps
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import Score


def reasoning(curves: Sequence[CostCurves], steps: Sequence[narrowing.NarrowingStep] | None, bound: Score) -> Reasoning:
    """`curves` are those of each profile."""
    allowed = None
    if not any(in_profile.is_approximate for in_profile in curves):
        allowed = tuple(intervals_of(in_profile.allowed(bound)) for in_profile in curves)
    return Reasoning(
        optima=tuple(to_fraction(in_profile.optimum) for in_profile in curves),
        allowed=allowed,
        steps=None if steps is None else _spell_out(steps, curves, bound),
    )


def _spell_out(
    steps: Sequence[narrowing.NarrowingStep], curves: Sequence[CostCurves], bound: Score
) -> tuple[Step, ...]:
    spelt_out = []
    for step, ((level, side), left) in zip(steps, replay_steps(steps, curves, bound)):
        if step.is_truth:
            truth, lie = step.profile, step.other
            cost = level
        else:
            truth, lie = step.other, step.profile
            cost = -level
        value = to_fraction(cost * curves[0].sense)
        spelt_out.append(Step(truth, lie, step.agent, step.profile, value, attained=not side, left=intervals_of(left)))
    return tuple(spelt_out)


def engine_step(step: Step) -> narrowing.NarrowingStep:
    """The step that a saved one spells out."""
    if step.narrows == step.truth:
        return narrowing.NarrowingStep(step.truth, step.lie, step.agent, is_truth=True)
    return narrowing.NarrowingStep(step.lie, step.truth, step.agent, is_truth=False)

"""A deterministic lower bound, as `export` takes it."""

from adversary._errors import InputError
from adversary._features.lower_bound.adaptive_steps import AdaptiveStep, by_case
from adversary._features.lower_bound.result import LowerBound, best_bound, shown_argument
from adversary._results.witness import ExportableWitness, ShownCase, ShowsDeterministicBound


def witness(result: LowerBound) -> ExportableWitness | None:
    """The argument that the text shows. None if there is no bound above 1."""
    if best_bound(result) <= 1:
        return None
    adaptive = shown_argument(result)
    if adaptive is None and result.steps is None:
        raise InputError("Only z3 finds the contradiction on these profiles, so a script cannot. Share the result.")
    narrowings = [(step.narrows, step.truth + step.lie - step.narrows, step.agent) for step in result.steps or ()]
    profiles = result.profiles if adaptive is None else (adaptive.profile,)
    shows = ShowsDeterministicBound(
        profiles=profiles,
        lies=tuple(narrowings) if adaptive is None else (),
        cases=() if adaptive is None else tuple(map(_case, by_case(adaptive))),
        private=result.question.private,
        at_agent=result.question.at_agent,
        bound=best_bound(result),
    )
    return ExportableWitness(profile=profiles[0], setting=result.question.setting, evidence="exact", shows=shows)


def _case(steps: list[AdaptiveStep]) -> ShownCase:
    case = steps[0].case
    return ShownCase(
        outcomes=(case.low, case.high),
        included=(case.low_included, case.high_included),
        agents=tuple(step.agent for step in steps),
        profiles=tuple(step.example for step in steps),
        locations=tuple(tuple((x.slope, x.constant) for x in step.locations) for step in steps),
    )

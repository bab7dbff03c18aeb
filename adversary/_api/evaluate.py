"""One mechanism on one profile, exactly."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from adversary import _cutoff
from adversary._api.result import Result, public_outcome
from adversary._api.subject import (
    MechanismLike,
    ModelLike,
    ObjectiveLike,
    ProfileLike,
    Subject,
    read_model_profile,
    read_subject,
)
from adversary._cutoff import OutOfTime
from adversary._domains.outcome import Place, map_place
from adversary._domains.profile import Profile, convert
from adversary._numbers.rationals import rational, to_fraction
from adversary._numbers.types import ONE, Rational


@dataclass(frozen=True, kw_only=True)
class Assessment(Result):
    """How a mechanism's outcome on a profile compares with the optimum."""

    ratio: Fraction | float | None  # None if the objective is negative, where only the gap has a meaning
    gap: Fraction
    evidence: str  # "exact", or "float" if a function had to run on floats
    evidence_reason: str | None
    outcome: Any  # a location, a tuple of them, or a Lottery
    value: Fraction
    costs: tuple[Fraction, ...]  # or utilities; expected ones under a lottery
    bearers: tuple[int, ...]  # the agents whose costs make up the value
    optimal_outcome: Any
    optimum: Fraction
    optimal_costs: tuple[Fraction, ...]
    optimal_bearers: tuple[int, ...]
    optimum_exact: bool  # If False, a better outcome may exist, and the ratio is "at least".


@dataclass(frozen=True, kw_only=True)
class Evaluation(Assessment):
    """What `evaluate` returns."""

    _kind = "evaluate"
    profile: Profile


def evaluate(
    mechanism: MechanismLike,
    profile: ProfileLike,
    *,
    objective: ObjectiveLike = "social",
    model: ModelLike = "congested",
    facilities: int = 1,
    lottery: str = "ex-post",
) -> Evaluation:
    """The outcome, each agent's cost, the optimum and the ratio on one profile."""
    subject = read_subject(mechanism, objective, model, facilities, lottery)
    exact = read_model_profile(profile, subject.setting)
    subject.mechanism.check_repeatable(exact, 8)
    return Evaluation(
        _record=subject.record(), _subject=subject, profile=convert(exact, to_fraction), **assess(subject, exact)
    )


def assess(subject: Subject, profile: Profile, comparison: Place = None) -> dict[str, Any]:
    """The fields of an Assessment, for a profile of rationals. A `comparison` takes the place of the optimum."""
    setting = subject.setting
    outcome, reason = subject.mechanism.replay(profile)
    if comparison is None:
        judgement, model_reason = setting.exact_judgement(profile, outcome, thorough=True)
    else:
        judgement, model_reason = setting.exact_comparison(profile, outcome, comparison)
    value, optimum, place, is_optimal = judgement
    place = map_place(place, rational)
    costs, optimal_costs = (setting.exact_values(profile, where)[0] for where in (outcome, ((ONE, place),)))
    reason = reason or model_reason
    return {
        "ratio": to_fraction(setting.ratio(value, optimum)) if min(value, optimum) >= 0 else None,
        "gap": to_fraction(setting.gap(value, optimum)),
        "evidence": "float" if reason else "exact",
        "evidence_reason": reason,
        "outcome": public_outcome(outcome),
        "value": to_fraction(value),
        "costs": tuple(map(to_fraction, costs)),
        "bearers": _bearers(setting.objective, profile, costs),
        "optimal_outcome": map_place(place, to_fraction),
        "optimum": to_fraction(optimum),
        "optimal_costs": tuple(map(to_fraction, optimal_costs)),
        "optimal_bearers": _bearers(setting.objective, profile, optimal_costs),
        "optimum_exact": is_optimal,
    }


def assess_in_time(subject: Subject, profile: Profile, comparison: Place) -> tuple[dict[str, Any], bool]:
    """The fields of an Assessment, and whether the cutoff left no time to look for a better outcome than this one."""
    try:
        return assess(subject, profile), False
    except OutOfTime:
        if comparison is None:
            raise
    with _cutoff.lifted():
        return assess(subject, profile, comparison), True


def _bearers(objective: str, profile: Profile, costs: list[Rational]) -> tuple[int, ...]:
    if objective in ("max-group-total", "max-group-average"):
        members: dict[int, list[Rational]] = {}
        for group, cost in zip(profile.groups, costs):
            members.setdefault(group, []).append(cost)
        loads = {j: sum(xs) / (len(xs) if objective.endswith("average") else 1) for j, xs in members.items()}
        costs = [loads[group] for group in profile.groups]
    elif objective not in ("max", "min"):
        return tuple(agent for agent, cost in enumerate(costs) if cost)
    extreme = min(costs) if objective == "min" else max(costs)
    return tuple(agent for agent, cost in enumerate(costs) if cost == extreme)

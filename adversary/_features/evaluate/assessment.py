"""Runs a mechanism on one profile, exactly, and compares its outcome with the optimum."""

from collections import defaultdict

from adversary import _cutoff
from adversary._domains.outcome import Place, map_place, public_outcome
from adversary._domains.profile import Profile
from adversary._features.evaluate.result import Assessment
from adversary._numbers.rationals import rational, to_fraction
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._questions.subject import Subject
from adversary._results.evidence import evidence_for


def assess(subject: Subject, profile: Profile[Rational], comparison: Place[Rational] | None = None) -> Assessment:
    """A `comparison` takes the place of the optimum, which is then not searched for."""
    setting = subject.setting
    outcome, mechanism_reason = subject.mechanism.replay(profile)
    if comparison is None:
        judgement, model_reason = setting.exact_judgement(profile, outcome, thorough=True)
    else:
        judgement, model_reason = setting.exact_comparison(profile, outcome, comparison)
    best_place = map_place(judgement.best_place, rational)
    costs, _ = setting.exact_values(profile, outcome)
    optimal_costs, _ = setting.exact_values(profile, ((ONE, best_place),))
    has_ratio = min(judgement.value, judgement.optimum) >= 0
    reason = mechanism_reason or model_reason
    return Assessment(
        ratio=to_fraction(setting.ratio(judgement.value, judgement.optimum)) if has_ratio else None,
        gap=to_fraction(setting.gap(judgement.value, judgement.optimum)),
        evidence=evidence_for(reason),
        evidence_reason=reason,
        outcome=public_outcome(outcome),
        value=to_fraction(judgement.value),
        costs=tuple(map(to_fraction, costs)),
        bearers=_bearers(setting.objective, profile, costs),
        optimal_outcome=map_place(best_place, to_fraction),
        optimum=to_fraction(judgement.optimum),
        optimal_costs=tuple(map(to_fraction, optimal_costs)),
        optimal_bearers=_bearers(setting.objective, profile, optimal_costs),
        optimum_exact=judgement.is_optimal,
    )


def assess_in_time(
    subject: Subject, profile: Profile[Rational], comparison: Place[Rational] | None
) -> tuple[Assessment, bool]:
    """The assessment, and whether the cutoff left no time to look for a better outcome than `comparison`."""
    try:
        return assess(subject, profile), False
    except _cutoff.OutOfTime:
        if comparison is None:
            raise
    with _cutoff.lifted():
        return assess(subject, profile, comparison), True


def _bearers(objective: str, profile: Profile[Rational], costs: list[Rational]) -> tuple[int, ...]:
    """The agents who are at the extreme that the objective takes; for any other objective, all who have a cost."""
    if objective in ("max-group-total", "max-group-average"):
        costs = _costs_of_their_groups(profile, costs, average=objective == "max-group-average")
    elif objective not in ("max", "min"):
        return tuple(agent for agent, cost in enumerate(costs) if cost)
    extreme = min(costs) if objective == "min" else max(costs)
    return tuple(agent for agent, cost in enumerate(costs) if cost == extreme)


def _costs_of_their_groups(profile: Profile[Rational], costs: list[Rational], average: bool) -> list[Rational]:
    members = defaultdict(list)
    for group, cost in zip(profile.groups, costs):
        members[group].append(cost)
    totals = {group: sum(own, ZERO) for group, own in members.items()}
    if average:
        totals = {group: total / len(members[group]) for group, total in totals.items()}
    return [totals[group] for group in profile.groups]

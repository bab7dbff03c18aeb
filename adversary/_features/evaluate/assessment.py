"""Runs a mechanism on one profile, exactly, and compares its outcome with the optimum."""

from fractions import Fraction
from typing import cast

from adversary import _cutoff
from adversary._domains.outcome import Place, map_place, public_outcome
from adversary._domains.profile import Profile
from adversary._features.evaluate.result import Assessment, BeatenOptimum
from adversary._models.judge import Judgement
from adversary._models.setting import Setting
from adversary._models.traits import ObjectiveTraits
from adversary._numbers.rationals import rational, to_fraction
from adversary._numbers.types import ONE, Rational, Score
from adversary._questions.subject import Subject
from adversary._results.evidence import evidence_for

_ROUNDING = 1e-12  # On floats, a smaller lead over the model's own optimum is none.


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
    reason = mechanism_reason or model_reason or setting.validity(profile)[1]
    beaten = None
    if setting.defers and comparison is None:
        beaten = _beaten_optimum(setting, profile, *setting.deferring(False).exact_judgement(profile, outcome, True))
    elif not setting.defers:
        beaten = _beaten_optimum(setting, profile, judgement, model_reason)
    return Assessment(
        ratio=to_fraction(setting.ratio(judgement.value, judgement.optimum)) if has_ratio else None,
        gap=to_fraction(setting.gap(judgement.value, judgement.optimum)),
        evidence=evidence_for(reason),
        evidence_reason=reason,
        outcome=public_outcome(outcome),
        value=to_fraction(judgement.value),
        costs=tuple(map(to_fraction, costs)),
        bearers=_bearers(setting.objective.traits, profile, costs),
        optimal_outcome=map_place(best_place, to_fraction),
        optimum=to_fraction(judgement.optimum),
        optimal_costs=tuple(map(to_fraction, optimal_costs)),
        optimal_bearers=_bearers(setting.objective.traits, profile, optimal_costs),
        optimum_exact=judgement.is_optimal and beaten is None,
        beaten_optimum=beaten,
    )


def _beaten_optimum(
    setting: Setting, profile: Profile[Rational], ours: Judgement[Rational], inexact: str | None
) -> BeatenOptimum | None:
    own = setting.exact_users_optimum(profile)
    if own is None or ours.optimum == own or setting.gap(own, ours.optimum) < (_ROUNDING if inexact else 0):
        return None
    outcome: Place[Fraction] = map_place(ours.best_place, to_fraction)
    return BeatenOptimum(own_value=to_fraction(own), outcome=outcome, value=to_fraction(ours.optimum))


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


def _bearers(objective: ObjectiveTraits, profile: Profile[Rational], costs: list[Score]) -> tuple[int, ...]:
    """The agents who are at the extreme that the objective takes; for any other objective, all who have a cost."""
    parts_of = objective.max_of or objective.min_of
    if parts_of is None:
        return tuple(agent for agent, cost in enumerate(costs) if cost)
    parts = parts_of(profile, cast(list[Rational], costs))  # Infinity adds and compares as any cost does.
    extreme = max(parts) if objective.max_of else min(parts)
    if objective.parts_are_groups:
        part_of_group = dict(zip(dict.fromkeys(profile.groups), parts))
        parts = [part_of_group[group] for group in profile.groups]
    return tuple(agent for agent, part in enumerate(parts) if part == extreme)

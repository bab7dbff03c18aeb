"""The first liar's true cost against their report. That needs the user's functions, so it is kept as data."""

import dataclasses
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from adversary._domains.alpha import overfilled_group
from adversary._domains.checks import exact_profile
from adversary._domains.profile import Profile, with_report
from adversary._domains.spaces.domain import NotAnElement
from adversary._features.misreport.dial import dial_of
from adversary._features.misreport.lie import case_of
from adversary._features.misreport.result import (
    AtEachLocation,
    AtTrueLocation,
    Misreport,
    ReportCost,
    ReportCosts,
    lie_to_show,
)
from adversary._numbers.rationals import rational, to_float, to_fraction
from adversary._numbers.types import Rational
from adversary._questions.subject import Subject
from adversary._render.curves import Curve, sample_curve, sample_points, value_or_none
from adversary._render.outcome_parts import OutcomeParts
from adversary._render.scenes.compose import needs_scene
from adversary._results.drawing import candidate_places, candidate_sites, try_drawing
from adversary._results.reloading import reload_subject
from adversary._results.result import subject_of

_MOST_GROUPS = 6  # that get a bar of their own
_MOST_VALUES = 100  # of a finite set, that are tried as reports


def with_curves(result: Misreport, folders: Sequence[Path]) -> Misreport:
    if not result.found:
        return result

    def load() -> Subject:
        return subject_of(result) or reload_subject(result.mechanism, result.question.setting, list(folders))

    return dataclasses.replace(result, drawing=try_drawing(ReportCosts, load, partial(report_costs, result)))


def report_costs(result: Misreport, subject: Subject) -> ReportCosts:
    """What each report would cost the first liar, while everyone else reports as in the lie."""
    rules = result.question.lies
    setting = subject.setting
    case = case_of(lie_to_show(result))
    liar = case.liars[0]

    def cost_of(reported: Profile[Rational]) -> float | None:
        if not rules.overfill and (overfilled_group(reported) is not None or not setting.exact_validity(reported)):
            return None
        outcome, _ = subject.mechanism.replay(reported)  # Exactly, since its ties are just where floats go wrong.
        costs, _ = setting.exact_values(case.truth, outcome, (liar,))
        return to_float(costs[0])

    def cost(group: int, x: Rational) -> float | None:
        return cost_of(with_report(case.after, liar, x, group))

    if needs_scene(result.question.setting):
        # Candidates that move with the reports belong to neither panel alone, and are left out.
        parts = OutcomeParts.of(result.question.setting)
        before, after = (candidate_sites(parts, candidate_places(setting, p)) for p in (case.before, case.after))
        return ReportCosts(along_dial=_along_dial(result, cost_of), candidates=after if before == after else None)

    true_location = case.truth.locations[liar]
    groups = [case.truth.groups[liar], case.after.groups[liar]]
    reports = []
    if rules.private == "group":
        groups += range(len(case.truth.alphas))
        for group in list(dict.fromkeys(groups))[:_MOST_GROUPS]:
            reports.append(ReportCost(group, AtTrueLocation(value_or_none(partial(cost, group), true_location))))
    else:
        kinks = [true_location, case.after.locations[liar], *dict.fromkeys(case.after.locations)]
        for group in dict.fromkeys(groups):
            reports.append(ReportCost(group, AtEachLocation(sample_curve(partial(cost, group), kinks))))
    return ReportCosts(reports=tuple(reports))


def _along_dial(result: Misreport, cost_of: Callable[[Profile[Rational]], float | None]) -> Curve:
    lie = lie_to_show(result)
    dial = dial_of(lie, result.question.setting)
    ruler = dial.ruler
    notable = [dial.false_value, *dial.true_values(), *ruler.values[:_MOST_VALUES]]
    if dial.field == "location" and not dial.part.path:
        notable += lie.after.locations[:_MOST_VALUES]
    values = {rational(ruler.share(value)): value for value in notable}

    def cost(share: Rational) -> float | None:
        try:
            reported = dial.turned_to(values[share] if share in values else ruler.number_at(to_fraction(share)))
        except NotAnElement:
            return None
        return cost_of(exact_profile(reported, overfill=True))

    return (sample_points if ruler.values else sample_curve)(cost, values)

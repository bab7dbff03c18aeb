"""The first liar's true cost against their report. That needs the user's functions, so it is kept as data."""

import dataclasses
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from adversary._domains.alpha import overfilled_group
from adversary._domains.profile import with_report
from adversary._features.misreport.lie import case_of
from adversary._features.misreport.result import (
    AtEachLocation,
    AtTrueLocation,
    Misreport,
    ReportCost,
    ReportCosts,
    lie_to_show,
)
from adversary._models.model import require_supported
from adversary._numbers.rationals import to_float
from adversary._numbers.types import Rational
from adversary._questions.subject import Subject
from adversary._render.curves import sample_curve, value_or_none
from adversary._results.drawing import try_drawing
from adversary._results.reloading import reload_subject
from adversary._results.result import subject_of

_MOST_GROUPS = 6  # that get a bar of their own


def with_curves(result: Misreport, folders: Sequence[Path]) -> Misreport:
    if not result.found:
        return result

    def load() -> Subject:
        return subject_of(result) or reload_subject(result.mechanism, result.question.setting, list(folders))

    return dataclasses.replace(result, drawing=try_drawing(ReportCosts, load, partial(report_costs, result)))


def report_costs(result: Misreport, subject: Subject) -> ReportCosts:
    """What each report would cost the first liar, while everyone else reports as in the lie."""
    require_supported(subject.setting.model, "A figure")
    rules = result.question.lies
    setting = subject.setting
    case = case_of(lie_to_show(result))
    liar = case.liars[0]

    def cost(group: int, x: Rational) -> float | None:
        reported = with_report(case.after, liar, x, group)
        if not rules.overfill and (overfilled_group(reported) is not None or not setting.exact_validity(reported)):
            return None
        outcome, _ = subject.mechanism.replay(reported)  # Exactly, since its ties are just where floats go wrong.
        costs, _ = setting.exact_values(case.truth, outcome, (liar,))
        return to_float(costs[0])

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

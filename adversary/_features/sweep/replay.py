"""A saved sweep: each point's own search, and that it was made where the point lies."""

import dataclasses

from adversary._features.sweep import axis
from adversary._features.sweep.result import Point, Sweep, SweepOptions, point_of
from adversary._numbers.rationals import rational
from adversary._results import captions
from adversary._results.audit import Audit

_COPIED_FROM_THE_SEARCH = ("mechanism", "ratio", "gap", "limit", "witness", "evidence")


def replay(saved: Sweep, audit: Audit) -> None:
    for index, point in enumerate(saved.points):
        with audit.at(f"points[{index}]"):
            expected = point_of(point.search, point.title, point.value)
            for name in _COPIED_FROM_THE_SEARCH:
                audit.same(name, getattr(point, name), getattr(expected, name))
            audit.require(point.value in saved.question.at, "value", "is not among those that were swept")
            with audit.at("search"):
                _check_place(point, saved.question, audit)
                audit.result(point.search)


def _check_place(point: Point, question: SweepOptions, audit: Audit) -> None:
    scope = axis.scope_at(question.over, rational(point.value), question.search.scope)
    audit.same_fields(point.search.question, dataclasses.replace(question.search, scope=scope))
    arguments = point.search.mechanism.arguments or {}
    keyword = axis.keyword_of(question.over)
    if keyword is not None and keyword in arguments:
        used = captions.argument_text(arguments[keyword])
        audit.require(used == str(point.value), "arguments", "do not hold the point's value")

"""A sweep: for each mechanism, a worst case at each value."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Self

from adversary._domains.profile import Profile
from adversary._features.evaluate.result import score_of
from adversary._features.search.result import SearchOptions, WorstCase
from adversary._features.sweep.chart import Chart, read_chart
from adversary._files.fields import INLINE, OPTIONAL
from adversary._numbers.types import Value
from adversary._questions.records import MechanismRecord
from adversary._render.chart_options import ChartOptions
from adversary._results.evidence import Evidence
from adversary._results.result import Result
from adversary._results.short import ShortRepr
from adversary._search.effort import EffortRecord


@dataclass(frozen=True, kw_only=True)
class SweepOptions:
    """What was asked."""

    search: SearchOptions = field(metadata=INLINE)
    over: str  # agents, groups, alpha or keyword:NAME
    at: tuple[Fraction, ...]


@dataclass(frozen=True, kw_only=True)
class Point(ShortRepr):
    """One mechanism at one value, with a witness of its own."""

    _in_repr = ("title", "value", "ratio", "limit", "witness", "evidence")
    mechanism: str
    title: str  # the name of its curve
    value: Fraction
    ratio: Value | None
    gap: Value
    limit: Value | None
    witness: Profile[Fraction]
    evidence: Evidence
    search: WorstCase


def supremum_at(point: Point) -> Value:
    """The point's ratio or gap, or the limit that its witness approaches."""
    if point.limit is not None:
        return point.limit
    return score_of(point, point.search.question.measure)


def point_of(search: WorstCase, title: str, value: Fraction) -> Point:
    return Point(
        mechanism=search.mechanism.name,
        title=title,
        value=value,
        ratio=search.ratio,
        gap=search.gap,
        limit=search.limit,
        witness=search.witness,
        evidence=search.evidence,
        search=search,
    )


@dataclass(frozen=True, kw_only=True)
class Sweep(Result):
    """What `sweep` returns. Each point is a lower bound on the worst case there."""

    kind = "sweep"
    _in_repr = ("points",)
    mechanisms: tuple[MechanismRecord, ...] = field(repr=False)
    question: SweepOptions = field(repr=False)
    effort: EffortRecord = field(repr=False, metadata=INLINE)
    points: tuple[Point, ...]  # by mechanism, and then by rising value
    evaluations: int
    drawing: Chart | None = field(default=None, repr=False, compare=False, metadata=OPTIONAL)

    def _count_mechanisms(self) -> int:
        return len(curves_of(self))

    def _own_titles(self) -> list[str]:
        return list(curves_of(self))

    def _with_titles(self, titles: Sequence[str]) -> Self:
        new_title = dict(zip(curves_of(self), titles))
        points = tuple(dataclasses.replace(point, title=new_title[point.title]) for point in self.points)
        return dataclasses.replace(self, points=points)

    def _with_chart(self, chart: ChartOptions, math: bool) -> Self:
        drawing = read_chart(chart, math, self.question.over, self.drawing or Chart()) if chart else self.drawing
        return dataclasses.replace(self, drawing=drawing)


def curves_of(result: Sweep) -> dict[str, list[Point]]:
    """The points, by the title of their mechanism."""
    curves: dict[str, list[Point]] = {}
    for point in result.points:
        curves.setdefault(point.title, []).append(point)
    return curves

"""The figure of a sweep: a curve for each mechanism."""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from adversary._errors import InputError
from adversary._features.sweep import axis
from adversary._features.sweep.chart import Chart, Limits, Reference
from adversary._features.sweep.heights import Heights, as_floats
from adversary._features.sweep.result import Point, Sweep, curves_of, supremum_at
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import format_exact, to_float, to_fraction
from adversary._numbers.surds import approximate
from adversary._numbers.types import Value
from adversary._render import mathematics, tex
from adversary._render.plots import labels, line, style, ticks
from adversary._render.plots.labels import LegendEntry
from adversary._render.plots.plot import Plot, chart_height
from adversary._render.plots.style import Look
from adversary._results import captions
from adversary._results.evidence import float_caption

_LIMIT = Look(marker="o", color=style.GREY, fillstyle="none", linestyle="")
_MANY_POINTS = 30
_MOST_STEPS = 100  # of a reference in n, beyond the values that were swept


def _draw(result: Sweep, ax: Axes) -> None:
    question = result.question
    chart = result.drawing or Chart()
    left, right = as_floats(chart.xlim)
    points = [point for point in result.points if left <= float(point.value) <= right]
    values = [value for value in question.at if left <= float(value) <= right]
    sizes = _sizes(values) if axis.variable_of(question.over) else []
    references = [_heights_of(reference, sizes) for reference in chart.references]
    data = [to_float(supremum_at(point)) for point in points]
    heights = Heights([*data, *(y for ys in references for y in ys if math.isfinite(y))], chart.ylim)

    entries = _draw_curves(ax, result, heights, points)
    for k, (reference, ys) in enumerate(zip(chart.references, references)):
        is_curve = bool(Expression(reference.at).variables)
        look = _reference_look(k)
        artist = ax.plot(sizes, list(map(heights, ys)), **look)[0] if is_curve else ax.axhline(heights(ys[0]), **look)
        entries.append((artist, _label(reference)))
    for k, reference in enumerate(chart.vlines, len(references)):
        artist = ax.axvline(to_float(_value(reference)), **_reference_look(k))
        entries.append((artist, _label(reference, f"{axis.symbol_of(question.over)} = ")))

    levels = [_value(reference) for reference in chart.references if not Expression(reference.at).variables]
    heights.apply(ax, _short([*levels, *_notable_heights(points)]))
    _label_values(ax, values, [*_given(chart.xlim), *_short([_value(reference) for reference in chart.vlines])])
    _limit_values(ax, chart.xlim)
    _name_all(ax, result, chart, [(artist, text) for artist, text in entries if text])


def _name_all(ax: Axes, result: Sweep, chart: Chart, entries: Sequence[LegendEntry]) -> None:
    search = result.question.search
    across = axis.in_words(result.question.over) if chart.xlabel is None else chart.xlabel
    up = f"worst {search.measure} found" if chart.ylabel is None else chart.ylabel
    title = f"Objective: {captions.objective(search.setting)}" if chart.title is None else chart.title
    caveat = float_caption(*(point.search for point in result.points))
    labels.name_axes(ax, across, up)
    labels.legend(ax, entries, title + caveat if title else caveat.removeprefix(", "))


def _draw_curves(ax: Axes, result: Sweep, heights: Heights, in_view: Sequence[Point]) -> list[LegendEntry]:
    curves = curves_of(result)
    marked = {(point.title, point.value) for point in in_view if heights.shows(to_float(supremum_at(point)))}
    spots = {(point.value, supremum_at(point)) for point in result.points}
    spread = 4 if len(spots) <= 0.8 * len(result.points) else 1.5  # of the markers' sizes
    entries: list[LegendEntry] = []
    for k, (title, points) in enumerate(curves.items()):
        # Later markers are smaller, so that curves which coincide all stay in sight.
        size = 4 + spread * (len(curves) - 1 - k) / max(len(curves) - 1, 1)
        if len(points) > _MANY_POINTS:
            size /= 2
        look = style.series(k, markersize=size, markeredgecolor="w", markeredgewidth=0.3, zorder=3 + k)
        _plot(ax, heights, points, look | Look(marker="", zorder=2))
        _draw_markers(ax, heights, [point for point in points if (title, point.value) in marked], look)
        entries.append((line.key(look), title))
    if any(point.limit is not None for point in in_view):
        entries.append((line.key(_LIMIT), "a limit, not attained"))
    return entries


def _draw_markers(ax: Axes, heights: Heights, points: Sequence[Point], look: Look) -> None:
    """A point that is only approached is hollow. One on the edge of the chart stays whole."""
    hollow = Look(markerfacecolor="w", markeredgecolor=look["color"], markeredgewidth=0.8)
    for is_limit, changes in ((False, Look()), (True, hollow)):
        if chosen := [point for point in points if (point.limit is not None) == is_limit]:
            artist = _plot(ax, heights, chosen, look | changes | Look(linestyle=""))
            artist.set(clip_on=False, in_layout=False)


def _plot(ax: Axes, heights: Heights, points: Sequence[Point], look: Look) -> Line2D:
    xs = [float(point.value) for point in points]
    return ax.plot(xs, [heights(to_float(supremum_at(point))) for point in points], **look)[0]


def _sizes(values: Sequence[Fraction]) -> list[int]:
    """Where a reference in n is evaluated: at the values that were swept, and between them if they are few."""
    swept = list(map(int, values))
    return list(range(swept[0], swept[-1] + 1)) if swept and swept[-1] - swept[0] <= _MOST_STEPS else swept


def _heights_of(reference: Reference, sizes: Sequence[int]) -> list[float]:
    """One number, or one for each size. It has a gap where it has no value, as 1/(n-1) has none at 1."""
    expression = Expression(reference.at)

    def at(size: int) -> float:
        try:
            height = to_float(approximate(expression.value(size, size)))
        except InputError:
            return math.nan
        return height if math.isfinite(height) else math.nan

    return list(map(at, sizes if expression.variables else [1]))


def _value(reference: Reference) -> Value:
    return to_fraction(approximate(Expression(reference.at).value()))


def _reference_look(index: int) -> Look:
    """Thin, black and without markers, so that it is not taken for a mechanism. It shows on a curve that it matches."""
    return Look(color=style.INK, linewidth=0.7, linestyle=style.series(index + 1)["linestyle"], zorder=2.5)


def _label(reference: Reference, start: str = "") -> str:
    if reference.label is not None:
        return reference.label
    return start + mathematics.formula(tex.expression(reference.at, stacked=False))


def _given(limits: Limits) -> list[Value]:
    return [end for end in limits if end is not None]


def _short(numbers: Sequence[Value]) -> list[Value]:
    return [x for x in numbers if len(format_exact(x)) <= 7]


def _notable_heights(points: Sequence[Point]) -> list[Value]:
    """Each curve's peak, the values that many points share, and the lowest of all."""
    heights = list(map(supremum_at, points))
    titles = dict.fromkeys(point.title for point in points)
    peaks = [max(y for y, point in zip(heights, points) if point.title == title) for title in titles]
    plateaus = [height for height, count in Counter(heights).most_common(3) if count > 2]
    return peaks + plateaus + sorted(heights)[:1]


def _label_values(ax: Axes, values: Sequence[Fraction], others: Sequence[Value]) -> None:
    """Names the values that were swept, or round ones if they are many. The `others` go first."""
    xs = list(map(float, values))
    is_geometric = len(xs) > 2 and xs[0] > 0 and xs[-1] >= 20 * xs[0] and xs[len(xs) // 2] < xs[-1] / 4
    if is_geometric and all(x > 0 for x in others):
        ax.set_xscale("log")
    if is_geometric or len(xs) <= 12:
        simplest_first = sorted(values, key=lambda value: len(str(value)))
        ticks.label(ax.xaxis, ticks.exact([*others, *values[:1], *values[-1:], *simplest_first]))
        return
    marks = ticks.round_numbers(xs[0], xs[-1], 6)
    if all(x.is_integer() for x in xs):
        marks = [(x, text) for x, text in marks if x.is_integer()]
    ticks.label(ax.xaxis, ticks.exact(others) + marks)


def _limit_values(ax: Axes, limits: Limits) -> None:
    """An open end stays as the data has it, unless the other end lies beyond the data."""
    left, right = ax.get_xlim()
    low, high = limits
    if low is not None:
        left = float(low)
        right = right if right > left else left + 1
    if high is not None:
        right = float(high)
        left = left if left < right else right - 1
    ax.set_xlim(left, right)


PLOT = Plot(_draw, chart_height)

"""The figure of a sweep: a curve for each mechanism."""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from adversary._features.sweep import axis
from adversary._features.sweep.result import Point, Sweep, curves_of, supremum_at
from adversary._numbers.rationals import format_exact, to_float
from adversary._numbers.types import Value
from adversary._render.plots import labels, line, style, ticks
from adversary._render.plots.labels import LegendEntry
from adversary._render.plots.plot import Plot, chart_height
from adversary._render.plots.scale import Scale
from adversary._render.plots.style import Look
from adversary._results import captions
from adversary._results.evidence import float_caption

_LIMIT = Look(marker="o", color=style.GREY, fillstyle="none", linestyle="")
_MANY_POINTS = 30


def _draw(result: Sweep, ax: Axes) -> None:
    question = result.question
    measure = question.search.measure
    curves = curves_of(result)
    perfect = 1 if measure == "ratio" else 0
    scale = Scale([perfect, *(to_float(supremum_at(point)) for point in result.points)])
    entries: list[LegendEntry] = []
    for k, (title, points) in enumerate(curves.items()):
        # Later markers are smaller, so that curves which coincide all stay in sight.
        size = 4.5 + 3.5 * (len(curves) - 1 - k) / max(len(curves) - 1, 1)
        if len(points) > _MANY_POINTS:
            size /= 2
        look = style.series(k, markersize=size, markeredgecolor="w", markeredgewidth=0.3, zorder=3 + k)
        entries.append((_draw_curve(ax, scale, points, look), title))
    if any(point.limit is not None for point in result.points):
        entries.append((line.key(_LIMIT), "a limit"))
    scale.as_y(ax, _notable_heights(result))
    _label_values(ax, question.at)
    labels.name_axes(ax, axis.in_words(question.over), f"worst {measure} found")
    caveat = float_caption(*(point.search for point in result.points))
    labels.legend(ax, entries, f"Objective: {captions.objective(question.search.setting)}{caveat}")


def _draw_curve(ax: Axes, scale: Scale, points: list[Point], look: Look) -> Line2D:
    """A point that is only approached gets a hollow marker."""
    xs = [float(point.value) for point in points]
    ys = [scale(to_float(supremum_at(point))) for point in points]
    [curve] = ax.plot(xs, ys, **look)
    hollow = look | Look(markerfacecolor="w", markeredgecolor=look["color"], markeredgewidth=0.8, linestyle="")
    ax.plot(xs, [math.nan if point.limit is None else y for y, point in zip(ys, points)], **hollow)
    return curve


def _notable_heights(result: Sweep) -> list[Value]:
    """Each curve's peak, and the values that many points share, where they are short fractions."""
    peaks = [max(supremum_at(point) for point in points) for points in curves_of(result).values()]
    counts = Counter(supremum_at(point) for point in result.points)
    plateaus = [height for height, count in counts.most_common(3) if count > 2]
    return [height for height in peaks + plateaus if len(format_exact(height)) <= 7]


def _label_values(ax: Axes, values: Sequence[Fraction]) -> None:
    xs = list(map(float, values))
    is_geometric = len(xs) > 2 and xs[0] > 0 and xs[-1] >= 20 * xs[0] and xs[len(xs) // 2] < xs[-1] / 4
    if is_geometric:
        ax.set_xscale("log")
    if is_geometric or len(xs) <= 12:
        simplest_first = sorted(values, key=lambda value: len(str(value)))
        ticks.label(ax.xaxis, ticks.exact([values[0], values[-1], *simplest_first]))
        return
    marks = ticks.round_numbers(xs[0], xs[-1], 6)
    if all(x.is_integer() for x in xs):
        marks = [(x, text) for x, text in marks if x.is_integer()]
    ticks.label(ax.xaxis, marks)


PLOT = Plot(_draw, chart_height)

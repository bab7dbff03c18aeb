"""The figure of a report: for each mechanism, the ratio reached between the published lower and upper bounds.

A report with the paper's whole table is drawn as that table.
"""

from fractions import Fraction
from itertools import accumulate

from matplotlib.axes import Axes

from adversary._features.search.result import supremum
from adversary._numbers.rationals import to_float
from adversary._paper.report.result import BoundRow, DrawnBound, Report
from adversary._paper.report.tables import setting_of
from adversary._paper.table import plot as table_plot
from adversary._render import figure_text
from adversary._render.plots import labels, line, style, ticks
from adversary._render.plots.labels import LegendEntry
from adversary._render.plots.plot import Plot
from adversary._render.plots.scale import Scale
from adversary._render.plots.style import Look

_REACHED = Look(marker="o", markersize=5, color=style.BLUE, linestyle="", zorder=5)
_APPROACHED = _REACHED | Look(markerfacecolor="w")
_PROVED = Look(marker="s", markersize=4.2)  # in place of the circle of either
_UPPER = Look(marker="|", markersize=9, markeredgewidth=1.5, color=style.INK, linestyle="", zorder=4)
_LOWER = Look(marker="D", markersize=6, color=style.RED, markerfacecolor="w", linestyle="", zorder=3)
_NAMES_SHARE = 0.42  # of the width, at most
_AXES_SHARE = 0.775  # of the page's width, which an Axes has until it is laid out


def _names(result: Report, width: float) -> list[str]:
    names = []
    for row in result.rows:
        name = f"{row.title}, {row.objective}"
        if result.question.table != "paper":
            name += f" ({setting_of(row.search.question)})"
        names.append(labels.wrapped(name, _NAMES_SHARE * width))
    return names


def _row_heights(names: list[str]) -> list[float]:
    """In points."""
    return [max(22, 11 * (name.count("\n") + 1) + 4) for name in names]


def _height(result: Report, width: float) -> float:
    if result.whole_table is not None:
        return table_plot.PLOT.height(result.whole_table, width)
    return (sum(_row_heights(_names(result, 72 * width))) + 4) / 72


def _draw(result: Report, ax: Axes) -> None:
    if result.whole_table is None:
        _draw_rows(result, ax)
    else:
        table_plot.PLOT.draw(result.whole_table, ax)


def _draw_rows(result: Report, ax: Axes) -> None:
    lower_bounds = result.drawing.lower_bounds if result.drawing else (None,) * len(result.rows)
    values = [to_float(supremum(row.search)) for row in result.rows]
    values += [row.to_bound.value for row in result.rows]
    values += [bound.value for bound in lower_bounds if bound]
    scale = Scale([1, *values], gap=0.36)
    names = _names(result, labels.size_of(ax)[0] / _AXES_SHARE)
    heights = _row_heights(names)
    middles = [bottom - height / 2 for bottom, height in zip(accumulate(heights), heights)]
    for y, row, lower_bound in zip(middles, result.rows, lower_bounds):
        _draw_row(ax, scale, y, row, lower_bound)

    ax.set_ylim(sum(heights), -4)
    ax.set_yticks(middles, names, linespacing=style.LEADING)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.set_xlabel("approximation ratio")
    labels.lay_out(ax)
    margin = 32 * scale.top / max(labels.size_of(ax)[0] - 44, 30)  # room for a label beside the outermost marker
    left_margin = margin if any(lower_bounds) else 0.3 * margin
    ax.set_xlim(-left_margin, max(scale.top + 0.2 * margin, 1 + 0.5 * margin))
    ticks.label(ax.xaxis, scale.ticks())
    scale.mark_break(ax, upright=False)

    entries: list[LegendEntry] = [
        (line.key(_REACHED), "reached by search"),
        (line.key(_UPPER), "published upper bound"),
    ]
    if any(lower_bounds):
        entries.append((line.key(_LOWER), "published lower bound"))
    if any(row.search.limit for row in result.rows):
        entries.append((line.key(_APPROACHED), "approached as a limit"))
    if any(row.is_settled for row in result.rows):
        entries.append((line.key(_REACHED | _PROVED), "proved worst for every n"))
    labels.legend(ax, entries)


def _draw_row(ax: Axes, scale: Scale, y: float, row: BoundRow, lower_bound: DrawnBound | None) -> None:
    reached = supremum(row.search)
    x = scale(to_float(reached))
    ends = [x]
    if lower_bound is not None:
        at = scale(lower_bound.value)
        ends.append(at)
        ax.plot([at], [y], clip_on=False, **_LOWER)
        if x - at > 1e-9:
            labels.beside(ax, _label(lower_bound), (at, y), (-6, -0.7), ha="right", va="center")
    upper_bound = DrawnBound(row.bound, row.to_bound.value)
    at = scale(upper_bound.value)
    ends.append(at)
    ax.plot([at], [y], clip_on=False, **_UPPER)
    if at - x > 1e-9:
        labels.beside(ax, _label(upper_bound), (at, y), (4, -0.7), ha="left", va="center")
    ax.plot([min(ends), max(ends)], [y, y], color=style.FAINT, linewidth=3, solid_capstyle="butt")
    look = _APPROACHED if row.search.limit else _REACHED
    ax.plot([x], [y], clip_on=False, **(look | _PROVED if row.is_settled else look))
    labels.beside(ax, figure_text.number(reached), (x, y), (0, 4), ha="center", va="bottom", color=style.BLUE)


def _label(bound: DrawnBound) -> str:
    """A plain fraction as it is. A bound with a root or with n in it goes by its value."""
    if bound.expression == "inf":
        return figure_text.number(bound.value)
    if bound.expression.replace("/", "", 1).isdigit():
        return figure_text.number(Fraction(bound.expression))
    rounded = f"{bound.value:.4g}"
    return rounded if float(rounded) == bound.value else f"≈{rounded}"


PLOT = Plot(_draw, _height)

"""The figure of the paper's table: for each cell, the range that the paper leaves open, and ours above it."""

from matplotlib.axes import Axes

from adversary._features.lower_bound.result import best_bound
from adversary._numbers.rationals import to_float
from adversary._paper.table import rows
from adversary._paper.table.contenders import value_of
from adversary._paper.table.result import Entry, PaperTable, TableEntry, upper_bound
from adversary._render.plots import labels, line, style
from adversary._render.plots.labels import LegendEntry
from adversary._render.plots.plot import Plot
from adversary._render.plots.style import Look

_PUBLISHED = Look(marker="|", markersize=5, markeredgewidth=1.2, color=style.GREY, linewidth=1.2)
_REFUTED = Look(marker="x", markersize=6, markeredgewidth=1.2, color=style.RED, linestyle="", zorder=4)
_LOWER = Look(marker="|", markersize=9, markeredgewidth=1.2, color=style.BLUE, linestyle="", zorder=4)
_FOR_EVERY_N = Look(marker="s", markersize=4.2, color=style.BLUE, linestyle="", zorder=5)
_FOR_SOME_N = _FOR_EVERY_N | Look(markerfacecolor="w")
_UNPROVED = _FOR_SOME_N | Look(marker="o", color=style.GREY)
_UPPER_BOUNDS = {
    "upper bound, proved for every n": _FOR_EVERY_N,
    "upper bound, proved for a few n": _FOR_SOME_N,
    "upper bound, not proved": _UNPROVED,
}
_ROW = 21  # points
_APART = 0.2  # of a row, from its middle to the paper's range below and to ours above


def _entries(result: PaperTable) -> list[Entry]:
    return [*result.cells, *result.randomized_cells]


def _height(result: PaperTable, width: float) -> float:
    return _ROW * len(_entries(result)) / 72


def _draw(result: PaperTable, ax: Axes) -> None:
    entries = _entries(result)
    for y, entry in enumerate(entries):
        if isinstance(entry, TableEntry):
            _draw_published(ax, y + _APART, entry)
        _draw_ours(ax, y - _APART if isinstance(entry, TableEntry) else y, entry)
    if result.randomized_cells:
        border = len(result.cells) - 1 / 2
        ax.axhline(border, **style.GUIDE)
        labels.beside(ax, "lotteries", (ax.get_xlim()[1], border), (0, -3), ha="right", va="top", style="italic")

    ax.set_ylim(len(entries) - 1 / 2, -1 / 2 - _APART)
    ax.set_yticks(range(len(entries)), [f"{entry.objective}, {rows.private(entry)}" for entry in entries])
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.set_xlabel("best possible ratio")
    labels.legend(ax, _legend(result))


def _draw_published(ax: Axes, y: float, entry: TableEntry) -> None:
    lower = to_float(value_of(entry.published_lower))
    upper = to_float(value_of(entry.published_upper))
    if entry.contradicted_by:
        ax.plot([lower], [y], **_REFUTED)
        lower = upper
    ax.plot([lower, upper], [y, y], **_PUBLISHED)


def _draw_ours(ax: Axes, y: float, entry: Entry) -> None:
    lower = best_bound(entry.lower)
    upper = to_float(value_of(upper_bound(entry)))
    ax.plot([to_float(lower), upper], [y, y], color=style.BLUE, linewidth=1.2)
    ax.plot([to_float(lower)], [y], **_LOWER)
    ax.plot([upper], [y], **_UPPER_BOUNDS[_meaning(entry)])
    ends = dict.fromkeys([rows.rounded_down(lower), rows.short(upper_bound(entry))])
    labels.beside(ax, " to ".join(ends), (upper, y), (5, 0), ha="left", va="center", color=style.BLUE)


def _meaning(entry: Entry) -> str:
    for_every_n, for_some_n, unproved = _UPPER_BOUNDS
    if entry.for_every_n:
        return for_every_n
    return for_some_n if rows.proved_agents(entry) else unproved


def _legend(result: PaperTable) -> list[LegendEntry]:
    entries: list[LegendEntry] = [(line.key(_PUBLISHED), "published bounds")]
    if any(entry.contradicted_by for entry in result.cells):
        entries.append((line.key(_REFUTED), "published lower bound, too high by our written argument"))
    entries.append((line.key(_LOWER), "lower bound, proved"))
    used = set(map(_meaning, _entries(result)))
    return entries + [(line.key(look), meaning) for meaning, look in _UPPER_BOUNDS.items() if meaning in used]


PLOT = Plot(_draw, _height)

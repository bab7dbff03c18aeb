"""The figure of a design: what each member promised on the pool, and what the attacks left of that."""

from matplotlib.axes import Axes

from adversary._features.design.result import Design
from adversary._features.lower_bound.result import best_bound
from adversary._features.search.result import supremum
from adversary._numbers.rationals import to_float
from adversary._render import figure_text
from adversary._render.plots import labels, line, style, ticks
from adversary._render.plots.labels import LegendEntry
from adversary._render.plots.plot import Plot, chart_height
from adversary._render.plots.scale import Scale
from adversary._render.plots.style import Look
from adversary._results import captions

_PROMISED = Look(marker="o", markersize=3.5, color=style.GREY, markerfacecolor="w", linestyle="", zorder=3)
_DOTS = {
    "beaten": ("after attacks", style.series(0, marker="o", markersize=3.5, linestyle="", zorder=4)),
    "manipulable": ("has a lie", style.series(1, marker="x", markersize=4, linestyle="", zorder=4)),
    "won": ("the design", style.series(2, marker="*", markersize=9, linestyle="", zorder=5)),
}


def _draw(result: Design, ax: Axes) -> None:
    worst = supremum(result.search)
    exact = [worst] if result.lower_bound is None else [worst, best_bound(result.lower_bound)]
    scored = [(k, member, member.score) for k, member in enumerate(result.contenders, 1) if member.score is not None]
    promises = [(k, member.promised, score) for k, member, score in scored if member.promised is not None]
    scale = Scale([*map(to_float, exact), *(score for *_, score in scored), *(low for _, low, _ in promises)])
    entries: list[LegendEntry] = []
    for k, promised, score in promises:
        ax.plot([k, k], [scale(promised), scale(score)], color=style.GREY, linewidth=0.5, zorder=2)
        ax.plot([k], [scale(promised)], **_PROMISED)
    if promises:
        entries.append((line.key(_PROMISED), "on the pool"))
    for fate, (name, look) in _DOTS.items():
        dots = [(k, scale(score)) for k, member, score in scored if member.fate == fate]
        if dots:
            ax.plot([k for k, _ in dots], [y for _, y in dots], **look)
            entries.append((line.key(look), f"{name}: {figure_text.number(worst)}" if fate == "won" else name))
    if result.lower_bound is not None:
        floor = ax.axhline(scale(to_float(exact[1])), color="k", linewidth=0.7, linestyle="--", zorder=1)
        entries.append((floor, f"lower bound: {figure_text.number(exact[1])}"))
    scale.as_y(ax)
    count = len(result.contenders)
    ax.set_xlim(0.4, count + 0.6)
    ticks.label(ax.xaxis, [(k, str(k)) for k in range(1, count + 1, 1 + count // 8)])
    labels.name_axes(ax, "member, in the order tried", f"worst {result.question.search.measure} found")
    labels.legend(ax, entries, f"Objective: {captions.objective(result.question.search.setting)}")


PLOT = Plot(_draw, chart_height)

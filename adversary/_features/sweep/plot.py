"""The worst ratio found as one quantity varies, a curve for each mechanism."""

import math
from collections import Counter
from typing import Any

from matplotlib.axes import Axes

from adversary._render import figure_text
from adversary._render.plots import labels, line, style
from adversary._render.plots.scale import Scale
from adversary._render.terminal_text import Data


def height(result: Data, width: float) -> float:
    return 1.3 + 0.08 * width


def draw(result: Data, ax: Axes) -> None:
    question, curves = result["question"], figure_text.curves(result)
    measure = question["measure"]
    reaches = [point["limit"] or point[measure] for point in result["points"]]
    scale = Scale([1 if measure == "ratio" else 0, *map(labels.value, reaches)])
    entries = []
    for k, (title, points) in enumerate(curves.items()):
        # Later markers are smaller, so that curves which coincide all stay in sight.
        size = (4.5 + 3.5 * (len(curves) - 1 - k) / max(len(curves) - 1, 1)) * (0.5 if len(points) > 30 else 1)
        look = style.series(k, markersize=size, markeredgecolor="w", markeredgewidth=0.3, zorder=3 + k)
        xs = [labels.value(point["value"]) for point in points]
        ys = [scale(labels.value(point["limit"] or point[measure])) for point in points]
        entries.append((ax.plot(xs, ys, **look)[0], title))
        hollow: dict[str, Any] = {
            "markerfacecolor": "w",
            "markeredgecolor": look["color"],
            "markeredgewidth": 0.8,
            "linestyle": "",
        }
        ax.plot(xs, [y if point["limit"] else math.nan for y, point in zip(ys, points)], **look | hollow)
    if any(point["limit"] for point in result["points"]):
        entries.append(
            (line.key({"marker": "o", "color": style.GREY, "fillstyle": "none", "linestyle": ""}), "a limit")
        )
    peaks = [
        max((point["limit"] or point[measure] for point in points), key=labels.value) for points in curves.values()
    ]
    plateaus = [exact for exact, count in Counter(reaches).most_common(3) if count > 2]
    scale.as_y(ax, [exact for exact in peaks + plateaus if len(exact) <= 7])
    _across(ax, question["at"])
    labels.name_axes(ax, figure_text.varied(question), f"worst {measure} found")
    inexact = ", in floating point" * any(point["evidence"] == "float" for point in result["points"])
    labels.legend(ax, entries, f"Objective: {figure_text.objective(question)}{inexact}")


def _across(ax: Axes, values: list[str]) -> None:
    xs = list(map(labels.value, values))
    if len(xs) > 2 and xs[0] > 0 and xs[-1] >= 20 * xs[0] and xs[len(xs) // 2] < xs[-1] / 4:
        ax.set_xscale("log")
    elif len(xs) > 12:
        whole = all(x.is_integer() for x in xs)
        labels.ticks(
            ax.xaxis, [tick for tick in labels.round_numbers(xs[0], xs[-1], 6) if tick[0].is_integer() or not whole]
        )
        return
    labels.exact_ticks(ax.xaxis, [values[0], values[-1], *sorted(values, key=len)])

"""A heat map of the ratio over two coordinates of a profile."""

import math
from typing import Any

import matplotlib
import numpy
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle

from adversary._render import figure_text
from adversary._render.plots import labels, line, style
from adversary._render.plots.scale import Scale
from adversary._render.terminal_text import Data

_WITNESS: dict[str, Any] = line.CHOSEN | {"markeredgecolor": "w", "markeredgewidth": 0.6, "markersize": 11}
_INVALID: dict[str, Any] = {"facecolor": "w", "edgecolor": style.GREY, "hatch": "/////", "linewidth": 0}


def height(result: Data, width: float) -> float:
    return min(0.6 * width, 3.2)


def draw(result: Data, ax: Axes) -> None:
    scores = [[math.nan if x is None else float(x) for x in row] for row in result["scores"]]
    flat = [x for row in scores for x in row]
    scale = Scale([x for x in flat if not math.isnan(x)])
    ends = []
    for axis, side in ((ax.xaxis, result["x"]), (ax.yaxis, result["y"])):
        low, high = labels.value(side["low"]), labels.value(side["high"])
        half = (high - low) / (len(scores) - 1) / 2  # Each cell is centred on its sample.
        ends += [low - half, high + half]
        labels.exact_ticks(axis, [side["at"], side["low"], side["high"]])
    colours = matplotlib.colormaps["cividis"].with_extremes(over="w", bad=(0, 0, 0, 0))
    shades = numpy.array([list(map(scale, row)) for row in scores])
    extent = ends[0], ends[1], ends[2], ends[3]
    image = ax.imshow(
        shades, colours, vmin=0, vmax=1, origin="lower", aspect="auto", interpolation="none", extent=extent
    )
    ax.plot(labels.value(result["x"]["at"]), labels.value(result["y"]["at"]), clip_on=False, zorder=5, **_WITNESS)
    ax.spines[:].set_visible(True)
    measure = result["question"]["measure"]
    entries: list[tuple[Any, str]] = [(line.key(_WITNESS), f"witness, {measure} {labels.equals(result['score'])}")]
    if scale.infinite:
        entries.append((Patch(facecolor="w", edgecolor=style.INK, linewidth=0.5), "infinite"))
    if any(map(math.isnan, flat)):
        ax.add_patch(Rectangle((0, 0), 1, 1, transform=ax.transAxes, zorder=-1, **_INVALID))
        entries.append((Patch(**_INVALID), "not valid"))
    bar = ax.figure.colorbar(image, cax=ax.inset_axes((1.04, 0, 0.045, 1)))
    labels.ticks(bar.ax.yaxis, scale.ticks([result["score"]] * (len(result["score"]) <= 5)))
    bar.set_label(measure if result["optimum_exact"] else f"{measure}, at least")
    labels.name_axes(ax, _name(result["x"]), _name(result["y"]))
    labels.legend(ax, entries, f"{figure_text.title(result)}, {figure_text.objective(result['question'])}")


def _name(side: Data) -> str:
    if side["field"] == "locations":
        return f"location of {figure_text.agents(side['entries'])}"
    return f"α of group {side['entries'][0] + 1}" if side["field"] == "alphas" else side["name"]

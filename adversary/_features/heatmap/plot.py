"""The heat map, with its witness and its colour bar."""

import math

import matplotlib
import numpy
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle

from adversary._domains.checks import exact_profile
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.plane import Plane
from adversary._features.heatmap.result import Coordinate, Heatmap
from adversary._numbers.rationals import format_exact
from adversary._render import figure_text
from adversary._render.plots import labels, line, style, ticks
from adversary._render.plots.labels import LegendEntry
from adversary._render.plots.plot import Plot
from adversary._render.plots.scale import Scale
from adversary._render.plots.style import Look
from adversary._results import captions

_WITNESS = line.CHOSEN | Look(markeredgecolor="w", markeredgewidth=0.6, markersize=11)


def _height(result: Heatmap, width: float) -> float:
    return min(0.6 * width, 3.2)


def _draw(result: Heatmap, ax: Axes) -> None:
    measure = result.question.measure
    scale = Scale(score for row in result.scores for score in row if score is not None)
    for axis, side in ((ax.xaxis, result.x), (ax.yaxis, result.y)):
        ticks.label(axis, ticks.exact([side.at, side.low, side.high]))
    shades = numpy.array([[math.nan if score is None else scale(score) for score in row] for row in result.scores])
    colours = matplotlib.colormaps["cividis"].with_extremes(over="w", bad=(0, 0, 0, 0))
    steps = len(result.scores) - 1
    extent = (*_edges(result.x, steps), *_edges(result.y, steps))
    image = ax.imshow(
        shades, colours, vmin=0, vmax=1, origin="lower", aspect="auto", interpolation="none", extent=extent
    )
    ax.plot(float(result.x.at), float(result.y.at), clip_on=False, **_WITNESS | Look(zorder=5))
    ax.spines[:].set_visible(True)

    entries: list[LegendEntry] = [(line.key(_WITNESS), f"witness, {measure} {figure_text.equals(result.score)}")]
    if scale.infinite:
        entries.append((Patch(facecolor="w", edgecolor=style.INK, linewidth=0.5), "infinite"))
    if any(None in row for row in result.scores):
        ax.add_patch(_hatched(Rectangle((0, 0), 1, 1, transform=ax.transAxes, zorder=-1)))
        entries.append((_hatched(Patch()), "not valid"))

    bar = ax.figure.colorbar(image, cax=ax.inset_axes((1.04, 0, 0.045, 1)))
    is_short = len(format_exact(result.score)) <= 5
    ticks.label(bar.ax.yaxis, scale.ticks([result.score] if is_short else []))
    bar.set_label(measure if result.optimum_exact else f"{measure}, at least")
    labels.name_axes(ax, _name(result.x, result), _name(result.y, result))
    labels.legend(ax, entries, f"{captions.title(result.mechanism)}, {captions.objective(result.question.setting)}")


def _edges(side: Coordinate, steps: int) -> tuple[float, float]:
    """Each cell is centred on its sample, so the map reaches half a cell beyond the range."""
    low = float(side.low)
    high = float(side.high)
    half_cell = (high - low) / steps / 2
    return low - half_cell, high + half_cell


def _hatched(patch: Patch) -> Patch:
    patch.set(facecolor="w", edgecolor=style.GREY, hatch="/////", linewidth=0)
    return patch


def _name(side: Coordinate, result: Heatmap) -> str:
    if side.field in ("locations", "attributes"):
        agents = figure_text.agents(map(int, side.entries))
        if side.part is None:
            return f"{side.attribute or 'location'} of {agents}"
        if side.attribute is None and isinstance(result.witness.space, Graph):
            [edge], _ = result.witness.space.encode(exact_profile(result.witness).locations[int(side.entries[0])])
            return f"{agents} along edge {edge}"
        if side.attribute is None and isinstance(result.witness.space, Plane):
            return f"{'xy'[side.part]} of {agents}"
        return f"{side.attribute or 'location'} of {agents}, entry {side.part + 1}"
    if side.field == "alphas":
        return f"α of group {int(side.entries[0]) + 1}"
    return side.name


PLOT = Plot(_draw, _height)

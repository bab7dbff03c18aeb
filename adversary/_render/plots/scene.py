"""A scene below an Axes, and the chart along a ruler that may stand above it. Lengths are in points."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Unpack

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import BboxTransformTo, ScaledTranslation

from adversary._render.curves import Curve
from adversary._render.figure_text import SHORT
from adversary._render.outcome_parts import Shown
from adversary._render.plots import labels, line, style, ticks
from adversary._render.plots.style import Look
from adversary._render.scenes.compose import Picture, compose
from adversary._render.scenes.ruler import Ruler
from adversary._render.scenes.scene import FONT_SIZE, Pen, Role, Scene, Symbol

NO_CHART = 0.02  # the height of an Axes that only holds a scene, in inches

_PENS: dict[Pen, Look] = {
    "space": Look(color=style.INK, linewidth=0.6),
    "onwards": Look(color=style.INK, linewidth=0.6, linestyle=(0, (1, 2))),
    "stem": Look(color=style.GREY, linewidth=0.35),
    "assignment": Look(color=style.GREY, linewidth=0.6, linestyle=(0, (4, 2))),
}
_LOOKS: dict[Role, Look] = {
    "candidate": Look(marker="o", markersize=13, color=style.FAINT, markeredgewidth=0, linestyle="", zorder=1),
    "vertex": Look(marker="o", markersize=2.5, color=style.INK, markeredgewidth=0, linestyle=""),
    "halo": Look(marker="o", markersize=13, color="w", markeredgewidth=0, linestyle=""),
    "best": line.BEST,
    "former": line.FORMER,
    "chosen": line.CHOSEN,
    "liar": line.RING,
}
_ARROW = {"arrowstyle": "-|>", "color": style.INK, "linewidth": 1.1, "shrinkA": 0, "shrinkB": 0}


def draw_below(ax: Axes, picture: Picture) -> None:
    """Draws the picture under the Axes and its labels. A line stands right under the chart's own axis."""
    labels.lay_out(ax)
    indent = 0 if picture.embedding().is_flat else labels.width_of_y_labels(ax)
    width = labels.size_of(ax)[0] + indent
    scene = compose(picture, width, _measure)
    height = -scene.bottom
    depth = height + _depth_of_x_labels(ax) + (6 if ax.axison else 0)
    from_the_corner = ax.figure.dpi_scale_trans + ScaledTranslation(0, 0, BboxTransformTo(ax.bbox))
    inches = (-indent / 72, -depth / 72, width / 72, height / 72)
    page = ax.inset_axes(inches, transform=from_the_corner, xlim=(0, width), ylim=(-height, 0))
    page.set_axis_off()
    _draw(page, scene)


@lru_cache(maxsize=4096)
def _measure(text: str) -> float:
    return labels.width_of(labels.printable(text)) * FONT_SIZE / style.FONT_SIZE


def _depth_of_x_labels(ax: Axes) -> float:
    box = ax.xaxis.get_tightbbox() if ax.axison else None
    return (ax.bbox.y0 - box.y0) * 72 / ax.figure.dpi if box else 0


def _draw(page: Axes, scene: Scene) -> None:
    def plot(points: Sequence[complex], look: Look) -> None:
        xs, ys = [at.real for at in points], [at.imag for at in points]
        [artist] = page.plot(xs, ys, clip_on=False, scalex=False, scaley=False, **look)
        artist.set_in_layout(False)

    for points, pen in scene.strokes:
        if pen == "move":
            start, end = ((at.real, at.imag) for at in points)
            page.annotate("", end, start, arrowprops=_ARROW, annotation_clip=False, zorder=2)
        else:
            plot(points, _PENS[pen])
    for symbol, spots in scene.by_symbol():
        plot(spots, Look(zorder=3) | _look(symbol))
    for at, text, align in scene.labels:
        artist = page.text(at.real, at.imag, "", ha=align, va="center", fontsize=FONT_SIZE, zorder=4)
        labels.write(artist, labels.printable(text))


def _look(symbol: Symbol) -> Look:
    look = line.group_look(symbol.kind) if symbol.role == "agent" else _LOOKS[symbol.role]
    return look | Look(markersize=look["markersize"] * symbol.scale)


def plot_curve(ax: Axes, curve: Curve, **look: Unpack[Look]) -> Line2D:
    """A point with a break on both sides, as in a finite set, gets a marker."""
    gaps = [True, *(y is None for _, y in curve), True]
    alone = [k for k in range(len(curve)) if gaps[k : k + 3] == [True, False, True]]
    look = Look(marker="o", markersize=3) | look | (Look(markevery=alone) if alone else Look(marker=""))
    if len(alone) == gaps.count(False):
        look["linestyle"] = ""
    return line.plot_curve(ax, curve, **look)


def label_ruler(ax: Axes, ruler: Ruler, first: Iterable[Shown]) -> None:
    """Makes the ruler the horizontal axis, and names these values before its own."""
    ax.set_xlim(line.LIMITS)
    values = [*first, *ruler.notable]
    ticks.label(ax.xaxis, [(float(ruler.share(x)), labels.printable(SHORT.element(x))) for x in values])

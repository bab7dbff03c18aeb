"""A figure of an exact width, and its bytes."""

import io
from typing import Any, TypeVar

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from adversary._render.plots import labels, style
from adversary._render.plots.plot import Plot

R = TypeVar("R")

_NO_DATES: dict[str, dict[str, None]] = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}, ".png": {}}
_SPARE_HEIGHT = 30  # inches, for legends and labels until they have been measured
_USUAL_MARGIN = 0.4  # inches that any figure leaves below and beside an Axes
_DPI = 144


class PaperFigure(Figure):
    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        """Fonts are embedded when a figure is saved, so our settings must hold then too."""
        with style.applied():
            super().savefig(*arguments, **keywords)


def draw(plot: Plot[R], result: R, ax: Axes) -> Axes:
    """Draws the result on this Axes, which may be the user's."""
    with style.applied():
        _restyle(ax)
        plot.draw(result, ax)
        if labels.page_of(ax).get_layout_engine() is None:
            _make_room(ax)
    return ax


def _restyle(ax: Axes) -> None:
    """The user's Axes was made under their settings, but our labels are measured for ours."""
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=style.FONT_SIZE, labelfontfamily=style.FONTS)
    for text in (ax.xaxis.label, ax.yaxis.label):
        text.set(fontsize=style.FONT_SIZE, fontfamily=style.FONTS, parse_math=False, usetex=False)


def _make_room(ax: Axes) -> None:
    """Shrinks the Axes until its labels and legend fit where it stood, in a figure that nothing else lays out."""
    inner = ax.bbox
    outer = ax.get_tightbbox()
    assert outer is not None
    place = ax.get_position()
    margin = _USUAL_MARGIN * ax.figure.dpi
    # Each of these three is a share of the Axes' own size.
    below = max(inner.y0 - outer.y0 - min(inner.y0, margin) + 2, 0) / inner.height
    above = max(outer.y1 - inner.y1, 0) / inner.height
    beside = min(max(inner.x0 - outer.x0 - margin, 0) / inner.width, 0.5)
    kept = max(1 - below - above, 0.1)
    left = beside * place.width
    bottom = place.y1 - (above + kept) * place.height
    ax.set_position((place.x0 + left, bottom, place.width - left, kept * place.height))
    ax.set_in_layout(True)  # so that a later tight_layout still moves it


def figure(plot: Plot[R], result: R, width: float, managed: bool = False) -> Axes:
    """Draws the result on a new figure, which pyplot knows about only if it is `managed`."""
    height = plot.height(result, width)
    size = (width, height + _SPARE_HEIGHT)
    with style.applied():
        if managed:
            from matplotlib import pyplot

            page = pyplot.figure(FigureClass=PaperFigure, figsize=size, layout="constrained", dpi=_DPI)
        else:
            page = FigureCanvasAgg(PaperFigure(figsize=size, layout="constrained", dpi=_DPI)).figure
        ax = draw(plot, result, page.add_subplot())
        labels.lay_out(ax)
        around_the_axes = page.get_figheight() - ax.bbox.height / page.dpi
        page.set_size_inches(width, round(around_the_axes + height, 2))
        labels.lay_out(ax)
    return ax


def image(plot: Plot[R], result: R, suffix: str, width: float) -> bytes:
    """The figure as a PDF, SVG or PNG file, the same to the byte each time."""
    buffer = io.BytesIO()
    page = labels.page_of(figure(plot, result, width))
    page.savefig(buffer, format=suffix[1:], metadata=_NO_DATES[suffix])
    return buffer.getvalue()

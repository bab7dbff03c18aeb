"""Text in figures that neither overlaps nor runs off the page. Lengths are in points."""

import textwrap
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, TypeAlias

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import ScaledTranslation, Transform

from adversary._errors import shortened
from adversary._render import figure_text, mathematics
from adversary._render.plots import style

LegendEntry: TypeAlias = tuple[Artist, str]


# In a legend, as multiples of the font's size.
_HANDLE = 1.8
_PAD = 0.5
_GAP = 1.2


@cache
def _glyphs() -> set[int]:
    files = (font_manager.findfont(FontProperties(family=[name])) for name in style.FONTS)
    return {code for file in files for code in font_manager.get_font(file).get_charmap()}


def printable(text: str) -> str:
    """The text as typed, except that a character which the fonts lack prints as its code."""
    return mathematics.rewritten(text, _with_codes, mathematics.formula)


def _with_codes(text: str) -> str:
    return "".join(
        char if char.isprintable() and ord(char) in _glyphs() else f"[U+{ord(char):04X}]"
        for char in unicodedata.normalize("NFC", text)
    )


def _typeset(text: str) -> tuple[str, bool]:
    """The text as matplotlib takes it, and whether that is to read dollar signs as mathematics."""
    if not mathematics.has_formula(text):
        return text, False
    return mathematics.rewritten(text, lambda plain: plain.replace("$", r"\$"), mathematics.for_matplotlib), True


def write(artist: Text, text: str) -> None:
    """Gives the artist a printable text, which may hold formulas."""
    code, is_math = _typeset(text)
    artist.set(text=code, parse_math=is_math, math_fontfamily=style.MATH_FONTS, linespacing=style.LEADING)


@lru_cache(maxsize=4096)
def width_of(text: str) -> float:
    """The width of the text's longest line."""
    font = FontProperties(family=style.FONTS, size=style.FONT_SIZE, math_fontfamily=style.MATH_FONTS)
    lines = [_typeset(line or " ") for line in text.split("\n")]
    return max(text_to_path.get_text_width_height_descent(code, font, is_math)[0] for code, is_math in lines)


def wrapped(text: str, width: float) -> str:
    """The text made printable, and broken into lines that fit."""
    text, formulas = mathematics.masked(text)
    text = shortened(text, figure_text.LONGEST_LABEL)
    lines = printable(text.translate(formulas))
    text, formulas = mathematics.masked(lines)
    columns = len(text)
    while width_of(lines) > width and columns > 4:
        columns = min(columns - 1, int(columns * 1.1 * width / width_of(lines)))
        lines = textwrap.fill(text, max(columns, 4), break_on_hyphens=False).translate(formulas)
    return lines


def page_of(ax: Axes) -> Figure:
    """The whole figure, also if the Axes is in a subfigure."""
    page = ax.figure.figure
    assert isinstance(page, Figure)
    return page


def lay_out(ax: Axes) -> None:
    """Lays the figure out now, so that the Axes has its final size."""
    page = page_of(ax)
    engine = page.get_layout_engine()
    if engine is not None and page.get_constrained_layout():
        engine.execute(page)


def size_of(ax: Axes) -> tuple[float, float]:
    """The Axes' width and height."""
    return ax.bbox.width * 72 / ax.figure.dpi, ax.bbox.height * 72 / ax.figure.dpi


def shifted(ax: Axes, transform: Transform, up: float, right: float = 0) -> Transform:
    return transform + ScaledTranslation(right / 72, up / 72, ax.figure.dpi_scale_trans)


def beside(ax: Axes, text: str, at: tuple[float, float], offset: tuple[float, float], **look: Any) -> None:
    """Writes text at an offset from a point. `look` is for `ax.annotate`."""
    ax.annotate(text, at, offset, textcoords="offset points", annotation_clip=False, linespacing=style.LEADING, **look)


def name_axes(ax: Axes, across: str, up: str) -> None:
    """Sets axis labels that may hold users' text. The vertical one is wrapped for the lowest Axes that we draw."""
    write(ax.yaxis.label, wrapped(up, 95))
    write(ax.xaxis.label, wrapped(across, 0.85 * size_of(ax)[0]))


def legend(ax: Axes, entries: Sequence[LegendEntry], title: str = "") -> None:
    """Puts the legend above the Axes, where it hides nothing, in as many columns as fit. Call it last."""
    lay_out(ax)
    indent = width_of_y_labels(ax)
    room = indent + size_of(ax)[0] - 4
    texts = [wrapped(text, room - (_HANDLE + _PAD) * style.FONT_SIZE) for _, text in entries]
    fitting = [columns for columns in range(1, len(texts) + 1) if _legend_width(texts, columns) <= room]
    box = ax.legend(
        [artist for artist, _ in entries],
        ["x"] * len(texts),  # matplotlib would drop a label that starts with an underscore
        ncols=max(fitting, default=1),
        title="x" if title else None,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        bbox_transform=shifted(ax, ax.transAxes, 7, -indent),
        alignment="left",
        frameon=False,
        borderaxespad=0,
        borderpad=0,
        labelspacing=0.25,
        handlelength=_HANDLE,
        handletextpad=_PAD,
        columnspacing=_GAP,
    )
    for artist, text in zip(box.get_texts(), texts):
        write(artist, text)
    write(box.get_title(), wrapped(title, room))


def width_of_y_labels(ax: Axes) -> float:
    """How far left of the Axes the legend may reach. That is nothing unless the layout makes room for it."""
    if not (ax.axison and page_of(ax).get_constrained_layout()):
        return 0
    box = ax.yaxis.get_tightbbox()
    return max(ax.bbox.x0 - box.x0, 0) * 72 / ax.figure.dpi if box else 0


def _legend_width(texts: Sequence[str], columns: int) -> float:
    rows, longer_columns = divmod(len(texts), columns)
    starts = [k * rows + min(k, longer_columns) for k in range(columns + 1)]
    spacing = (_HANDLE + _PAD + _GAP) * style.FONT_SIZE
    widths = [max(map(width_of, texts[start:end])) + spacing for start, end in pairwise(starts)]
    return sum(widths) - _GAP * style.FONT_SIZE

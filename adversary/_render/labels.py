"""Text in figures that neither overlaps nor runs off the page. Lengths are in points."""

import textwrap
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

from matplotlib import font_manager, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.transforms import ScaledTranslation

from adversary._numbers.rationals import parse_exact, to_float
from adversary._render import stacking, style, words

_LONGEST = 240  # characters of a label
_HANDLE, _PAD, _GAP = 1.8, 0.5, 1.2  # in a legend, as multiples of the font's size


def value(exact: str) -> float:
    return to_float(parse_exact(exact))


def number(exact: str) -> str:
    """The fraction if it is short, else a decimal marked as rounded."""
    text = "∞" if exact == "inf" else exact if len(exact) <= 9 else f"≈{words.decimal(exact, 4)}"
    return text.replace("-", "−")


def equals(exact: str) -> str:
    """`= 17/8`, or `≈ 1.414`."""
    text = number(exact)
    return f"≈ {text[1:]}" if text.startswith("≈") else f"= {text}"


@cache
def _glyphs() -> set[int]:
    files = (font_manager.findfont(FontProperties(family=[name])) for name in style.FONTS)
    return {code for file in files for code in font_manager.get_font(file).get_charmap()}


def printable(text: str) -> str:
    """As typed, but a character that the fonts lack prints as its code."""
    return "".join(
        char if char.isprintable() and ord(char) in _glyphs() else f"[U+{ord(char):04X}]"
        for char in unicodedata.normalize("NFC", text)
    )


@lru_cache(maxsize=4096)
def width_of(text: str) -> float:
    font = FontProperties(family=style.FONTS, size=style.FONT_SIZE)
    return max(text_to_path.get_text_width_height_descent(line or " ", font, False)[0] for line in text.split("\n"))


def wrapped(text: str, width: float) -> str:
    """Printable, and broken into lines that fit."""
    lines = text = printable(text if len(text) <= _LONGEST else text[: _LONGEST - 1] + "…")
    columns = len(text)
    while (needed := width_of(lines)) > width and columns > 4:
        columns = min(columns - 1, int(columns * 1.1 * width / needed))
        lines = textwrap.fill(text, max(columns, 4), break_on_hyphens=False)
    return lines


def _is_laid_out(ax: Axes) -> bool:
    return ax.figure.figure.get_constrained_layout()


def settle(ax: Axes) -> None:
    """Lay the figure out now, so that the Axes has its final size."""
    if _is_laid_out(ax):
        page: Any = ax.figure.figure
        page.get_layout_engine().execute(page)


def size_of(ax: Axes) -> tuple[float, float]:
    return ax.bbox.width * 72 / ax.figure.dpi, ax.bbox.height * 72 / ax.figure.dpi


def shifted(ax: Axes, transform: Any, up: float, right: float = 0) -> Any:
    return transform + ScaledTranslation(right / 72, up / 72, ax.figure.dpi_scale_trans)


def beside(ax: Axes, text: str, at: tuple[float, float], offset: tuple[float, float], **look: Any) -> None:
    ax.annotate(text, at, offset, textcoords="offset points", annotation_clip=False, linespacing=style.LEADING, **look)


def name_axes(ax: Axes, across: str, up: str) -> None:
    """Axis labels that may hold users' text. The vertical one is wrapped for the lowest Axes that we draw."""
    ax.set_ylabel(wrapped(up, 95), linespacing=style.LEADING)
    ax.set_xlabel(wrapped(across, 0.85 * size_of(ax)[0]), linespacing=style.LEADING)


def legend(ax: Axes, entries: Sequence[tuple[Any, str]], title: str = "") -> None:
    """Above the Axes, where it hides nothing, in as many columns as fit. Entries are (artist, text). Call it last."""
    settle(ax)
    # Where the layout makes room for it, the legend may reach over the labels on the left.
    side = ax.yaxis.get_tightbbox() if ax.axison and _is_laid_out(ax) else None
    indent = max(ax.bbox.x0 - side.x0, 0) * 72 / ax.figure.dpi if side else 0
    room, em = indent + size_of(ax)[0] - 4, style.FONT_SIZE
    texts = [wrapped(text, room - (_HANDLE + _PAD) * em) for _, text in entries]

    def fits(columns: int) -> bool:
        rows, longer = divmod(len(texts), columns)
        starts = [k * rows + min(k, longer) for k in range(columns + 1)]
        widths = [max(map(width_of, texts[a:b])) + (_HANDLE + _PAD + _GAP) * em for a, b in pairwise(starts)]
        return sum(widths) - _GAP * em <= room

    most = max(filter(fits, range(1, len(texts) + 1)), default=1)
    box = ax.legend(
        [artist for artist, _ in entries],
        ["x"] * len(texts),  # matplotlib would drop a label that starts with an underscore
        ncols=most,
        title=wrapped(title, room) if title else None,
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
        artist.set(text=text, linespacing=style.LEADING)
    box.get_title().set_linespacing(style.LEADING)


class _Sparing(ticker.Locator):
    """Keeps each tick whose label clears those before it. It decides when drawing, so it suits an Axes of any size."""

    def __init__(self, names: dict[float, str]) -> None:
        self._names = names

    def __call__(self) -> list[float]:
        axis: Any = self.axis
        across = axis.axis_name == "x"
        scale = axis.get_transform().transform
        low, high = scale(axis.get_view_interval())
        length = size_of(axis.axes)[0 if across else 1]
        stretch = axis.get_major_ticks(1)[0].label1.get_fontsize() / style.FONT_SIZE
        middles = {at: float(scale([at])[0] - low) / (high - low) * length for at in self._names}
        inside = [at for at, middle in middles.items() if -1e-6 <= middle <= length + 1e-6]
        sizes = [stretch * (width_of(self._names[at]) + 4 if across else style.FONT_SIZE + 1) for at in inside]
        return sorted(inside[k] for k in stacking.spaced(zip(map(middles.__getitem__, inside), sizes)))


def ticks(axis: Axis, wanted: Sequence[tuple[float, str]]) -> None:
    """Label as many of these (position, text) as there is room for, the earlier ones first."""
    names: dict[float, str] = {}
    for at, name in wanted[:300]:
        names.setdefault(at, name)
    axis.set_major_locator(_Sparing(names))
    axis.set_major_formatter(ticker.FuncFormatter(lambda at, _: names.get(at, f"{at:.4g}")))
    axis.set_minor_locator(ticker.NullLocator())


def exact_ticks(axis: Axis, numbers: Sequence[str]) -> None:
    """The same, for exact numbers, each labelled as a fraction."""
    ticks(axis, [(value(exact), number(exact)) for exact in dict.fromkeys(numbers)])


def round_numbers(low: float, high: float, most: int = 5, as_fractions: bool = False) -> list[tuple[float, str]]:
    """Ordinary ticks for this range."""
    marks = [x for x in ticker.MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high) if low <= x <= high]
    texts = [f"{x + 0:.10g}" for x in marks]
    if as_fractions and high < 10 and all((4 * x).is_integer() for x in marks):
        texts = [str(parse_exact(text)) for text in texts]
    return [(float(x), text.replace("-", "−")) for x, text in zip(marks, texts)]

"""The look that all figures share. Colour never carries meaning alone, so a figure still reads in grey."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, TypeAlias, TypedDict, Unpack

import matplotlib.style

Dashes: TypeAlias = Literal["", "-"] | tuple[float, tuple[float, ...]]


class Look(TypedDict, total=False):
    """Keywords for `ax.plot`."""

    alpha: float
    color: str
    drawstyle: Literal["steps-post"]
    fillstyle: Literal["none"]
    linestyle: Dashes
    linewidth: float
    marker: str | list[tuple[int, int]]  # its name, or its outline
    markeredgecolor: str
    markeredgewidth: float
    markerfacecolor: str
    markersize: float
    markevery: list[int]
    solid_capstyle: Literal["butt"]
    zorder: float


FONTS = ["STIXGeneral", "DejaVu Sans"]  # Both come with matplotlib, so every machine draws the same.
MATH_FONTS = "stix"
FONT_SIZE = 9  # points, as printed
LEADING = 1.2  # from one line of a label to the next, as a multiple of that

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
PINK = "#CC79A7"
SKY = "#56B4E9"
RED = "#D55E00"

INK = "#000000"
GREY = "#707070"
FAINT = "#DDDDDD"

GUIDE = Look(color=GREY, linewidth=0.5, linestyle=(0, (1, 2)))  # a dotted line that leads the eye to an axis

_COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, RED)
_MARKERS = "os^DvPX"
_DASHES: tuple[Dashes, ...] = ("-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2)), (0, (2.2, 2.2)))

_SETTINGS = {
    "font.family": FONTS,
    "font.size": FONT_SIZE,
    "text.parse_math": False,  # A name such as $x$ prints as typed.
    "axes.titlesize": FONT_SIZE,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "grid.color": FAINT,
    "grid.linewidth": 0.4,
    "lines.linewidth": 1.2,
    "lines.markersize": 4.5,
    "lines.markeredgewidth": 0.7,
    "text.hinting": "none",  # so that text is as wide in a PNG as in a PDF
    "savefig.dpi": 300,
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "ps.fonttype": 42,
    "svg.hashsalt": "adversary",  # or else ids are random
}


@contextmanager
def applied() -> Iterator[None]:
    """Our settings in place of all of the user's, which come back afterwards."""
    with matplotlib.style.context(["default", _SETTINGS]):
        yield


def series(index: int, **changes: Unpack[Look]) -> Look:
    """The look that sets one group or curve apart from the others, by colour, marker and dashes."""
    look = Look(
        color=_COLOURS[index % len(_COLOURS)],
        marker=_MARKERS[index % len(_MARKERS)],
        linestyle=_DASHES[index % len(_DASHES)],
    )
    return look | changes

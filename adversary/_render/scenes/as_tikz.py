"""A scene as TikZ that needs no library. Coordinates are in points."""

import cmath
import math
import re
import textwrap
from collections.abc import Iterable

from adversary._render import mathematics, tex
from adversary._render.scenes.compose import Picture, compose
from adversary._render.scenes.marks import SHAPES
from adversary._render.scenes.scene import FONT_SIZE, LINE_HEIGHT, WIDTHS, Label, Pen, Role, Symbol

_WIDTH = 220  # It fits a column.
_PENS: dict[Pen, str] = {
    "space": "line width=0.6pt",
    "onwards": "line width=0.6pt, densely dotted",
    "stem": "black!55, line width=0.3pt",
    "assignment": "black!70, line width=0.5pt, densely dashed",
    "move": "->, line width=1.1pt",
}
_PAINT: dict[Role, str] = {
    "candidate": "fill=black!15",
    "vertex": "fill",
    "halo": "fill=white",
    "best": "draw, fill=white",
    "former": "draw=black!60, fill=white",
    "chosen": "fill",
    "liar": "draw",
}
_FILLS = ("black", "white", "black!35", "black!65")
_AGENTS = ((0, 0), (4, 45), (3, 90), (4, 0), (3, -90))  # corners, none for a circle, and the angle of the first
_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}
_BASELINE = 2.2  # below the middle of a line of text
# Upper bounds for Computer Modern, in points. Any other character is no wider than 6.8.
_LETTERS = {
    ",.:;!'il[]|": 2.4,
    " fj-": 2.9,
    "()rstI": 3.4,
    "cez": 3.8,
    "0123456789/ago": 4.3,
    "bdhknpquvxy": 4.8,
    "mMW…": 10,
}
_WIDTH_OF = {char: width for chars, width in _LETTERS.items() for char in chars}


def as_tikz(picture: Picture) -> str:
    """A whole tikzpicture. Its options name each pen and marker, so that one edit restyles all of a kind."""
    scene = compose(picture, _WIDTH, _measure)
    markers = scene.by_symbol()
    styles = [rf"x=1pt, y=1pt, inner sep=0pt, font=\fontsize{{{FONT_SIZE}}}{{{LINE_HEIGHT}}}\selectfont\frenchspacing"]
    styles += [f"{pen}/.style={{{_PENS[pen]}}}" for pen in dict.fromkeys(stroke.pen for stroke in scene.strokes)]
    styles += dict.fromkeys(_pic(symbol._replace(scale=1)) for symbol, _ in markers)
    body = [rf"\draw[{pen}] {_points(points, ' -- ')};" for points, pen in scene.strokes]
    for symbol, spots in markers:
        scale = "" if symbol.scale == 1 else f"[scale={symbol.scale}]"
        body.append(rf"\foreach \p in {{{_points(spots, ', ')}}} \path \p pic{scale} {{{_name(symbol)}}};")
    wrapped = [textwrap.fill(line, 110, subsequent_indent="    ", break_on_hyphens=False) for line in body]
    options = ",\n".join(f"    {style}" for style in styles)
    lines = [f"  {line}" for line in [*wrapped, *map(_node, scene.labels)]]
    head = [r"% Needs \usepackage{tikz}.", r"\begin{tikzpicture}[", f"{options}]"]
    return "\n".join([*head, *lines, r"\end{tikzpicture}", ""])


def _measure(text: str) -> float:
    """A character that prints as its code is as wide as that. In a formula, a command counts as one letter."""
    text = mathematics.rewritten(text, math=lambda code: re.sub(r"\\[A-Za-z]+|[{}_^]+", "x", code))
    return sum(_WIDTH_OF.get(char) or (42 if "U+" in tex.escape(char) else 6.8) for char in text)


def _points(points: Iterable[complex], between: str) -> str:
    return between.join(f"({round(at.real, 1) + 0:g},{round(at.imag, 1) + 0:g})" for at in points)


def _node(label: Label) -> str:
    at = _points([label.at - _BASELINE * 1j], "")
    return rf"\node[anchor={_ANCHORS[label.align]}] at {at} {{{tex.escape(label.text)}}};"


def _name(symbol: Symbol) -> str:
    return f"agent{symbol.kind + 1}" if symbol.role == "agent" else symbol.role


def _pic(symbol: Symbol) -> str:
    radius = WIDTHS[symbol.role] / 2
    radii: list[float] = []
    angle = 90
    if symbol.role == "agent":
        corners, angle = _AGENTS[symbol.kind % SHAPES]
        radii = [1.2 * radius] * corners
        paint = f"draw, fill={_FILLS[symbol.kind % len(_FILLS)]}"
    else:
        paint = _PAINT[symbol.role]
        if symbol.role in ("chosen", "former"):
            radii = [radius, 0.4 * radius] * 5
        elif symbol.role == "best":
            radii = [radius] * 6
    outline = [cmath.rect(far, math.radians(angle) + k * math.tau / len(radii)) for k, far in enumerate(radii)]
    path = f"{_points(outline, '--')}--cycle" if outline else f"(0,0) circle[radius={radius:g}]"
    return rf"pics/{_name(symbol)}/.style={{code={{\path[{paint}] {path};}}}}"

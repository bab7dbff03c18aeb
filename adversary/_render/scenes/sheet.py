"""A scene that knows where it is still empty."""

import cmath
import math
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise, product
from typing import NamedTuple, TypeAlias

from adversary._render.scenes.scene import FONT_SIZE, Align, Label, Marker, Scene, Stroke, Symbol

Measure: TypeAlias = Callable[[str], float]  # the width of a text, in the medium's font
_Cell: TypeAlias = tuple[int, int]  # a square point of the page

_AROUND = [cmath.rect(1, k * math.tau / 12) for k in (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6)]
_LABEL_HEIGHT = FONT_SIZE + 0.5
_PADDING = 1.5  # on each side of a label


def around(direction: complex) -> list[complex]:
    """Directions all around, those nearest to this one first."""
    return [direction * turn for turn in _AROUND]


class Box(NamedTuple):
    middle: complex
    width: float
    height: float

    def distance(self, at: complex) -> float:
        apart = at - self.middle
        return math.hypot(max(abs(apart.real) - self.width / 2, 0), max(abs(apart.imag) - self.height / 2, 0))

    def cells(self) -> Iterator[_Cell]:
        def span(middle: float, size: float) -> range:
            return range(round(middle - size / 2), round(middle + size / 2))

        return product(span(self.middle.real, self.width), span(self.middle.imag, self.height))


class Sheet:
    """It runs from 0 to `width`, and up and down as far as needed."""

    def __init__(self, width: float, measure: Measure) -> None:
        self.scene = Scene()
        self._width = width
        self._measure = measure
        self._covered: set[_Cell] = set()  # by markers and labels
        self._written: set[_Cell] = set()  # by labels
        self._crossed: set[_Cell] = set()  # by strokes

    def draw(self, stroke: Stroke) -> None:
        self.scene.strokes.append(stroke)
        self._crossed.update(_cells_along(stroke.points))

    def reserve(self, start: complex, end: complex) -> None:
        """Keeps labels off a stroke that may be drawn later."""
        self._crossed.update(_cells_along((start, end)))

    def put(self, at: complex, symbol: Symbol) -> None:
        self.scene.markers.append(Marker(at, symbol))
        self._covered.update(Box(at, symbol.width, symbol.width).cells())

    def write(self, label: Label) -> None:
        self.scene.labels.append(label)
        cells = set(self.box(label).cells())
        self._covered |= cells
        self._written |= cells

    def has_room(self, box: Box, over_strokes: bool = False) -> bool:
        if not box.width / 2 - _PADDING - 1e-6 <= box.middle.real <= self._width - box.width / 2 + _PADDING + 1e-6:
            return False
        return self._covered.isdisjoint(box.cells()) and (over_strokes or self._crossed.isdisjoint(box.cells()))

    def crosses_text(self, start: complex, end: complex) -> bool:
        return not self._written.isdisjoint(_cells_along((start, end)))

    def is_empty_between(self, start: complex, end: complex) -> bool:
        cells = {
            (x + right, y + up) for x, y in _cells_along((start, end)) for right, up in product((-1, 0, 1), repeat=2)
        }
        return self._covered.isdisjoint(cells) and self._crossed.isdisjoint(cells)

    def labels_beside(self, at: complex, text: str, sides: Iterable[complex], gap: float) -> Iterator[Label]:
        """The text at this distance from the point, on each of these sides that has room."""
        width = self._measure(text)
        options = (self._label(at + gap * side, text, side, width) for side in sides)
        return (label for label in options if self.has_room(self.box(label)))

    def _label(self, edge: complex, text: str, side: complex, width: float) -> Label:
        """The text on this side of a point. Above or below it, the text slides along to stay on the sheet."""
        up = max(-1, min(1.3 * side.imag, 1)) * _LABEL_HEIGHT / 2
        if abs(side.real) < 0.3:
            middle = max(width / 2, min(edge.real, self._width - width / 2))
            return Label(complex(middle, edge.imag + up), text, "center")
        align: Align = "left" if side.real > 0 else "right"
        return Label(edge + up * 1j, text, align)

    def box(self, label: Label) -> Box:
        width = self._measure(label.text)
        middle = label.at + {"left": 1, "center": 0, "right": -1}[label.align] * width / 2
        return Box(middle, width + 2 * _PADDING, _LABEL_HEIGHT)


def _cells_along(points: Iterable[complex]) -> Iterator[_Cell]:
    for start, end in pairwise(points):
        steps = math.ceil(abs(end - start)) + 1
        for step in range(steps + 1):
            at = start + (end - start) * step / steps
            yield math.floor(at.real), math.floor(at.imag)

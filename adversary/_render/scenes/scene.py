"""What a picture is made of. A point of the page is a complex number, in points, and up is positive."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

FONT_SIZE = 8
LINE_HEIGHT = 10
MOST_NAMED_GROUPS = 8  # in a key

Role: TypeAlias = Literal["candidate", "vertex", "agent", "halo", "best", "former", "chosen", "liar"]
Pen: TypeAlias = Literal["space", "onwards", "stem", "assignment", "move"]
Align: TypeAlias = Literal["left", "center", "right"]

WIDTHS: dict[Role, float] = {  # from back to front
    "candidate": 13,
    "vertex": 2.5,
    "agent": 5.5,
    "halo": 13,  # blank paper, behind a facility in a crowd
    "best": 10,
    "former": 10,
    "chosen": 10,
    "liar": 10,  # a ring around their marker
}


class Symbol(NamedTuple):
    role: Role
    kind: int = 0  # of an agent; each has a shape and a colour
    scale: float = 1

    @property
    def width(self) -> float:
        return WIDTHS[self.role] * self.scale


def scale_for(chance: float) -> float:
    """Of a facility's marker. It grows with the root of the chance, from a size that can still be seen."""
    return 0.45 + 0.55 * math.sqrt(min(chance, 1))


class Marker(NamedTuple):
    at: complex
    symbol: Symbol


class Stroke(NamedTuple):
    points: tuple[complex, ...]
    pen: Pen = "space"


class Label(NamedTuple):
    at: complex  # halfway up the text
    text: str  # one line, and never markup
    align: Align = "left"


@dataclass
class Scene:
    strokes: list[Stroke] = field(default_factory=list)
    markers: list[Marker] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def add(self, other: "Scene", shift: complex) -> None:
        self.strokes += [Stroke(tuple(at + shift for at in points), pen) for points, pen in other.strokes]
        self.markers += [marker._replace(at=marker.at + shift) for marker in other.markers]
        self.labels += [label._replace(at=label.at + shift) for label in other.labels]

    def by_symbol(self) -> list[tuple[Symbol, list[complex]]]:
        """Where each symbol stands, in the order in which to draw them."""
        spots: dict[Symbol, list[complex]] = {}
        for at, symbol in self.markers:
            spots.setdefault(symbol, []).append(at)
        return sorted(spots.items(), key=lambda pair: (list(WIDTHS).index(pair[0].role), -pair[0].scale))

    @property
    def top(self) -> float:
        return max(y + reach for y, reach in self._heights())

    @property
    def bottom(self) -> float:
        return min(y - reach for y, reach in self._heights())

    def _heights(self) -> Iterator[tuple[float, float]]:
        """The height of each thing, and how far up and down it reaches from there."""
        yield from ((at.imag, 1) for stroke in self.strokes for at in stroke.points)
        yield from ((at.imag, symbol.width / 2) for at, symbol in self.markers)
        yield from ((label.at.imag, LINE_HEIGHT / 2) for label in self.labels)

"""A space on the page. It lies in a box of width 1, whose lower left corner is 0."""

import cmath
import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, cast

from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.cycle import Cycle
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.graph import Edge, Graph
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._domains.spaces.line import Line
from adversary._domains.spaces.plane import Plane
from adversary._domains.spaces.product import Product
from adversary._render.figure_text import SHORT
from adversary._render.outcome_parts import Shown
from adversary._render.scenes.graph_layout import edge_paths
from adversary._render.scenes.ruler import Ruler
from adversary._render.scenes.scene import Stroke

_MOST_NAMED = 40  # vertices, or edges
_ARCS = 72  # that make up the cycle
_DASHED = 0.06  # at each end of the real line


class Landmark(NamedTuple):
    """A point with its name."""

    at: complex
    text: str
    side: complex  # the direction in which the name goes
    is_tick: bool = False  # whether it would mislead on any other side


class Embedding(ABC):
    height: float = 1
    has_room_inside = False  # whether an agent's marker stands at their location, and not beside it
    strokes: Sequence[Stroke] = ()
    dots: Sequence[complex] = ()  # vertices, or the values of a finite set
    landmarks: Sequence[Landmark] = ()
    note = ""  # for the key

    @property
    def is_flat(self) -> bool:
        """Whether the space is drawn along one line."""
        return not self.height

    @abstractmethod
    def point(self, location: Shown) -> complex: ...

    def outward(self, location: Shown) -> complex:
        """The direction, of length 1, in which agents at this location are stacked."""
        return 1j

    def landmark(self, location: Shown) -> Landmark:
        return Landmark(self.point(location), SHORT.element(location), -self.outward(location))


def embed(space: Domain, shown: Sequence[Shown]) -> Embedding:
    """A drawing of the space that holds these locations."""
    if isinstance(space, Cycle):
        return _Circle()
    if isinstance(space, Graph):
        return _Network(space)
    if isinstance(space, Plane):
        return _Square((UNIT_INTERVAL, UNIT_INTERVAL), shown, note=str(space))
    if isinstance(space, Product) and len(space.parts) == 2:
        return _Square(space.parts, shown)
    if isinstance(space, Choice) and all(map(_is_pair_of_numbers, space.values)):
        box = _Square((Line(), Line()), [*space.values, *shown])
        box.dots = list(map(box.point, space.values))
        return box
    return _Axis(Ruler(space, shown))


def _is_pair_of_numbers(value: Shown) -> bool:
    return isinstance(value, tuple) and len(value) == 2 and all(type(x) in (int, Fraction) for x in value)


class _Axis(Embedding):
    """An interval, the real line or a finite set. Values that are no numbers stand in a row, with no line."""

    height = 0

    def __init__(self, ruler: Ruler) -> None:
        self._ruler = ruler
        if ruler.is_endless:
            ends = [Stroke((_DASHED, 0), "onwards"), Stroke((1 - _DASHED, 1), "onwards")]
            self.strokes = [Stroke((_DASHED, 1 - _DASHED)), *ends]
        elif ruler.is_numeric:
            self.strokes = [Stroke((0, 1), "stem" if ruler.values else "space")]
        self.dots = list(map(self.point, ruler.values)) if len(ruler.values) <= _MOST_NAMED else []
        self.landmarks = list(map(self.landmark, ruler.notable[:_MOST_NAMED]))

    def point(self, location: Shown) -> complex:
        return complex(self._ruler.share(location))

    def landmark(self, location: Shown) -> Landmark:
        return super().landmark(location)._replace(is_tick=True)


class _Circle(Embedding):
    """Clockwise, from 0 at the top."""

    def __init__(self) -> None:
        self.strokes = [Stroke(tuple(self.point(Fraction(k, _ARCS)) for k in range(_ARCS + 1)))]
        self.landmarks = [self.landmark(Fraction(k, 4))._replace(is_tick=True) for k in (0, 2, 1, 3)]

    def point(self, location: Shown) -> complex:
        return (1 + 1j + self.outward(location)) / 2

    def outward(self, location: Shown) -> complex:
        return 1j * cmath.rect(1, -math.tau * float(cast(Fraction, location)))


class _Square(Embedding):
    """Pairs, with the first entry across and the second up."""

    has_room_inside = True

    def __init__(self, parts: Sequence[Domain], shown: Sequence[Shown], note: str = "") -> None:
        pairs = cast(Sequence[tuple[Shown, Shown]], shown)
        self._across, self._up = (Ruler(part, [pair[k] for pair in pairs]) for k, part in enumerate(parts))
        self.note = note
        self.strokes = [Stroke((0, 1, 1 + 1j, 1j, 0), "stem")]
        self.landmarks = [
            Landmark(float(ruler.share(value)) * along, SHORT.element(value), side, is_tick=True)
            for ruler, along, side in ((self._across, 1, -1j), (self._up, 1j, -1))
            for value in ruler.notable[:_MOST_NAMED]
        ]

    def point(self, location: Shown) -> complex:
        x, y = cast(tuple[Shown, Shown], location)
        return complex(self._across.share(x), self._up.share(y))

    def outward(self, location: Shown) -> complex:
        """On a diagonal, so that a marker which had to give way is not taken to lie on the frame."""
        return cmath.rect(1, math.tau * (3 if self.point(location).real < 0.5 else 1) / 8)


class _Network(Embedding):
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._paths = edge_paths(graph)
        self.height = max(at.imag for path in self._paths for at in path)
        self.strokes = list(map(Stroke, self._paths))
        vertices = [(index, Fraction(along)) for index, along in graph.vertices.values()]
        self.dots = list(map(self.point, vertices))
        self.landmarks = list(map(self.landmark, vertices)) if len(vertices) <= _MOST_NAMED else []
        lengths = {edge.length for edge in graph.edges}
        if len(lengths) == 1:
            self.note = f"each edge has length {SHORT.element(lengths.pop())}"
            return
        self.note = "edges are not to scale"
        if len(graph.edges) <= _MOST_NAMED:
            self.note = "[ ] is an edge's length"
            for index, edge in enumerate(graph.edges):
                middle = self.landmark((index, Fraction(edge.length) / 2))
                self.landmarks.append(middle._replace(text=f"[{SHORT.element(edge.length)}]"))

    def _edge(self, location: Shown) -> tuple[Edge, Fraction]:
        index, along = cast(tuple[int, Fraction], location)
        return self._graph.edges[index], along

    def _on_path(self, location: Shown) -> tuple[complex, complex]:
        """The point, and the way in which its edge runs there."""
        index, along = cast(tuple[int, Fraction], location)
        pieces = list(pairwise(self._paths[index]))
        reach = float(along / self._graph.edges[index].length) * len(pieces)
        k = min(int(reach), len(pieces) - 1)
        start, end = pieces[k]
        return start + (reach - k) * (end - start), end - start

    def point(self, location: Shown) -> complex:
        return self._on_path(location)[0]

    def outward(self, location: Shown) -> complex:
        """Across the edge; at a vertex, into the widest angle between its edges. Upwards, where there is a choice."""
        at, way = self._on_path(location)
        # Both ends of each edge, each with the point that follows it.
        ends = [end for path in self._paths for end in (path[:2], path[::-1][:2])]
        ways = [following - end for end, following in ends if abs(end - at) < 1e-9]
        angles = sorted(map(cmath.phase, ways if len(ways) > 1 else [way, -way]))
        # The width and the bisector of each angle between two neighbouring ways.
        gaps = [(b - a, cmath.rect(1, (a + b) / 2)) for a, b in pairwise([*angles, angles[0] + math.tau])]
        return max(gaps, key=lambda gap: gap[0] + gap[1].imag / 10)[1]

    def landmark(self, location: Shown) -> Landmark:
        edge, along = self._edge(location)
        text = f"{SHORT.element(along)} from {SHORT.element(edge.u)}"
        if along in (0, edge.length):
            text = SHORT.element(edge.v if along else edge.u)
        return super().landmark(location)._replace(text=text)

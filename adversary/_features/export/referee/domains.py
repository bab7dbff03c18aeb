"""The domains, as an exported script has them. They are written apart from ours, so that the script is a second check.

`read(raw, number, agents)` gives the element that a value stands for, or fails the script. `number` makes a number
of the replay's type.
"""

import math
import sys
from collections import namedtuple
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any, TypeAlias

from adversary._features.export.referee.numbers import Exact, Real, meant

Number: TypeAlias = Callable[[object], Real]


def apart(a: Real, b: Real) -> Real:
    return a - b if a > b else b - a


def is_within(x: Real, low: Real, high: Real) -> bool:
    """Floats may miss by their rounding."""
    slack = 1e-6 * max(1, abs(x)) if isinstance(x, float) else 0
    return low - slack <= x <= high + slack


def is_alike(one: Any, other: Any) -> bool:
    """Whether two elements are equal, up to the rounding of floats."""
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(is_alike, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return is_within(one, other, other)
    return bool(one == other)


@dataclass
class Interval:
    low: Any = 0
    high: Any = 1

    def __post_init__(self) -> None:
        self.low, self.high = Exact(meant(self.low)), Exact(meant(self.high))

    def read(self, raw: object, number: Number, agents: int) -> Real:
        if not is_within(number(raw), self.low, self.high):
            sys.exit(f"FAILED: {raw} is not in [{self.low}, {self.high}].")
        return number(raw)

    def distance(self, a: Real, b: Real) -> Real:
        return apart(a, b)


@dataclass
class Line:
    def read(self, raw: object, number: Number, agents: int) -> Real:
        return number(raw)

    def distance(self, a: Real, b: Real) -> Real:
        return apart(a, b)


@dataclass
class Cycle:
    def read(self, raw: object, number: Number, agents: int) -> Real:
        return Interval().read(raw, number, agents) % 1

    def distance(self, a: Real, b: Real) -> Real:
        arc = apart(a, b) % 1
        return min(arc, 1 - arc)


@dataclass
class Plane:
    norm: float = 2

    def read(self, raw: object, number: Number, agents: int) -> Any:
        return read_in((Interval(), Interval()), raw, number, agents)

    def distance(self, a: Sequence[Real], b: Sequence[Real]) -> Real:
        across, up = apart(a[0], b[0]), apart(a[1], b[1])
        if self.norm != 2:
            return across + up if self.norm == 1 else max(across, up)
        square = across * across + up * up
        if isinstance(square, Fraction):
            root = Exact(math.isqrt(square.numerator), math.isqrt(square.denominator))
            if root * root == square:
                return root
        return math.sqrt(square)


class Graph:
    """A point is (an edge's index, the distance from its u). A vertex is written on the first of its edges."""

    def __init__(self, edges: Iterable[Sequence[Any]]) -> None:
        Edge = namedtuple("Edge", "u v length")
        self.edges = tuple(Edge(u, v, Exact(meant(length))) for u, v, length in edges)
        self.vertices: dict[object, tuple[int, Real]] = {}
        for index, (u, v, length) in enumerate(self.edges):
            self.vertices.setdefault(u, (index, Exact(0)))
            self.vertices.setdefault(v, (index, length))
        self.known: dict[object, dict[object, Real]] = {}

    def read(self, raw: Any, number: Number, agents: int) -> tuple[int, Real]:
        index = Choice(*range(len(self.edges))).read(raw[0], number, agents)
        u, v, length = self.edges[index]
        along = Interval(0, length).read(raw[1], number, agents)
        if along in (number(0), number(length)):
            index, along = self.vertices[v if along else u]
        return index, number(along)

    def from_vertex(self, start: object) -> dict[object, Real]:
        """The distance to each vertex. Paths are shortened edge by edge, until none can be."""
        far: dict[object, Real] = self.known.setdefault(start, {start: 0})
        has_changed = len(far) == 1
        while has_changed:
            has_changed = False
            for u, v, length in self.edges:
                for p, q in ((u, v), (v, u)):
                    if p in far and (q not in far or far[p] + length < far[q]):
                        far[q] = far[p] + length
                        has_changed = True
        return far

    def ends(self, point: tuple[int, Real]) -> list[tuple[object, Real]]:
        """Both ends of the point's edge, each with its distance along that edge."""
        u, v, length = self.edges[point[0]]
        return [(u, point[1]), (v, -point[1] + self.constant(length, point[1]))]

    def constant(self, length: Real, like: Real) -> Real:
        return float(length) if isinstance(like, float) else length

    def distance(self, a: tuple[int, Real], b: tuple[int, Real]) -> Real:
        routes = [apart(a[1], b[1])] if a[0] == b[0] else []
        for (p, out), (q, into) in product(self.ends(a), self.ends(b)):
            routes.append(out + into + self.constant(self.from_vertex(p)[q], out + into))
        return min(routes)


class Choice:
    """Ints and labels stay as they are. Beside a fraction, an int becomes a number too."""

    def __init__(self, *values: Any) -> None:
        has_fraction = any(isinstance(value, (float, Fraction)) for value in values)
        self.values = tuple(Fraction(value) if has_fraction and type(value) is int else value for value in values)

    def read(self, raw: object, number: Number, agents: int) -> Any:
        fitting = [value for value in self.values if self.stands_for(raw, value, number)]
        if not fitting:
            sys.exit(f"FAILED: {raw} is not among the values of a Choice.")
        return self.converted(fitting[0], number)

    def stands_for(self, raw: Any, value: object, number: Number) -> bool:
        has_parts = hasattr(raw, "__len__") and not isinstance(raw, str)
        if isinstance(value, (tuple, list)):
            parts = zip(raw, value) if has_parts and len(raw) == len(value) else None
            return parts is not None and all(self.stands_for(part, wanted, number) for part, wanted in parts)
        if has_parts or raw is None or value is None or isinstance(value, str):
            return not has_parts and raw == value
        try:
            return is_alike(number(raw), number(value))
        except (ValueError, ZeroDivisionError):  # It is a label.
            return False

    def converted(self, value: object, number: Number) -> object:
        if isinstance(value, (tuple, list)):
            return tuple(self.converted(part, number) for part in value)
        return value if value is None or isinstance(value, (int, str)) else number(value)

    def distance(self, a: Real, b: Real) -> Real:
        return apart(a, b)


@dataclass
class PerAgent:
    domain: object

    def read(self, raw: object, number: Number, agents: int) -> Any:
        return read_in((self.domain,) * agents, raw, number, agents)


def read_in(domain: Any, raw: Any, number: Number, agents: int) -> Any:
    """Like `read`, also for a tuple of domains."""
    if not isinstance(domain, (tuple, list)):
        return domain.read(raw, number, agents)
    if not hasattr(raw, "__len__") or len(raw) != len(domain):
        sys.exit(f"FAILED: {raw} does not have {len(domain)} entries.")
    return tuple(read_in(part, entry, number, agents) for part, entry in zip(domain, raw))

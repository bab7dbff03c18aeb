"""The points of a connected graph, on its vertices and along its edges."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from heapq import heappop, heappush
from itertools import combinations, islice
from typing import NamedTuple, TypeAlias, cast

from adversary._domains.spaces.domain import (
    Choices,
    Domain,
    DomainData,
    Encoded,
    NotAnElement,
    Reader,
    parts_of,
    read_constant,
    read_parts,
    shown,
)
from adversary._domains.spaces.element import Constant, Element, ElementData, in_kind
from adversary._errors import InputError, brief
from adversary._limits import MAX_EDGES, MAX_EXTENT
from adversary._numbers.rationals import rational
from adversary._numbers.types import N, Rational, absolute

Vertex: TypeAlias = int | str


class Edge(NamedTuple):
    """An edge between the vertices u and v."""

    u: Vertex
    v: Vertex
    length: Constant


@dataclass(frozen=True, init=False)
class Graph(Domain):
    """A connected graph, given by edges (u, v, length). A point is (an edge's index, the distance from its u).

    A vertex lies on several edges. It is always written on the first of them, so that equal points compare equal.
    """

    edges: tuple[Edge, ...]

    def __init__(self, edges: Iterable[Sequence[object]]) -> None:
        if not isinstance(edges, Iterable):
            raise InputError(f"A Graph takes a list of edges (u, v, length), not {brief(edges)}.")
        given = list(islice(edges, MAX_EDGES + 1))
        if not 1 <= len(given) <= MAX_EDGES:
            raise InputError(f"A Graph needs from 1 to {MAX_EDGES:,} edges, each written (u, v, length).")
        object.__setattr__(self, "edges", tuple(map(_read_edge, given)))
        start = self.edges[0].u
        reached = _distances_from(start, self.edges)
        for vertex in self.vertices:
            if vertex not in reached:
                raise InputError(
                    f"The Graph is not connected: no path leads from {brief(start)} to {brief(vertex)}. Add an edge."
                )

    def __str__(self) -> str:
        kind = "tree" if len(self.edges) < len(self.vertices) else "graph"
        return f"a {kind} with {len(self.edges)} edge{'s' * (len(self.edges) > 1)}"

    @cached_property
    def vertices(self) -> dict[Vertex, tuple[int, Constant]]:
        """The point of each vertex, by its name."""
        points: dict[Vertex, tuple[int, Constant]] = {}
        for index, edge in enumerate(self.edges):
            points.setdefault(edge.u, (index, 0))
            points.setdefault(edge.v, (index, edge.length))
        return points

    @property
    def options(self) -> tuple[int, ...]:
        return (len(self.edges),)

    @property
    def dimension(self) -> int:
        return 1

    def decode(self, choices: Sequence[int], coordinates: Sequence[N], zero: N) -> tuple[int, N]:
        length = in_kind(self.edges[choices[0]].length, zero)
        return self._point(choices[0], coordinates[0] * length, zero)

    def encode(self, element: Element[Rational]) -> Encoded:
        index, along = cast(tuple[int, Rational], element)
        return (index,), (along / rational(self.edges[index].length),)

    def read(self, raw: object, number: Reader[N]) -> tuple[int, N]:
        edge, offset = read_parts(raw, 2, "a point (the edge's index, the distance from its u) of the graph")
        index = self._read_index(edge, number)
        along = number(offset)
        length = self.edges[index].length
        if not 0 <= along <= number(length):
            raise NotAnElement(f"{shown(offset)} is not on edge {index}, which has length {length}")
        return self._point(index, along, number(0))

    def _read_index(self, raw: object, number: Reader[N]) -> int:
        value = raw if type(raw) is int else number(raw)
        indices = range(len(self.edges))
        if value not in indices:
            raise NotAnElement(f"there is no edge {shown(raw)}; the edges are numbered from 0 to {indices[-1]}")
        return indices.index(cast(int, value))

    def _point(self, index: int, along: N, zero: N) -> tuple[int, N]:
        edge = self.edges[index]
        for vertex, end in ((edge.u, 0), (edge.v, edge.length)):
            first, offset = self.vertices[vertex]
            if (first, offset) != (index, end) and along == in_kind(end, zero):
                return first, in_kind(offset, zero)
        return index, along

    def to_dict(self) -> DomainData:
        edges: list[ElementData] = [[u, v, str(length)] for u, v, length in self.edges]
        return {"kind": "graph", "edges": edges}

    def neighbours(self, choices: Choices) -> Iterator[Choices]:
        """The edges that share a vertex with this one."""
        ends = self.edges[choices[0]][:2]
        for index, edge in enumerate(self.edges):
            if index != choices[0] and (edge.u in ends or edge.v in ends):
                yield (index,)

    def distance(self, a: Element[N], b: Element[N]) -> N:
        """The length of the shortest path."""
        first, s = cast(tuple[int, N], a)
        second, t = cast(tuple[int, N], b)
        in_floats = type(s) is float and type(t) is float
        edges, between = self._float_tables if in_floats else (self.edges, self._between)
        u, v, length = edges[first]
        other_u, other_v, other_length = edges[second]
        exits = ((u, s), (v, cast(int, length) - s))
        entries = ((other_u, t), (other_v, cast(int, other_length) - t))
        routes = [out + cast(int, between[p][q]) + into for p, out in exits for q, into in entries]
        if first == second:
            routes.insert(0, absolute(s - t))
        return min(routes)

    @property
    def diameter(self) -> Fraction:
        """Two points are farthest apart when they halve the shortest round trip through their edges."""
        between = self._between
        trips = [length + between[u][v] for u, v, length in self.edges]
        for (u, v, length), (p, q, other_length) in combinations(self.edges, 2):
            links = min(between[u][p] + between[v][q], between[u][q] + between[v][p])
            trips.append(length + other_length + links)
        return Fraction(max(trips), 2)

    @property
    def has_exact_distance(self) -> bool:
        return True

    @cached_property
    def _between(self) -> dict[Vertex, dict[Vertex, Constant]]:
        return {vertex: _distances_from(vertex, self.edges) for vertex in self.vertices}

    @cached_property
    def _float_tables(self) -> tuple[list[tuple[Vertex, Vertex, float]], dict[Vertex, dict[Vertex, float]]]:
        """The edges and the distances between vertices in floats, since arithmetic with a Fraction is slow."""
        edges = [(u, v, float(length)) for u, v, length in self.edges]
        between = {p: {q: float(far) for q, far in row.items()} for p, row in self._between.items()}
        return edges, between


def _read_edge(raw: object) -> Edge:
    parts = parts_of(raw)
    if parts is None or len(parts) != 3:
        raise InputError(f"An edge of a Graph is written (u, v, length), not {brief(raw)}.")
    u, v, given = parts
    if not (isinstance(u, int | str) and isinstance(v, int | str)):
        raise InputError(f"The vertices of a Graph are named by ints or strings, unlike those of {brief(raw)}.")
    length = read_constant(given, f"The length of the edge {brief(raw)}")
    if not 0 < length <= MAX_EXTENT:
        raise InputError(f"The edge {brief(raw)} needs a length above 0 and at most {MAX_EXTENT:,}.")
    return Edge(u, v, length)


def _distances_from(start: Vertex, edges: Sequence[Edge]) -> dict[Vertex, Constant]:
    """Dijkstra's algorithm, in exact numbers. Vertices that cannot be reached are left out."""
    adjacent: dict[Vertex, list[tuple[Vertex, Constant]]] = {}
    for u, v, length in edges:
        adjacent.setdefault(u, []).append((v, length))
        adjacent.setdefault(v, []).append((u, length))
    settled: dict[Vertex, Constant] = {}
    # The repr breaks ties, since an int and a string cannot be compared.
    queue: list[tuple[Constant, str, Vertex]] = [(0, repr(start), start)]
    while queue:
        far, _, vertex = heappop(queue)
        if vertex not in settled:
            settled[vertex] = far
            for other, length in adjacent[vertex]:
                heappush(queue, (far + length, repr(other), other))
    return settled

"""Where a graph's vertices and edges go on the page."""

import cmath
from collections import Counter
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, TypeAlias

from adversary._domains.spaces.graph import Graph

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

    _Points: TypeAlias = NDArray[numpy.complex128]
    _Distances: TypeAlias = NDArray[numpy.float64]

# The least length at which an edge is drawn, as a share of the longest. Over 1/2, no triangle is flat.
_SHORTEST_IN_A_TREE = 0.3
_SHORTEST = 0.6
_ROUNDS = 150
_BENDS = 3  # of a loop, or of an edge beside another


@lru_cache(maxsize=8)
def edge_paths(graph: Graph) -> list[tuple[complex, ...]]:
    """Each edge as a path from its u to its v. The drawing lies on its long side, with its corner at 0 and width 1."""
    # numpy and scipy are slow to load, and only a graph needs them.
    import numpy
    from scipy.sparse import csgraph

    chains = _chains(graph)
    count = max(map(max, chains)) + 1
    longest = max(edge.length for edge in graph.edges)
    shortest = _SHORTEST_IN_A_TREE if len(graph.edges) < len(graph.vertices) else _SHORTEST
    lengths = numpy.zeros((count, count))
    for edge, chain in zip(graph.edges, chains):
        for a, b in pairwise(chain):
            lengths[a, b] = lengths[b, a] = max(edge.length / longest, shortest) if len(chain) == 2 else _SHORTEST / 2
    distances = csgraph.shortest_path(lengths, directed=False)

    # Around a circle in this order, the edges of a tree or a ring do not cross. The other start suits a grid.
    order = csgraph.depth_first_order(lengths, 0, directed=False, return_predecessors=False)
    circle = numpy.exp(2j * cmath.pi * numpy.argsort(order) / count)
    layouts = [_relaxed(start, distances) for start in (circle, _by_far_vertices(distances) + circle / 100)]
    points, _ = min(layouts, key=lambda layout: round(layout[1], 2))

    gaps = abs(points[:, None] - points).round(2)
    first, last = divmod(int(gaps.argmax()), count)
    points = points / (points[last] - points[first])
    points = (points - complex(points.real.min(), points.imag.min())) / numpy.ptp(points.real)
    return [tuple(complex(points[k].round(4)) for k in chain) for chain in chains]


def _chains(graph: Graph) -> list[list[int]]:
    """The nodes along each edge. One that cannot be straight gets nodes of its own to bend at."""
    numbers = {vertex: k for k, vertex in enumerate(graph.vertices)}
    seen: Counter[frozenset[object]] = Counter()
    count = len(numbers)
    chains = []
    for u, v, _ in graph.edges:
        bends = _BENDS if u == v or seen[frozenset((u, v))] else 0
        chains.append([numbers[u], *range(count, count + bends), numbers[v]])
        seen[frozenset((u, v))] += 1
        count += bends
    return chains


def _by_far_vertices(distances: "_Distances") -> "_Points":
    """A rough layout, whose two coordinates compare the distances to vertices that are far apart."""
    west = distances[0].argmax()
    east = distances[west].argmax()
    north = (distances[[west, east]].min(axis=0) + distances.sum(axis=0) / len(distances)).argmax()
    south = distances[north].argmax()
    points: _Points = distances[west] - distances[east] + 1j * (distances[south] - distances[north])
    return points


def _relaxed(points: "_Points", distances: "_Distances") -> tuple["_Points", float]:
    """Stress majorization: moves the points until their gaps are like the distances. Also returns the stress left."""
    import numpy

    weights = 1 / (distances + numpy.eye(len(points))) ** 2 - numpy.eye(len(points))
    inverse = numpy.linalg.pinv(numpy.diag(weights.sum(axis=1)) - weights, hermitian=True).astype(complex)
    for _ in range(_ROUNDS):
        apart = points[:, None] - points
        points = inverse @ (weights * distances * apart / (abs(apart) + 1e-12)).sum(axis=1)
    return points, float((weights * (abs(points[:, None] - points) - distances) ** 2).sum())

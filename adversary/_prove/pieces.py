"""A domain cut into finitely many boxes, so that a proof needs real variables and nothing else.

A piece looks like an element, with a `Range` in place of each number that varies: the pieces of a graph are
(0, Range), (1, Range), and so on. Each element lies in exactly one piece.
"""

import math
from dataclasses import dataclass
from itertools import product
from typing import TypeAlias

from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.cycle import Cycle
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import Element, map_numbers
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.interval import Interval
from adversary._domains.spaces.line import Line
from adversary._domains.spaces.plane import Plane
from adversary._domains.spaces.product import Product
from adversary._errors import InputError
from adversary._numbers.rationals import rational
from adversary._numbers.types import ONE, ZERO, Rational


@dataclass(frozen=True)
class Range:
    """The numbers between two ends. An end is None if there is none. With equal ends it is a constant."""

    low: Rational | None
    high: Rational | None
    includes_low: bool = True
    includes_high: bool = True


Piece: TypeAlias = Element[Range]


def pieces(domain: Domain) -> list[Piece]:
    """The domain's pieces. Ask `count_pieces` first, since a tuple of domains may have very many."""
    match domain:
        case Interval():
            return [Range(rational(domain.low), rational(domain.high))]
        case Line():
            return [Range(None, None)]
        case Cycle():
            return [Range(ZERO, ONE, includes_high=False)]
        case Plane():
            return [(Range(ZERO, ONE), Range(ZERO, ONE))]
        case Graph():
            return [(index, _along_edge(domain, index)) for index in range(len(domain.edges))]
        case Choice():
            return [map_numbers(value, lambda x: Range(rational(x), rational(x))) for value in domain.values]
        case Product():
            return list(product(*map(pieces, domain.parts)))
    raise InputError(f"A proof does not support {domain}. Search instead, or use another domain.")


def count_pieces(domain: Domain) -> int:
    if isinstance(domain, Product):
        return math.prod(map(count_pieces, domain.parts))
    return len(pieces(domain))


def _along_edge(graph: Graph, index: int) -> Range:
    """An edge has those of its two vertices that are written on it."""
    u, v, length = graph.edges[index]
    return Range(ZERO, rational(length), graph.vertices[u] == (index, 0), graph.vertices[v] == (index, length))

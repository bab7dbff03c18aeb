"""The words that figures and LaTeX share. Both count agents and groups from 1, as papers do."""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import cast

from adversary._domains.outcome import Place, PublicOutcome, coordinates, draws_of
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.graph import Graph
from adversary._errors import shortened
from adversary._numbers.rationals import format_exact
from adversary._numbers.types import Value
from adversary._render import terminal_text
from adversary._render.outcome_parts import OutcomeParts, Shown
from adversary._render.terminal_text import Notation

LONGEST_LABEL = 240  # characters
_LONGEST_FRACTION = 9
_LONGEST_NAME = 18


def number(x: Value) -> str:
    """The fraction if it is short, and else a decimal that is marked as rounded."""
    text = format_exact(x)
    if x == math.inf:
        text = "∞"
    elif len(text) > _LONGEST_FRACTION:
        text = f"≈{terminal_text.decimal(x, 4)}"
    return text.replace("-", "−")


def equals(x: Value) -> str:
    """`= 17/8`, or `≈ 1.414`."""
    text = number(x)
    return f"≈ {text[1:]}" if text.startswith("≈") else f"= {text}"


def _shortened(name: str) -> str:
    return shortened(name, _LONGEST_NAME)


SHORT = Notation(number, _shortened)  # for the labels of a picture


def agents(which: Iterable[int]) -> str:
    return terminal_text.agents([agent + 1 for agent in which])


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    """`a, b and c`."""
    *first, last = items
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def sites(drawn: PublicOutcome) -> list[tuple[Fraction, Fraction]]:
    """(probability, location) for each facility of each draw, if locations are numbers and an outcome is no more."""
    return [(probability, y) for probability, place in draws_of(drawn) for y in coordinates(place)]


def point(space: Domain, location: Shown, notation: Notation) -> str:
    """`1/2`, `(0, 1/3)`, or on a graph `vertex a` and `1/2 from vertex a towards b`."""
    if not isinstance(space, Graph):
        return notation.element(location)
    index, along = cast(tuple[int, Fraction], location)
    edge = space.edges[index]
    u, v = notation.element(edge.u), notation.element(edge.v)
    if along in (0, edge.length):
        return f"vertex {v if along else u}"
    parallel = [other for other in space.edges if {other.u, other.v} == {edge.u, edge.v}]
    which = f" on edge {index}" if len(parallel) > 1 else ""
    return f"{notation.element(along)} from vertex {u} towards {v}{which}"


def outcome(drawn: PublicOutcome, number: Callable[[Fraction], str], longest: int = 4) -> str:
    """`at 0 and 1`, or `at 0 (w.p. 1/4) or 1 (w.p. 3/4)`. More draws than `longest` are only counted."""
    return f"at {_draws(drawn, Notation(number), longest, lambda place: list(map(number, coordinates(place))))}"


def any_outcome(drawn: PublicOutcome, parts: OutcomeParts, notation: Notation, longest: int = 4) -> str:
    """Like `outcome`, in any model, and without the `at`. One that is more than its facilities is written whole."""

    def pieces(place: Shown) -> list[str]:
        if parts.has_only_facilities:
            return [point(parts.space, site, notation) for site in parts.sites(place)]
        return [notation.element(place)]

    return _draws(drawn, notation, longest, pieces)


def briefly(drawn: PublicOutcome, parts: OutcomeParts, noun: str = "") -> str:
    """`at 0 and 1` after the noun, or `chooses (left, 1/2)`. For a picture, whose markers show what each agent gets."""
    is_drawn = len(parts.facilities) + len(parts.for_agents) == len(parts.all) and len(draws_of(drawn)) == 1
    if parts.has_only_facilities:
        where = any_outcome(drawn, parts, SHORT)
    elif parts.facilities and is_drawn:
        where = listed(point(parts.space, site, SHORT) for site in parts.sites(draws_of(drawn)[0][1]))
    else:
        return f"{'outcome' if noun else 'chooses'} {any_outcome(drawn, parts, SHORT)}"
    return f"{noun} at {where}".lstrip()


def _draws(
    drawn: PublicOutcome, notation: Notation, longest: int, pieces: Callable[[Place[Fraction]], list[str]]
) -> str:
    draws = draws_of(drawn)
    if len(draws) > longest:
        return f"one of {len(draws):,} random outcomes"
    if len(draws) == 1:
        return listed(pieces(draws[0][1]))
    options = [f"{_together(pieces(place))} (w.p. {notation.number(probability)})" for probability, place in draws]
    return listed(options, "or")


def _together(pieces: list[str]) -> str:
    return pieces[0] if len(pieces) == 1 else f"({', '.join(pieces)})"

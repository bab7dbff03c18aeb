"""The words that figures and LaTeX share. Both count agents and groups from 1, as papers do."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from adversary._domains.outcome import Place, PublicOutcome, coordinates, draws_of
from adversary._render import terminal_text


def agents(which: Iterable[int]) -> str:
    return terminal_text.agents([agent + 1 for agent in which])


def listed(items: Iterable[str], conjunction: str = "and") -> str:
    """`a, b and c`."""
    *first, last = items
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def sites(drawn: PublicOutcome) -> list[tuple[Fraction, Fraction]]:
    """(probability, location) for each facility of each draw."""
    return [(probability, y) for probability, place in draws_of(drawn) for y in coordinates(place)]


def outcome(drawn: PublicOutcome, number: Callable[[Fraction], str], longest: int = 4) -> str:
    """`at 0 and 1`, or `at 0 (w.p. 1/4) or 1 (w.p. 3/4)`. More draws than `longest` are only counted."""
    draws = draws_of(drawn)
    if len(draws) > longest:
        return f"at one of {len(draws):,} random outcomes"
    if len(draws) == 1:
        return f"at {listed(number(y) for _, y in sites(drawn))}"
    options = [f"{_place(place, number)} (w.p. {number(probability)})" for probability, place in draws]
    return f"at {listed(options, 'or')}"


def _place(place: Place[Fraction], number: Callable[[Fraction], str]) -> str:
    return f"({', '.join(map(number, place))})" if isinstance(place, tuple) else number(place)

"""Where the facilities go.

A place is a location, or a tuple of locations if there are several facilities. An outcome is a lottery over places.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias, TypeVar

from adversary._domains.lottery import Lottery
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import ZERO, Rational

T = TypeVar("T")
U = TypeVar("U")

Place: TypeAlias = T | tuple[T, ...]
Outcome: TypeAlias = tuple[tuple[T, Place[T]], ...]  # (probability, place); a sure outcome has one pair
PublicOutcome: TypeAlias = Fraction | tuple[Fraction, ...] | Lottery  # in results: as a mechanism would return it


def coordinates(place: Place[T]) -> tuple[T, ...]:
    """The location of each facility."""
    return place if isinstance(place, tuple) else (place,)


def as_place(locations: Sequence[T]) -> Place[T]:
    """The inverse of `coordinates`."""
    return locations[0] if len(locations) == 1 else tuple(locations)


def map_place(place: Place[T], number: Callable[[T], U]) -> Place[U]:
    """The same place in another number type."""
    return tuple(map(number, place)) if isinstance(place, tuple) else number(place)


def map_outcome(outcome: Outcome[T], number: Callable[[T], U]) -> Outcome[U]:
    """The same outcome in another number type."""
    return tuple((number(probability), map_place(place, number)) for probability, place in outcome)


def public_outcome(outcome: Outcome[Rational]) -> PublicOutcome:
    """The outcome as results hold it."""
    draws: Outcome[Fraction] = map_outcome(outcome, to_fraction)
    return draws[0][1] if len(draws) == 1 else Lottery(draws)


def draws_of(outcome: PublicOutcome) -> Outcome[Fraction]:
    """The (probability, place) pairs of a result's outcome, also of a sure one."""
    return outcome.draws if isinstance(outcome, Lottery) else ((Fraction(1), outcome),)


def merged(outcome: Outcome[Rational]) -> Outcome[Rational]:
    """The same lottery with each place once, in order, and without the places that are never drawn."""
    if len(outcome) == 1:
        return outcome
    chances: dict[Place[Rational], Rational] = {}
    for probability, place in outcome:
        chances[place] = chances.get(place, ZERO) + probability
    return tuple((chances[place], place) for place in sorted(chances) if chances[place])


def distance(first: Outcome[float], second: Outcome[float]) -> float:
    """How far two outcomes are apart, by the first two moments of each facility's location."""
    one_place = first[0][1]
    other_place = second[0][1]
    if len(first) == len(second) == 1 and isinstance(one_place, float) and isinstance(other_place, float):
        return abs(one_place - other_place)
    moved = 0.0
    for facility in range(len(coordinates(one_place))):
        for power in (1, 2):
            moved += abs(_moment(first, facility, power) - _moment(second, facility, power)) / power
    return moved


def _moment(outcome: Outcome[float], facility: int, power: int) -> float:
    return sum([probability * coordinates(place)[facility] ** power for probability, place in outcome])

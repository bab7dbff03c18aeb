"""Where the facilities go.

A place is a location, or a tuple of locations if there are several facilities. An outcome is a lottery over places.
In a model with a space or an outcome of its own, a place is any element of that domain. `coordinates` and `as_place`
are not for those.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from types import NoneType
from typing import TypeAlias, TypeVar, cast

from adversary._domains.lottery import Lottery
from adversary._domains.spaces.element import Element, map_numbers
from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import ZERO, Rational

T = TypeVar("T")
U = TypeVar("U")

Place: TypeAlias = T | tuple[T, ...]
Outcome: TypeAlias = tuple[tuple[T, Place[T]], ...]  # (probability, place); a sure outcome has one pair
PublicOutcome: TypeAlias = Fraction | tuple[Fraction, ...] | Lottery  # in results: as a mechanism would return it

_NO_NUMBERS = tuple, int, str, NoneType


def coordinates(place: Place[T]) -> tuple[T, ...]:
    """The location of each facility."""
    return place if isinstance(place, tuple) else (place,)


def as_place(locations: Sequence[T]) -> Place[T]:
    """The inverse of `coordinates`."""
    return locations[0] if len(locations) == 1 else tuple(locations)


def map_place(place: Place[T], number: Callable[[T], U]) -> Place[U]:
    """The same place in another number type. Labels stay as they are."""
    if isinstance(place, _NO_NUMBERS):
        return cast("Place[U]", map_numbers(place, number))
    return number(place)


def map_outcome(outcome: Outcome[T], number: Callable[[T], U]) -> Outcome[U]:
    """The same outcome in another number type."""
    return tuple([(number(probability), map_place(place, number)) for probability, place in outcome])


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
    return tuple((chances[place], place) for place in sorted(chances, key=_order) if chances[place])


def _order(place: Element[Rational]) -> tuple[object, ...]:
    """A key by which any two places can be sorted, even a label beside a number."""
    if isinstance(place, tuple):
        return 2, *map(_order, place)
    return (1, str(place)) if place is None or isinstance(place, str) else (0, place)


def distance(first: Outcome[float], second: Outcome[float]) -> float:
    """How far two outcomes are apart: by the first two moments of each number, and the chances of each label."""
    one_place = first[0][1]
    other_place = second[0][1]
    if len(first) == len(second) == 1 and isinstance(one_place, float) and isinstance(other_place, float):
        return abs(one_place - other_place)
    ones = _moments(first)
    others = _moments(second)
    return sum([abs(ones.get(key, 0.0) - others.get(key, 0.0)) for key in ones | others])


def _moments(outcome: Outcome[float]) -> dict[object, float]:
    """By the position within a place. A label counts half, so that two different ones are 1 apart."""
    moments: dict[object, float] = defaultdict(float)

    def add(probability: float, part: Element[float], path: tuple[int, ...]) -> None:
        if isinstance(part, float):
            moments[path, 1] += probability * part
            moments[path, 2] += probability * part**2 / 2
        elif isinstance(part, tuple):
            for index, inner in enumerate(part):
                add(probability, inner, (*path, index))
        else:
            moments[path, "label", part] += probability / 2

    for probability, place in outcome:
        add(probability, place, ())
    return moments

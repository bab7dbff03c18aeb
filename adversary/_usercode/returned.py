"""What a user's function returns as an outcome, checked and brought into one form."""

from collections.abc import Callable
from typing import Any

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import Outcome, Place
from adversary._errors import brief
from adversary._numbers.rationals import is_finite_number
from adversary._numbers.types import Number

_ROUNDING = 1e-12  # how far a float run may stray from [0, 1], or its probabilities from a sum of 1


class Unreadable(Exception):
    """What a function returned is no outcome."""


def without_numpy(raw: object) -> object:
    """Python's own number in place of a numpy scalar, or of an array without dimensions. Anything else stays."""
    if getattr(raw, "shape", None) == () and hasattr(raw, "item"):
        return raw.item()
    return raw


def _unit(raw: Any, number: Callable[[Number], Number], what: str) -> Number:
    if getattr(raw, "shape", None) == ():  # a numpy scalar, or an array without dimensions
        raw = raw.item()
    if not (is_finite_number(raw) or hasattr(raw, "concrete")):
        raise Unreadable(f"{brief(raw)}, which is not a {what},")
    x = number(raw)
    if number is float and -_ROUNDING <= x <= 1 + _ROUNDING:
        return min(max(x, 0.0), 1.0)
    if not 0 <= x <= 1:
        raise Unreadable(f"the {what} {brief(getattr(x, 'concrete', raw))}, outside [0, 1],")
    return x


def read_place(raw: Any, facilities: int, number: Callable[[Number], Number]) -> Place:
    """Check where the facilities are, and convert each location with `number`."""
    several = isinstance(raw, tuple | list) or getattr(raw, "ndim", 0) == 1
    places = tuple(_unit(x, number, "location") for x in (raw if several else [raw]))
    if len(places) != facilities:
        raise Unreadable(f"{len(places)} location(s) where --facilities is {facilities}")
    return places if facilities > 1 else places[0]


def read_outcome(raw: Any, facilities: int, number: Callable[[Number], Number]) -> Outcome:
    if not isinstance(raw, Lottery):
        return ((number(1), read_place(raw, facilities, number)),)
    outcome = tuple((_unit(p, number, "probability"), read_place(place, facilities, number)) for p, place in raw)
    total = sum(probability for probability, _ in outcome)
    if abs(total - 1) > _ROUNDING if number is float else total != 1:
        raise Unreadable(f"a lottery whose probabilities sum to {getattr(total, 'concrete', total)}, not 1,")
    return outcome

"""What a user's function returns as an outcome, checked and brought into one form."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import SupportsFloat, cast

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import Outcome, Place
from adversary._domains.spaces.domain import Domain, NotAnElement, parts_of
from adversary._errors import brief, shortened
from adversary._numbers.rationals import is_finite_number, snap
from adversary._numbers.traced import Traced
from adversary._numbers.types import Converter, N, total

_ROUNDING = 1e-12  # how far a float run may stray from [0, 1], or its probabilities from a sum of 1
_SINGLE_ROUNDING = 2e-6  # the same in single precision
_LONGEST = 200  # characters of a place in a message


class Unreadable(Exception):
    """What a function returned is no outcome."""


def without_numpy(raw: object) -> object:
    """Python's own number in place of a numpy scalar, or of an array without dimensions. Anything else stays."""
    if getattr(raw, "shape", None) == () and hasattr(raw, "item"):
        return raw.item()
    return raw


def _rounding(*values: float) -> float:
    """How far these floats may stray. It is further if all are in single precision, as torch gives them."""
    are_singles = all(abs(x.as_integer_ratio()[0]) < 2**24 for x in values)
    return _SINGLE_ROUNDING if are_singles else _ROUNDING


def _unit(raw: object, number: Converter[N], what: str) -> N:
    """A number in [0, 1], converted with `number`. A float just outside is moved to the end that it missed."""
    if type(raw) is float and 0.0 <= raw <= 1.0:  # the usual case
        return number(raw)
    raw = without_numpy(raw)
    if not (is_finite_number(raw) or type(raw) is Traced):
        raise Unreadable(f"{brief(raw)}, which is not a {what},")
    x = number(raw)
    if 0 <= x <= 1:
        return x
    if type(x) is float and max(-float(x), float(x) - 1) <= _rounding(float(x)):
        return number(0 if x < 0 else 1)
    raise Unreadable(f"the {what} {brief(getattr(x, 'concrete', raw))}, outside [0, 1],")


def read_place(raw: object, facilities: int, number: Converter[N]) -> Place[N]:
    """Check where the facilities are, and convert each location with `number`."""
    several = isinstance(raw, tuple | list) or getattr(raw, "ndim", 0) == 1
    locations = raw if several and isinstance(raw, Iterable) else [raw]
    places = tuple(_unit(x, number, "location") for x in locations)
    if len(places) != facilities:
        raise Unreadable(f"{len(places)} location(s) where --facilities is {facilities}")
    return places if facilities > 1 else places[0]


def read_element(raw: object, domain: Domain, number: Converter[N]) -> Place[N]:
    """Check that a place is in the domain, and convert its numbers. Floats may miss the domain by rounding."""
    try:
        return cast("Place[N]", domain.read(raw, lambda x: number(_real(x))))
    except NotAnElement as problem:
        unreadable = Unreadable(f"{written(raw)}, which is no outcome of the model ({problem}),")
    if number is float:
        with suppress(NotAnElement):
            return cast("Place[N]", domain.read(raw, _unrounded))
    raise unreadable


def _real(raw: object) -> SupportsFloat:
    if type(raw) is float and not raw - raw:  # the usual case
        return raw
    raw = without_numpy(raw)
    if is_finite_number(raw) or type(raw) is Traced:
        return raw
    raise NotAnElement(f"{written(raw)} is not a number")


def _unrounded(raw: object) -> float:
    x = _real(raw)
    return float(snap(x, _rounding(x) * max(1, abs(x)))) if isinstance(x, float) else float(x)


def written(raw: object) -> str:
    """A place for a message, or what was meant to be one."""
    parts = parts_of(raw)
    if parts is not None:
        text = f"({', '.join(map(written, parts))}{',' * (len(parts) == 1)})"
        return shortened(text, _LONGEST)
    raw = getattr(raw, "concrete", raw)  # A tracing number stands for its concrete value.
    return str(raw)[:_LONGEST] if is_finite_number(raw) else brief(raw)


def read_outcome(raw: object, read: Callable[[object], Place[N]], number: Converter[N]) -> Outcome[N]:
    """Check a place or a Lottery. `read` reads each place, and `number` converts each probability."""
    if not isinstance(raw, Lottery):
        return ((number(1), read(raw)),)
    outcome = tuple((_unit(p, number, "probability"), read(place)) for p, place in raw)
    mass = total(probability for probability, _ in outcome)
    if number is float and _ROUNDING < abs(float(mass) - 1) <= _rounding(*(float(p) for p, _ in outcome)):
        return tuple((probability / mass, place) for probability, place in outcome)
    is_wrong = abs(float(mass) - 1) > _ROUNDING if number is float else bool(mass - 1)
    if is_wrong:
        raise Unreadable(f"a lottery whose probabilities sum to {getattr(mass, 'concrete', mass)}, not 1,")
    return outcome

"""Saved values, written as Python. Text passes through `ascii`, so it stays data in a script."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from adversary._domains.profile import Profile
from adversary._domains.spaces.element import Element, is_label
from adversary._numbers.types import Rational
from adversary._questions.records import Argument
from adversary._results.encoding import encode, encode_fields


def json_value(value: object) -> str:
    """The value as in JSON."""
    return ascii(encode(value))


def tuple_of(parts: Iterable[str]) -> str:
    """Each part gets a comma, which a tuple of one needs."""
    return "(" + " ".join(f"{part}," for part in parts) + ")"


def interval_test(name: str, ends: Sequence[Fraction | Rational], included: Sequence[bool]) -> str:
    """The function that says whether a number is in an interval."""
    left, right = ("<=" if is_included else "<" for is_included in included)
    return f"lambda {name}: Exact('{ends[0]}') {left} {name} {right} Exact('{ends[1]}')"


def linear_in_t(slope: Fraction, constant: Fraction) -> str:
    """slope * t + constant."""
    terms = ["t" if slope == 1 else f"t * Exact('{slope}')"] if slope else []
    if constant or not slope:
        terms.append(f"Exact('{constant}')")
    return " + ".join(terms)


def element(value: Element[Rational]) -> str:
    """A value of a domain."""
    if isinstance(value, tuple):
        return tuple_of(map(element, value))
    return ascii(value) if is_label(value) else f"Exact('{value}')"


def argument(saved: Argument, given: object = None) -> str:
    """A keyword's value. A vector gets the type that the function was `given`."""
    if isinstance(saved, tuple):
        parts = tuple_of(map(argument, saved))
        if hasattr(given, "dtype"):
            return f"__import__('numpy').array({parts})"
        return f"list({parts})" if isinstance(given, list) else parts
    if isinstance(saved, dict) and saved["number"].endswith("inf"):
        return f"float({saved['number']!a})"
    if isinstance(saved, dict):
        return f"replay.numbers({saved['number']!a})"
    return ascii(saved)


def profile(saved: Profile[Fraction], may_be_invalid: bool = False) -> str:
    """The call that has the script's `replay` make the profile."""
    keywords = [f"{key}={value!a}" for key, value in encode_fields(saved).items() if key != "space"]
    if may_be_invalid:
        keywords.append("valid=False")
    return f"replay.profile({', '.join(keywords)})"

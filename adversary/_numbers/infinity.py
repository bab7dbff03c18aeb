"""Arithmetic with a cost that may be infinite. In a run on any kind of number, such a cost is the float `math.inf`.

Floats give NaN for ∞ - ∞ and 0 · ∞. Here two infinite costs are equally bad, and what is never drawn costs nothing.
"""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, SupportsFloat

from adversary._numbers.types import INFINITY, Infinity, N, Rational, Score

if TYPE_CHECKING:
    from typing_extensions import TypeIs

MINUS_INFINITY = Infinity(-math.inf)  # never a cost, but the gain of a move to an infinite one


def is_infinite(x: object) -> "TypeIs[Infinity]":
    return isinstance(x, float) and math.isinf(x)


def difference(left: N | Infinity, right: N | Infinity, zero: N) -> N | Infinity:
    """left - right, which is `zero` if both are infinite."""
    if is_infinite(left):
        return zero if is_infinite(right) else INFINITY
    return MINUS_INFINITY if is_infinite(right) else left - right


def weighted(probability: N, value: N) -> N:
    """probability · value, which is 0 if the probability is."""
    if is_infinite(value):
        return value if probability else probability
    return probability * value


def or_infinite(back: Callable[[SupportsFloat], Rational], x: SupportsFloat) -> Score:
    """The number as `back` converts it, unless it is infinite."""
    return Infinity(float(x)) if is_infinite(x) else back(x)

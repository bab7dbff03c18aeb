"""The largest ratio that a test rules out."""

from collections.abc import Callable, Iterable

from gmpy2 import mpq

from adversary._numbers.rationals import snap
from adversary._numbers.types import INFINITY, Rational, Score, is_finite

_NEARLY_INFINITE = 1_000


def largest_ratio(
    rules_out: Callable[[Score], object], at_least: Score, precision: Rational, guesses: Iterable[Score] = ()
) -> Score:
    """A ratio that is ruled out, within `precision` of the largest, given that `at_least` is ruled out."""
    if not is_finite(at_least):
        return at_least
    low = at_least
    step = precision  # Often `low` is the answer already.
    while rules_out(low + step):
        low += step
        if low > _NEARLY_INFINITE:
            return INFINITY if rules_out(INFINITY) else low
        step = max(step * 4, mpq(1, 8))
    high = low + step
    while high - low > precision:
        middle = snap((low + high) / 2, (high - low) / 8)
        if rules_out(middle):
            low = middle
        else:
            high = middle
    for guess in (snap(high, high - low), *guesses):  # The true value is often a simple fraction.
        if is_finite(guess) and low < guess <= high and rules_out(guess):
            low = guess
    return low

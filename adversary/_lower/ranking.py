"""Which of two lower bounds is the better answer."""

from typing import Protocol

from gmpy2 import mpq

from adversary._numbers.types import Score, is_finite

LEAST_GAIN = mpq(1, 5_000)  # A longer or less round argument has to gain this much.


class Ranked(Protocol):
    @property
    def bound(self) -> Score: ...

    def complexity(self) -> tuple[int, int, int, int]:
        """How hard it is to read: the numbers of profiles, agents and groups, and then the size of its fractions."""


def beats(found: Ranked, other: Ranked | None, target: Score | None) -> bool:
    """Whether `found` alone reaches the target, is simpler and no weaker, or is stronger."""
    if other is None:
        return True
    if target is not None and (found.bound >= target) != (other.bound >= target):
        return found.bound >= target
    if found.complexity() < other.complexity():
        return found.bound >= other.bound
    return is_finite(other.bound) and found.bound > other.bound + LEAST_GAIN

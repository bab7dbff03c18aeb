"""Classes of numbers of agents, and the numbers that are linear in n within one."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from adversary._numbers.rationals import to_fraction
from adversary._numbers.types import ONE, ZERO, Rational


class Linear(NamedTuple):
    """slope · n + offset."""

    slope: Rational
    offset: Rational

    def at(self, n: int) -> Rational:
        return self.slope * n + self.offset

    def plus(self, other: Linear) -> Linear:
        return Linear(self.slope + other.slope, self.offset + other.offset)

    def minus(self, other: Linear) -> Linear:
        return self.plus(other.times(-ONE))

    def times(self, factor: Rational) -> Linear:
        return Linear(self.slope * factor, self.offset * factor)


SIZE = Linear(ONE, ZERO)  # n itself


class Sizes(NamedTuple):
    """first, first + step, first + 2 step, and so on: up to `last`, which is one of them, or without end."""

    first: int = 1
    step: int = 1
    last: int | None = None

    def __str__(self) -> str:
        start = [str(n) for n in self.smallest(3)]
        if self.last is None:
            return ", ".join([*start, "..."])
        return ", ".join(start if str(self.last) in start else [*start, "...", str(self.last)])

    def smallest(self, count: int) -> range:
        """The first few."""
        end = self.first + count * self.step
        return range(self.first, end if self.last is None else min(end, self.last + 1), self.step)

    def between(self, low: int, high: int | None) -> Sizes | None:
        """Those from low to high, if there are any."""
        first = max(self.first, low + (self.first - low) % self.step)
        last = min((end for end in (self.last, high) if end is not None), default=None)
        if last is None:
            return Sizes(first, self.step)
        return Sizes(first, self.step, last - (last - first) % self.step) if first <= last else None

    def by_sign(self, x: Linear) -> list[Sizes]:
        """Parts in each of which x has one sign."""
        if not x.slope:
            return [self]
        root = to_fraction(-x.offset / x.slope)
        below = math.ceil(root) - 1
        above = math.floor(root) + 1
        parts = self.between(1, below), self.between(below + 1, above - 1), self.between(above, None)
        return [part for part in parts if part is not None]

    def always(self, x: Linear, test: Callable[[Rational], bool]) -> bool:
        """Whether x passes a test of its sign at every size."""
        return all(test(x.at(part.first)) for part in self.by_sign(x))

    def period(self, x: Linear) -> int:
        """After how many steps the fractional part of x is the same again."""
        return 1 if self.first == self.last else int((x.slope * self.step).denominator)

    def by_remainder(self, period: int) -> list[Sizes]:
        """Parts that each take every `period`-th size."""
        parts = [Sizes(first, self.step * period).between(first, self.last) for first in self.smallest(period)]
        return [part for part in parts if part is not None]

    def simplest(self, x: Linear) -> Linear:
        """One form for all that are equal at these sizes."""
        return Linear(ZERO, x.at(self.first)) if self.first == self.last else x

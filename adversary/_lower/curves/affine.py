"""Numbers that are affine in one unknown t, so that one run of exact code decides a whole interval of values of t.

The code runs at one value of t. Each comparison narrows the *cell*: the interval in which the run goes the same way.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar, cast

from adversary import _cutoff
from adversary._lower.regions import Line, Segment, around
from adversary._numbers.types import ONE, ZERO, Rational

T = TypeVar("T")

_SHARE = ONE * 43 / 101  # how far along an interval the code runs. Nothing special is likely to happen there.


class NotAffine(Exception):
    """A number depends on t in another way, as a product of two locations does."""


class Sweep:
    """Runs code for every t in a part of `whole`."""

    def __init__(self, whole: Segment) -> None:
        self.at = whole[0][0]  # the value of t on this run
        self.cell = whole
        self._whole = whole

    def cells(self, segment: Segment, run: Callable[[Rational], T]) -> list[tuple[Segment, T]]:
        """Cells that make up the segment, from left to right, each with what `run` returns for the t in it.

        In a cell that is one point, t is a plain number.
        """
        found = []
        pending = [segment]
        while pending:
            _cutoff.check()
            part = self.cell = pending.pop()
            (low, _), (high, _) = part
            self.at = low + _SHARE * (high - low)
            result = run(low if low == high else self.number(ONE, ZERO))
            if low < high and self.cell[0] == self.cell[1]:
                pending.append(self.cell)
            else:
                found.append((self.cell, result))
            pending += around(self.cell, part)
        return sorted(found, key=lambda pair: pair[0])

    def number(self, slope: Rational, constant: Rational) -> Rational:
        """slope · t + constant. To the code that computes with it, it is one more rational."""
        return cast(Rational, Affine(self, slope, constant)) if slope else constant

    def sign(self, slope: Rational, constant: Rational) -> int:
        """The sign of slope · t + constant. The cell shrinks to where it has this sign."""
        if not slope:
            return (constant > 0) - (constant < 0)
        root = -constant / slope
        side = (self.at > root) - (self.at < root)
        low, high = self.cell
        self.cell = max(low, (root, side)) if side >= 0 else low, min(high, (root, side)) if side <= 0 else high
        return side if slope > 0 else -side

    def narrow(self, cell: Segment) -> None:
        """Goes on with a result that is known to hold in this cell."""
        self.cell = max(self.cell[0], cell[0]), min(self.cell[1], cell[1])

    @contextmanager
    def afresh(self) -> Iterator[None]:
        """Inside, the cell depends on no earlier comparison, so that a result can be kept with it for other runs."""
        earlier = self.cell
        self.cell = self._whole
        try:
            yield
        finally:
            self.narrow(earlier)


def as_line(x: Rational | Affine) -> Line:
    """The slope in t, and the constant."""
    return (x.slope, x.constant) if isinstance(x, Affine) else (ZERO, x)


def on_this_run(x: Rational | Affine) -> Rational:
    """The plain value. It must not steer the run, which would then be right for one t only."""
    return x.slope * x.sweep.at + x.constant if isinstance(x, Affine) else x


def sweep_of(x: object) -> Sweep | None:
    return x.sweep if isinstance(x, Affine) else None


class Affine:
    """slope · t + constant, with a slope that is not 0."""

    __slots__ = ("constant", "slope", "sweep")

    def __init__(self, sweep: Sweep, slope: Rational, constant: Rational) -> None:
        self.sweep = sweep
        self.slope = slope
        self.constant = constant

    def __add__(self, other: Rational | Affine) -> Rational:
        slope, constant = as_line(other)
        return self.sweep.number(self.slope + slope, self.constant + constant)

    def __sub__(self, other: Rational | Affine) -> Rational:
        slope, constant = as_line(other)
        return self.sweep.number(self.slope - slope, self.constant - constant)

    def __rsub__(self, other: Rational) -> Rational:
        return self.sweep.number(-self.slope, other - self.constant)

    def __neg__(self) -> Rational:
        return self.sweep.number(-self.slope, -self.constant)

    def __mul__(self, other: Rational | Affine) -> Rational:
        if isinstance(other, Affine):
            raise NotAffine
        return self.sweep.number(self.slope * other, self.constant * other)

    def __truediv__(self, other: Rational | Affine) -> Rational:
        if isinstance(other, Affine):
            raise NotAffine
        return self.sweep.number(self.slope / other, self.constant / other)

    def __rtruediv__(self, other: Rational) -> Rational:
        raise NotAffine

    __radd__ = __add__
    __rmul__ = __mul__

    def _compared(self, other: object) -> int:
        slope, constant = as_line(cast(Rational, other))
        return self.sweep.sign(self.slope - slope, self.constant - constant)

    def __lt__(self, other: object) -> bool:
        return self._compared(other) < 0

    def __le__(self, other: object) -> bool:
        return self._compared(other) <= 0

    def __gt__(self, other: object) -> bool:
        return self._compared(other) > 0

    def __ge__(self, other: object) -> bool:
        return self._compared(other) >= 0

    def __eq__(self, other: object) -> bool:  # This also leaves it without a hash, which would hide comparisons.
        return self._compared(other) == 0

    def __bool__(self) -> bool:
        return self._compared(ZERO) != 0

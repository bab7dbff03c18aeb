"""A uniform random number that is never drawn: each comparison is a branch, which narrows the interval it lies in."""

from __future__ import annotations

import math
from typing import NoReturn

from adversary._usercode.draws.branches import choose, continuous
from adversary._usercode.reals import Scalar

USED_AS_NUMBER = "a uniform random number that is not just compared with other numbers"


class Uniform:
    """`shift + scale * u`, where u is uniform on the interval, which all numbers made from the same draw share."""

    def __init__(self, interval: list[Scalar], scale: Scalar, shift: Scalar) -> None:
        self._interval = interval
        self._scale = scale
        self._shift = shift

    def __lt__(self, bound: Scalar | Uniform) -> bool:
        """Equality has the chance 0."""
        if bound is self:  # as numpy's searchsorted asks
            return False
        if _is_array(bound):
            return NotImplemented
        threshold = (_fixed(bound) - self._shift) / self._scale
        low, high = self._interval
        if threshold <= low or threshold >= high:
            is_below = threshold >= high
        else:
            is_below = choose([threshold - low, high - threshold]) == 0
            self._interval[1 if is_below else 0] = threshold
        return is_below == (self._scale > 0)

    def __gt__(self, bound: Scalar | Uniform) -> bool:
        if _is_array(bound):
            return NotImplemented
        return bound is not self and not self < bound

    def __le__(self, bound: Scalar | Uniform) -> bool:
        return NotImplemented if _is_array(bound) else not self > bound

    def __ge__(self, bound: Scalar | Uniform) -> bool:
        return NotImplemented if _is_array(bound) else not self < bound

    def __add__(self, other: Scalar) -> Uniform:
        return Uniform(self._interval, self._scale, self._shift + _fixed(other))

    def __mul__(self, other: Scalar | int) -> Uniform | Scalar:
        if _fixed(other) == 0:
            return self._shift * 0
        return Uniform(self._interval, self._scale * other, self._shift * other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Uniform:
        return Uniform(self._interval, -self._scale, -self._shift)

    def __sub__(self, other: Scalar) -> Uniform:
        return self + -other

    def __rsub__(self, other: Scalar) -> Uniform:
        return -self + other

    def __truediv__(self, other: Scalar) -> Uniform:
        return Uniform(self._interval, self._scale / _fixed(other), self._shift / other)

    def __floor__(self) -> int:
        whole = math.floor(min(self._shift + self._scale * end for end in self._interval))
        while not self < self._shift * 0 + (whole + 1):
            whole += 1
        return whole

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __int__(self) -> int:
        whole = math.floor(self)
        return whole + 1 if whole < 0 else whole

    def __round__(self, digits: int | None = None) -> Scalar | int:
        if digits is not None:
            scale = (self._shift * 0 + 10) ** digits
            return round(self * scale) / scale
        return math.floor(self + (self._shift * 0 + 1) / 2)

    def __bool__(self) -> bool:
        return True

    def _refuse(self, *others: object) -> NoReturn:
        raise continuous(USED_AS_NUMBER)

    __float__ = __abs__ = __pow__ = __rpow__ = __rtruediv__ = __mod__ = __floordiv__ = __format__ = __repr__ = _refuse


def _is_array(x: object) -> bool:
    """Whether it is numpy's array, which then compares each of its entries."""
    return getattr(x, "ndim", 0) > 0


def _fixed(x: Scalar | int | Uniform) -> Scalar | int:
    """The other operand, which must not be random too."""
    if isinstance(x, Uniform):
        raise continuous("a comparison or a sum of two uniform random numbers")
    return x

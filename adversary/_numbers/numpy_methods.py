"""The methods that numpy's floats have and Python's lack. Our numbers stand for both."""

from collections.abc import Callable
from typing import Any, Self


class NumpyMethods:
    """A base of `Exact` and `Traced`, whose arithmetic it uses. The arguments are numpy's."""

    __slots__ = ()

    def item(self) -> Self:
        return self

    tolist = copy = squeeze = item

    def astype(self, kind: Callable[[object], object]) -> object:
        return kind(self)

    def round(self: Any, decimals: int = 0, out: None = None) -> object:
        return round(self, decimals)

    def clip(self: Any, min: object = None, max: object = None, out: None = None) -> object:
        zero = self * 0  # Adding it makes a bound our kind of number.
        clipped = self
        if min is not None and clipped < min:
            clipped = zero + min
        if max is not None and clipped > max:
            clipped = zero + max
        return clipped

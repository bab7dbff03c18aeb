"""The vertical axis of a sweep. It is in the data's own units, so that a user can draw on it."""

import math
from collections.abc import Iterable, Sequence

from matplotlib.axes import Axes

from adversary._features.sweep.chart import Limits
from adversary._numbers.types import Value
from adversary._render.plots import ticks
from adversary._render.plots.scale import BREAK, Scale

_MARGIN = 0.06  # of the axis, at an end that the user has left open
_FLAT = 0.1  # How far the axis reaches on each side of data that has one value, as a share of that value.


class Heights:
    """Fits the data between the user's limits. Infinity has a place of its own, above a dashed line."""

    def __init__(self, data: Sequence[float], limits: Limits) -> None:
        self._is_fixed = [end is not None for end in limits]
        self._low, self._high = as_floats(limits)
        shown = [y for y in data if self._low <= y <= self._high and math.isfinite(y)]
        ends = [y for y in (self._low, self._high) if math.isfinite(y)]
        low, high = min(shown + ends, default=1), max(shown + ends, default=1)
        if high - low < 1e-6 * max(1, abs(high)) and not all(self._is_fixed):
            spread = _FLAT * max(1, abs(high))
            low = max(low - spread, self._low, min(low, 1))  # No ratio is below 1.
            high = min(high + spread, self._high)
        if low == high:  # An upper limit of 1, with nothing below it.
            low -= _FLAT
        self._scale = Scale([low, high, *(y for y in data if y == math.inf)])

    def __call__(self, y: float) -> float:
        """Where the value is drawn. Nowhere, if it is above the limit and could be taken for infinity."""
        if y == math.inf:
            return self._scale.value_at(self._scale.top)
        return math.nan if self._scale.infinite and y > self._high else y

    def shows(self, y: float) -> bool:
        return y == math.inf or self._low <= y <= self._high

    def apply(self, ax: Axes, exact: Iterable[Value]) -> None:
        """Makes this the vertical axis, and names these values before round ones."""
        scale = self._scale
        if scale.is_logarithmic:
            ax.set_yscale("log")
        bottom = scale.low if self._is_fixed[0] else scale.value_at(-_MARGIN)
        top = scale.high if self._is_fixed[1] and not scale.infinite else scale.value_at(scale.top + _MARGIN)
        ax.set_ylim(bottom, top)
        ticks.label(ax.yaxis, [(self(y), text) for y, text in scale.named(exact) if self.shows(y)])
        ax.grid(axis="y")
        if scale.infinite:
            ax.axhline(scale.value_at(scale.break_at), **BREAK)


def as_floats(limits: Limits) -> tuple[float, float]:
    """An end that is left open is infinite."""
    low, high = limits
    return -math.inf if low is None else float(low), math.inf if high is None else float(high)

"""An axis of ratios, with a place of its own for infinity."""

import math
from collections.abc import Iterable

from matplotlib.axes import Axes

from adversary._numbers.types import Value
from adversary._render.plots import style, ticks
from adversary._render.plots.style import Look

BREAK = Look(color=style.GREY, linewidth=0.5, linestyle=(0, (5, 3)))  # between the finite values and infinity


class Scale:
    """Maps ratios to positions: the finite ones into [0, 1], by their logarithms if they are far apart."""

    def __init__(self, values: Iterable[float], gap: float = 0.18) -> None:
        """`gap` lies between the largest finite value and infinity."""
        values = list(values)
        finite = [x for x in values if math.isfinite(x)] or [1.0]
        self.low = min(finite)
        self.high = max(finite)
        self.infinite = math.inf in values
        self.is_logarithmic = self.low >= 0.5 and self.high > 50 * self.low
        if self.high - self.low < 1e-6 * max(1, abs(self.high)):
            self.high = self.low + max(1, abs(self.low))
        self.top = 1.0 + gap if self.infinite else 1.0
        self.break_at = 0.35 + 0.65 * self.top

    def __call__(self, x: float) -> float:
        if math.isinf(x):
            return self.top if x > 0 else x
        if self.is_logarithmic:
            return math.log(x / self.low) / math.log(self.high / self.low)
        return (x - self.low) / (self.high - self.low)

    def value_at(self, position: float) -> float:
        """The inverse, which also gives a number to infinity's position."""
        if self.is_logarithmic:
            return float(self.low * (self.high / self.low) ** position)
        return self.low + position * (self.high - self.low)

    def named(self, exact: Iterable[Value]) -> list[ticks.Tick]:
        """The values to name, with their labels: infinity, these exact numbers, and then round ones."""
        named = ticks.exact([math.inf, *exact] if self.infinite else exact)
        if self.is_logarithmic:
            named += [(10.0**k, f"{10.0**k:g}") for k in range(int(math.log10(self.high)) + 1)]
        else:
            named += ticks.round_numbers(self.low, self.high)
        return named

    def ticks(self, exact: Iterable[Value] = ()) -> list[ticks.Tick]:
        return [(self(x), text) for x, text in self.named(exact)]

    def mark_break(self, ax: Axes, upright: bool) -> None:
        """Draws the dashed line between the finite values and infinity."""
        if self.infinite:
            draw_line = ax.axhline if upright else ax.axvline
            draw_line(self.break_at, **BREAK)

    def as_y(self, ax: Axes, exact: Iterable[Value] = ()) -> None:
        """Makes this the vertical axis."""
        ax.set_ylim(-0.06, self.top + 0.06)
        ticks.label(ax.yaxis, self.ticks(exact))
        ax.grid(axis="y")
        self.mark_break(ax, upright=True)

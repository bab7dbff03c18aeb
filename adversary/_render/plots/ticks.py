"""Ticks whose labels never overlap."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

from matplotlib import ticker
from matplotlib.axis import Axis, XAxis

from adversary._numbers.rationals import to_float
from adversary._numbers.types import Value
from adversary._render import figure_text, stacking
from adversary._render.plots import labels, style

Tick: TypeAlias = tuple[float, str]  # its position and its label

_MOST_TICKS = 300


class _WhereThereIsRoom(ticker.Locator):
    """Keeps each tick whose label clears those before it. It decides when drawing, so it suits an Axes of any size."""

    def __init__(self, names: dict[float, str]) -> None:
        self._names = names

    def __call__(self) -> list[float]:
        axis = self.axis
        assert isinstance(axis, Axis)
        across = isinstance(axis, XAxis)
        width, height = labels.size_of(axis.axes)
        length = width if across else height
        scale = axis.get_transform().transform
        low, high = scale(axis.get_view_interval())
        middles = {at: float(scale([at])[0] - low) / (high - low) * length for at in self._names}
        inside = [at for at, middle in middles.items() if -1e-6 <= middle <= length + 1e-6]
        stretch = float(axis.get_major_ticks(1)[0].label1.get_fontsize()) / style.FONT_SIZE

        def size(at: float) -> float:
            return stretch * (labels.width_of(self._names[at]) + 4 if across else style.FONT_SIZE + 1)

        kept = stacking.spaced((middles[at], size(at)) for at in inside)
        return sorted(inside[k] for k in kept)


def label(axis: Axis, wanted: Sequence[Tick]) -> None:
    """Shows as many of these ticks as there is room for, the earlier ones first."""
    names: dict[float, str] = {}
    for at, name in wanted[:_MOST_TICKS]:
        names.setdefault(at, name)
    axis.set_major_locator(_WhereThereIsRoom(names))
    axis.set_major_formatter(ticker.FuncFormatter(lambda at, _: names.get(at, f"{at:.4g}")))
    axis.set_minor_locator(ticker.NullLocator())


def exact(numbers: Iterable[Value]) -> list[Tick]:
    """A tick for each number, labelled as a fraction."""
    return [(to_float(x), figure_text.number(x)) for x in dict.fromkeys(numbers)]


def round_numbers(low: float, high: float, most: int = 5, as_fractions: bool = False) -> list[Tick]:
    """Ordinary ticks for this range. With `as_fractions`, quarters are written as such."""
    locator = ticker.MaxNLocator(most, steps=[1, 2, 2.5, 5, 10])
    marks = [float(x) for x in locator.tick_values(low, high) if low <= x <= high]
    texts = [f"{x + 0:.10g}" for x in marks]  # + 0 turns -0.0 into 0.0
    if as_fractions and high < 10 and all((4 * x).is_integer() for x in marks):
        texts = [str(Fraction(text)) for text in texts]
    return [(x, text.replace("-", "−")) for x, text in zip(marks, texts)]

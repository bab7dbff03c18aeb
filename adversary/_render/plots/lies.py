"""Arrows for the lies between profiles that are drawn as lines, one below another."""

from collections.abc import Collection, Sequence
from typing import TypeAlias

from matplotlib.axes import Axes

from adversary._render.plots import style
from adversary._render.plots.style import Look

Lie: TypeAlias = tuple[int, int]  # the numbers of the true profile and of the reported one

ARROW = Look(marker="<", markersize=3, color=style.INK, linewidth=0.6)


def draw_lies(ax: Axes, lies: Collection[Lie], depths: Sequence[float]) -> None:
    """The arrows go to the right of the lines, which end at 1, and stay left of 1.2."""
    lanes = _lanes(lies)
    for (truth, lie), lane in lanes.items():
        _draw_arrow(ax, depths[truth], depths[lie], reach=0.05 + 0.11 * lane / max(*lanes.values(), 3))


def _lanes(lies: Collection[Lie]) -> dict[Lie, int]:
    """How far out each lie's arrow goes. The shorter ones stay nearer to the lines, and no two in a lane overlap."""
    lanes: dict[Lie, int] = {}
    for lie in sorted(lies, key=lambda pair: (abs(pair[0] - pair[1]), pair)):
        taken = {lane for other, lane in lanes.items() if min(other) <= max(lie) and min(lie) <= max(other)}
        lanes[lie] = min(set(range(len(taken) + 1)) - taken)
    return lanes


def _draw_arrow(ax: Axes, start: float, end: float, reach: float) -> None:
    """From the right end of one line to that of another."""
    ax.plot([1.03, 1.03 + reach, 1.03 + reach, 1.04], [start - 1.5, start - 1.5, end + 1.5, end + 1.5], "k", lw=0.6)
    ax.plot([1.04], [end + 1.5], **ARROW)

"""How a feature offers its figure."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

if TYPE_CHECKING:
    from matplotlib.axes import Axes

R_contra = TypeVar("R_contra", contravariant=True)


@dataclass(frozen=True)
class Plot(Generic[R_contra]):
    draw: Callable[[R_contra, "Axes"], None]  # onto one Axes
    height: Callable[[R_contra, float], float]  # of that Axes alone, for a figure of this width; both in inches


def chart_height(result: object, width: float) -> float:
    """The height of an ordinary chart of curves."""
    return 1.3 + 0.08 * width

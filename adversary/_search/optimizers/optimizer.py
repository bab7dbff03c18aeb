"""What an optimizer is, and how an engine runs one."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from numpy import float64
    from numpy.random import Generator
    from numpy.typing import NDArray

Loss: TypeAlias = Callable[["NDArray[float64]"], float]

# Minimises a loss from a start in the unit cube. It draws random numbers from the generator alone, and imports its
# library only when it is called. It need not end by itself, nor return its best point.
Method: TypeAlias = Callable[[Loss, list[float], "Generator"], None]

MARGIN = 0.1  # Methods roam this far outside the unit cube. The loss clips points, so the faces are easy to hit.


def box(dimension: int) -> list[tuple[float, float]]:
    """The bounds of each coordinate, for a method that needs them."""
    return [(-MARGIN, 1 + MARGIN)] * dimension


class _Stop(BaseException):
    """Ends a run. It is no Exception, so that it passes through a library's own handlers."""


@dataclass(frozen=True)
class Optimizer:
    method: Method
    library: str  # the package that does the work, on whose version seeded answers depend

    def minimize(
        self, loss: Callable[[list[float]], float], start: list[float], rng: Random, until: Callable[[], bool]
    ) -> None:
        """Run the method until it converges or `until()` is true, which is asked once before each call of the loss.

        The libraries' own budgets are not relied on. The loss has to remember the best point that it was given.
        """
        import numpy

        def limited_loss(vector: NDArray[float64]) -> float:
            if until():
                raise _Stop
            return loss(vector.tolist())

        with suppress(_Stop):
            self.method(limited_loss, start, numpy.random.default_rng(rng.getrandbits(64)))

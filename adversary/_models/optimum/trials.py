"""The outcomes that a search for the optimum has tried."""

import math
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Generic, cast

from adversary import _cutoff
from adversary._domains.outcome import Place
from adversary._models.optimum.slots import Layout, Row
from adversary._numbers.infinity import is_infinite
from adversary._numbers.types import N
from adversary._numbers.watch import watch

_REFUSALS_PER_TRIAL = 8  # To learn that an outcome is not allowed is so much quicker than to compute its costs.


class NoTrialsLeft(Exception):
    """The search ends with the best outcome so far."""


class Trials(Generic[N]):
    """It computes each loss once, and keeps the first outcome with the least.

    `parts_at` gives the numbers of which the loss is the largest, or None for an outcome that is not allowed.
    """

    def __init__(self, layout: Layout, parts_at: Callable[[Place[N]], Sequence[N] | None]) -> None:
        self.layout = layout
        self.left = math.inf  # how many more losses may be computed
        self.best: tuple[N, Row[N]] | None = None
        self._parts_at = parts_at
        self._known: dict[Row[N], Sequence[N]] = {}

    def parts(self, row: Row[N]) -> Sequence[N]:
        known = self._known.get(row)
        if known is not None:
            return known
        # After a leak this exact run counts for nothing, and is repeated on floats.
        if self.left <= 0 or (watch.leak and self.best is not None and type(self.best[0]) is not float):
            raise NoTrialsLeft
        _cutoff.check_optimum()
        parts = self._parts_at(self.layout.place(row))
        if parts is None:
            self.left -= 1 / _REFUSALS_PER_TRIAL
            parts = (cast(N, math.inf),)
        else:
            self.left -= 1
            loss = max(parts)
            if self.best is None or loss < self.best[0]:
                self.best = loss, row
        self._known[row] = parts
        return parts

    def extremes(self) -> list[tuple[N, Row[N]]]:
        """The least loss and the largest finite one, each with its outcome."""
        tried = [(max(parts), row) for row, parts in self._known.items() if not is_infinite(max(parts))]
        return [] if self.best is None else [self.best, max(tried, key=itemgetter(0), default=self.best)]

    def loss(self, row: Row[N]) -> N:
        return max(self.parts(row))

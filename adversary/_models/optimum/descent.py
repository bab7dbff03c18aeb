"""Moves that improve an outcome: one slot at a time, then two at once."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import partial
from itertools import combinations
from typing import Generic

from adversary._domains.spaces.element import Element
from adversary._models.optimum.line_search import along_line
from adversary._models.optimum.nelder_mead import nelder_mead
from adversary._models.optimum.slots import Row, Segment, Slot
from adversary._models.optimum.trials import Trials
from adversary._numbers.infinity import is_infinite
from adversary._numbers.types import N

_MOST_EDGES = 4  # that a quick move searches, of those with the best sites
_MOST_COUPLED = 6  # coordinates that are moved together


class Descent(Generic[N]):
    """An outcome that only ever improves. A line search looks at up to `most_sites` sites at a time."""

    def __init__(self, trials: Trials[N], slots: list[Slot[N]], start: Row[N], most_sites: int, thorough: bool) -> None:
        self.row = start
        self.loss = trials.loss(start)
        self._trials = trials
        self._slots = slots
        self._most_sites = most_sites
        self._thorough = thorough
        self._continuous = [index for index, slot in enumerate(slots) if slot.segments]

    def run(self, sweeps: int, diagonals: bool, nearby: bool = False) -> None:
        """Sweep over the moves until none helps. With `nearby`, a slot stays between the sites next to it."""
        for sweep in range(sweeps):
            before = self.loss
            for index in self._continuous:
                self._slide(index, nearby or (sweep > 0 and not self._thorough))
            after_slides = self.loss
            if not nearby:
                self._change_options()
                self._swap()
            if diagonals:
                for pair in combinations(self._continuous[:_MOST_COUPLED], 2):
                    self._slide_together(*pair, 1)
                    self._slide_together(*pair, -1)
            if self.loss == before or (self.loss == after_slides and not self._thorough):
                return

    def _offer(self, row: Row[N], wins_ties: bool = False) -> None:
        loss = self._trials.loss(row)
        if loss < self.loss or (wins_ties and loss == self.loss):
            self.loss = loss
            self.row = row

    def _change_options(self) -> None:
        for index, slot in enumerate(self._slots):
            for option in slot.options:
                self._offer(_changed(self.row, index, option))

    def _swap(self) -> None:
        """Exchange two facilities, which may differ in kind, or two agents, which keeps every facility's load."""
        for i, j in combinations(range(len(self._slots)), 2):
            row = self.row
            if row[i] != row[j] and self._slots[i].leaf[:2] == self._slots[j].leaf[:2]:
                self._offer(_changed(_changed(row, i, row[j]), j, row[i]))

    def _slide(self, index: int, nearby: bool) -> None:
        slot = self._slots[index]
        own, t = slot.position(self.row[index])
        segments = [own] if nearby else slot.segments
        if len(segments) > _MOST_EDGES and not self._thorough:
            segments = sorted(segments, key=partial(self._least_at_sites, index))[:_MOST_EDGES]
        has_parts = len(self._trials.parts(self.row)) > 1  # Then a move may lower a part that is not the largest.
        for segment in segments:
            sites = _with_site(segment.sites, t, nearby) if segment is own else segment.sites
            parts_at = partial(self._parts_on, self.row, index, segment)
            _, best = along_line(parts_at, sites, self._most_sites, self._thorough and not nearby)
            self._offer(_changed(self.row, index, segment.at(best)), wins_ties=has_parts and len(segments) == 1)

    def _parts_on(self, row: Row[N], index: int, segment: Segment[N], t: N) -> Sequence[N]:
        return self._trials.parts(_changed(row, index, segment.at(t)))

    def _least_at_sites(self, index: int, segment: Segment[N]) -> N:
        return min(max(self._parts_on(self.row, index, segment, t)) for t in segment.sites)

    def _slide_together(self, i: int, j: int, sign: int) -> None:
        """Move two slots equally far, the same way or opposite ways. That keeps their distance, or their sum."""
        row = self.row
        first, s = self._slots[i].position(row[i])
        second, t = self._slots[j].position(row[j])
        first_steps = [site - s for site in first.sites]
        second_steps = sorted([(site - t) * sign for site in second.sites])
        low = max(first_steps[0], second_steps[0])
        high = min(first_steps[-1], second_steps[-1])
        steps = sorted({step for step in (*first_steps, *second_steps) if low <= step <= high})

        def moved(step: N) -> Row[N]:
            return _changed(_changed(row, i, _at(first, s + step)), j, _at(second, t + step * sign))

        steps = _with_site(steps, s * 0, nearby=not self._thorough)
        _, best = along_line(lambda step: self._trials.parts(moved(step)), steps, self._most_sites, thorough=False)
        self._offer(moved(best))

    def simplex(self: "Descent[float]", size: float, precision: float) -> None:
        """Move all coordinates together, which follows a valley in any direction. `size` is the first step."""
        indices = self._continuous[:_MOST_COUPLED]
        if is_infinite(self.loss) or not size:
            return
        segments, start = zip(*[self._slots[index].position(self.row[index]) for index in indices])

        def score(point: list[float]) -> float:
            row = list(self.row)
            for index, segment, t in zip(indices, segments, point):
                row[index] = _at(segment, t)
            self._offer(tuple(row))
            return -self._trials.loss(tuple(row))

        for _, _, width, _ in nelder_mead(score, list(start), -self.loss, size):
            if width < size * precision:
                return


def _changed(row: Row[N], index: int, value: Element[N]) -> Row[N]:
    return (*row[:index], value, *row[index + 1 :])


def _at(segment: Segment[N], t: N) -> Element[N]:
    """The value at the nearest point of the segment."""
    return segment.at(min(max(t, segment.sites[0]), segment.sites[-1]))


def _with_site(sites: list[N], t: N, nearby: bool) -> list[N]:
    """The sites and t, in order. With `nearby`, only the site on each side of t."""
    position = bisect_left(sites, t)
    left = sites[:position]
    right = sites[position + 1 :] if t in sites[position : position + 1] else sites[position:]
    return [*left[-1:], t, *right[:1]] if nearby else [*left, t, *right]

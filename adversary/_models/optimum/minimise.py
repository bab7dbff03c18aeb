"""The plan of a search for the optimum. Its effort is counted in agents' costs, so that it is the same on every run."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, cast

from adversary._domains.profile import Profile, number_of
from adversary._domains.spaces.element import numbers_of
from adversary._domains.spaces.plane import Plane
from adversary._models.optimum.descent import Descent
from adversary._models.optimum.line_search import along_line
from adversary._models.optimum.slots import Row, Slot, slots_of
from adversary._models.optimum.starts import starts
from adversary._models.optimum.trials import NoTrialsLeft, Trials
from adversary._numbers.types import N

# How many costs each kind of search may compute. An exact one takes about ten times as long as a float.
_QUICK_WORK = 6_000
_THOROUGH_WORK = 600_000
_THOROUGH_EXACT_WORK = 24_000
_FEWEST_TRIALS = 24
_MOST_QUICK_TRIALS = 300
_MOST_THOROUGH_TRIALS = 8_000


@dataclass
class Minimiser(Generic[N]):
    """Its methods leave their answer in `trials.best`. One loss takes `work` costs to compute."""

    trials: Trials[N]
    profile: Profile[N]
    work: int
    is_restricted: bool  # whether some outcomes are not allowed

    @cached_property
    def _slots(self) -> list[Slot[N]]:
        return slots_of(self.trials.layout, self.profile)

    @property
    def _is_exact(self) -> bool:
        return type(number_of(self.profile)) is not float

    @property
    def thorough_trials(self) -> int:
        if self._is_exact:
            return min(max(_THOROUGH_EXACT_WORK // self.work, _FEWEST_TRIALS), _MOST_THOROUGH_TRIALS)
        return min(max(_THOROUGH_WORK // self.work, 3 * _FEWEST_TRIALS), _MOST_THOROUGH_TRIALS)

    def quickly(self, known: Sequence[Row[N]], only_starts: bool = False) -> None:
        """A few starts and the `known` outcomes, and then one descent from the best."""
        allowance = min(max(_QUICK_WORK // self.work, _FEWEST_TRIALS), _MOST_QUICK_TRIALS)
        self._search(known, allowance, most_starts=16, descents=0 if only_starts else 1, thorough=False)

    def thoroughly(self, known: Sequence[Row[N]]) -> None:
        allowance = self.thorough_trials
        self._search(known, allowance, most_starts=min(allowance // 8, 400), descents=6, thorough=True)

    def refine(self, rows: Sequence[Row[N]]) -> None:
        """A descent from the best of these outcomes, which are close to the optimum already."""
        self.trials.left = max(self.thorough_trials // 4, len(rows))
        with suppress(NoTrialsLeft):
            start = min(rows, key=self.trials.loss)
            Descent(self.trials, self._slots, start, _FEWEST_TRIALS, thorough=True).run(4, diagonals=True, nearby=True)

    def _search(self, known: Sequence[Row[N]], allowance: int, most_starts: int, descents: int, thorough: bool) -> None:
        trials = self.trials
        slots = self._slots
        trials.left = allowance
        most_sites = max(allowance // (4 * len(slots) ** 2), 12)
        with suppress(NoTrialsLeft):
            if len(slots) == 1 and len(slots[0].segments) == 1:
                sites, at = slots[0].segments[0]
                if thorough or self.is_restricted:
                    sites = _with_known(slots[0], known)
                along_line(lambda t: trials.parts((at(t),)), sites, most_sites, thorough)
                return
            rows = [*starts(trials.layout, slots, self.profile, min(most_starts, allowance // 6)), *known]
            for start in self._best_of_each_kind(sorted(dict.fromkeys(rows), key=trials.loss), descents):
                self._descend(Descent(trials, slots, start, most_sites, thorough), thorough)
            if thorough and self._can_use_simplex and trials.best is not None:
                last = Descent(trials, slots, trials.best[1], most_sites, thorough)
                for share in (1 / 4, 1 / 1000):  # A simplex may collapse too soon, so it starts again.
                    self._simplex(last, share, 1e-11)

    def _best_of_each_kind(self, rows: list[Row[N]], count: int) -> list[Row[N]]:
        """The first rows, and then the first with each choice of options, since a descent seldom changes those."""
        if count <= 1:
            return rows[:count]
        finite = [index for index, slot in enumerate(self._slots) if slot.options]
        first_with: dict[Row[N], Row[N]] = {}
        for row in rows:
            first_with.setdefault(tuple(row[index] for index in finite), row)
        return list(dict.fromkeys([*rows[:2], *list(first_with.values())[:count], *rows[2:count]]))

    def _descend(self, descent: Descent[N], thorough: bool) -> None:
        space = self.profile.space
        has_simplex = self._can_use_simplex and isinstance(space, Plane) and not space.has_exact_distance
        if not has_simplex or self.trials.layout.dimension < len(self._slots):
            descent.run(8 if thorough else 2, diagonals=thorough or isinstance(space, Plane) or self.is_restricted)
        if has_simplex:
            self._simplex(descent, 1 / 4, 1e-4)

    @property
    def _can_use_simplex(self) -> bool:
        return not self._is_exact and self.trials.layout.dimension > 1

    def _simplex(self, descent: Descent[N], share: float, precision: float) -> None:
        """Its first step is this share of the agents' span."""
        coordinates = list(map(float, numbers_of(self.profile.locations))) or [0.0, 1.0]
        cast("Descent[float]", descent).simplex((max(coordinates) - min(coordinates)) * share, precision)


def _with_known(slot: Slot[N], known: Sequence[Row[N]]) -> list[N]:
    """The sites of a slot with one segment, and the known outcomes on it."""
    return sorted({*slot.segments[0].sites, *(slot.position(value)[1] for (value,) in known)})

"""The member of a family whose worst loss on the pool is least, by CMA-ES and then scipy's SLSQP."""

import math
import warnings
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from random import Random

from adversary import _cutoff
from adversary._design.family import Family, Member
from adversary._design.pool import NO_GAIN, Pool, Run, as_loss
from adversary._design.rounding import simple_value
from adversary._numbers.rationals import rational
from adversary._search.optimizers import OPTIMIZERS
from adversary._usercode.errors import FunctionError
from adversary._usercode.function import UserFunction

BETTER = 1e-5  # A member counts as better only if its loss on the pool is lower by this much.
FAILED = 1e3  # the loss of a member that fails on a profile
_PENALTY = 50.0  # for a lie that gains as much as when it was found. No score has so large a loss.
_TIE_BREAK = 0.02  # the weight of the runners-up, which lead off the plateaus of a maximum
_STEPS_FOR_EACH_NUMBER = 50
_HOPS_FOR_EACH_NUMBER = 200


class PoolLoss:
    """A family's loss on a pool, and the best point so far. A point has a coordinate in [0, 1] for each range.

    Few entries decide the loss near any point. So a point is tried on those that have been decisive of late, and
    on the others only if it looks like the best.
    """

    def __init__(self, family: Family, pool: Pool) -> None:
        self.family = family
        self.pool = pool
        self.best = [0.5] * len(family.ranges)
        self.least = math.inf
        self._order = list(reversed(range(len(pool.entries))))  # the latest first, and then whichever was decisive
        self._few = 3 * len(family.ranges) + 6
        self._draws = UserFunction("mechanism", family.function).may_draw

    def numbers(self, point: Sequence[float]) -> list[float]:
        return self.family.in_order([span.at(share) for span, share in zip(self.family.ranges, point)])

    def _run_at(self, point: Sequence[float]) -> Run:
        return self.run_of(self.numbers(point))

    def _row(self, run: Run, index: int) -> float:
        """The loss on a witness, or a lie's gain as a share of what it once was."""
        entry = self.pool.entries[index]
        try:
            score = self.pool.score(run, entry)
        except FunctionError:
            return FAILED
        return score / entry.reference if entry.is_lie else as_loss(score)

    def _total(self, rows: dict[int, float]) -> float:
        entries = self.pool.entries
        worst = max((row for index, row in rows.items() if not entries[index].is_lie), default=0.0)
        gain = max((row for index, row in rows.items() if entries[index].is_lie), default=0.0)
        return worst + _PENALTY * max(gain, 0.0)

    def _promote(self, index: int) -> None:
        self._order.remove(index)
        self._order.insert(0, index)

    def __call__(self, point: Sequence[float]) -> float:
        """What guides an optimizer: the loss, with ties broken, and rising outside the cube."""
        run = self._run_at(point)
        rows = {index: self._row(run, index) for index in self._order[: self._few]}
        if self._total(rows) < self.least - 1e-12:
            rows |= {index: self._row(run, index) for index in self._order[self._few :]}
            for is_lie in (False, True):
                alike = [index for index in rows if self.pool.entries[index].is_lie == is_lie]
                for index in sorted(alike, key=rows.__getitem__)[-2:]:
                    self._promote(index)
            if self._total(rows) < self.least:
                self.least = self._total(rows)
                self.best = [min(max(share, 0.0), 1.0) for share in point]
        highest = sorted(row for index, row in rows.items() if not self.pool.entries[index].is_lie)[-4:]
        outside = sum(max(-share, share - 1, 0.0) ** 2 for share in point)
        return self._total(rows) + _TIE_BREAK * (sum(highest) / 4 + outside)

    def is_within(self, run: Run, level: float) -> bool:
        """Whether no witness has a loss above the level, and no lie gains. Most members fail at once."""
        for index in self._order:
            entry = self.pool.entries[index]
            if self._row(run, index) > (NO_GAIN / entry.reference if entry.is_lie else level):
                self._promote(index)
                return False
        return True

    def run_of(self, numbers: Sequence[float]) -> Run:
        _cutoff.check()
        return self.pool.run_of(self.family.with_floats(numbers), self._draws)

    def explore(self, start: Sequence[float], rng: Random) -> None:
        steps = count()
        most = _STEPS_FOR_EACH_NUMBER * (len(start) + 1)
        padded = [*start, 0.5][: max(len(start), 2)]  # CMA-ES needs two coordinates.
        OPTIMIZERS["cma"].minimize(lambda point: self(point[: len(start)]), padded, rng, lambda: next(steps) >= most)

    def consider(self, member: Member) -> None:
        """Takes the member as the best point, if it is clearly better. Most are dismissed by a single witness."""
        if self.is_within(self.run_of(list(map(float, member))), self.least - BETTER):
            self([span.share_of(x) for span, x in zip(self.family.ranges, member)])

    def hop(self, rng: Random) -> None:
        """Draws a few numbers of the best point anew, many times. CMA-ES misses the narrow steps of a quantile."""
        ranges = self.family.ranges
        for _ in range(_HOPS_FOR_EACH_NUMBER * min(len(ranges), 4)):
            numbers = list(map(rational, self.numbers(self.best)))
            for axis in rng.choices(range(len(ranges)), k=3):
                numbers[axis] = simple_value(ranges[axis], rng)
            self.consider(self.family.nearest(numbers))

    def polish(self) -> None:
        """Minimises t, where no decisive witness has a loss above t and no such lie gains. That hits a kink."""
        for _ in range(4):
            decisive = self._order[: self._few]
            self(self._solve(decisive))
            if set(self._order[: self._few]) == set(decisive):
                return

    def _solve(self, decisive: list[int]) -> list[float]:
        from scipy.optimize import minimize

        def slack(variables: Sequence[float]) -> list[float]:
            *point, t = map(float, variables)
            run = self._run_at(point)
            return [(0.0 if self.pool.entries[index].is_lie else t) - self._row(run, index) for index in decisive]

        with warnings.catch_warnings(action="ignore"), suppress(ValueError):
            found = minimize(
                lambda variables: variables[-1],
                [*self.best, self.least],
                method="SLSQP",
                bounds=[*[(0, 1)] * len(self.best), (-FAILED, FAILED)],
                constraints={"type": "ineq", "fun": slack},
                options={"maxiter": 15, "ftol": 1e-11},
            )
            if all(map(math.isfinite, found.x)):
                return [float(share) for share in found.x[:-1]]
        return self.best

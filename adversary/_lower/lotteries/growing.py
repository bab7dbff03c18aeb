"""Grows a set of profiles where its best lotteries can still be attacked, and forgets the profiles that stay idle."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from random import Random

from adversary._domains.spaces.domain import Encoded
from adversary._lower.lotteries.family import LOCATION, Family, Report, Reports
from adversary._lower.lotteries.program import Solution
from adversary._lower.lotteries.seeds import random_steps, random_value
from adversary._lower.lotteries.task import LotteryTask

_TRIED = 80  # the fewest neighbours that are tested in a round
_ADDED = 15  # and that are added, if so many can be attacked
_IDLE = 45  # and of the profiles without any weight that are kept
_FEW_LIES = 12
_PROGRESS = 1e-6


def grow(task: LotteryTask, solution: Solution, patience: int, novelty: float) -> Solution:
    """The solution once this many rounds in a row have not raised its bound.

    `novelty` is the share of the false reports that have a value which is not yet in use.
    """
    family = solution.system.family
    steps = random_steps(task.rng)
    best = solution
    recent = list(solution.system.profiles)  # The last to be added, or to have weight, come first.
    idle_rounds = 0
    while idle_rounds < patience:
        idle_rounds += 1
        needed = solution.needed
        neighbours = Neighbours(solution, steps, novelty, task.rng).sample(_TRIED + 2 * len(needed))
        neighbours = task.usable(family, neighbours)
        added = task.attacked(solution, neighbours)[: _ADDED + len(needed) // 3]
        if not added:  # An attack may be two lies away, or off this grid.
            added = neighbours[:_ADDED]
            steps = random_steps(task.rng)
            idle_rounds += 1 if added else 2
        if not added:
            continue
        recent = list(dict.fromkeys([*needed, *added, *recent]))[: 2 * len(needed) + len(added) + _IDLE]
        solution = task.solve(family, recent, solution) or solution
        if solution.bound > best.bound + _PROGRESS:
            idle_rounds = 0
        if solution.bound > best.bound - _PROGRESS:
            best = solution
    return best


def within_reach(task: LotteryTask, family: Family, profiles: Sequence[Reports]) -> list[Reports]:
    """These usable profiles and the nearest that lies lead to, if an agent has only a few lies to tell."""
    reached = list(profiles)
    if family.has_endless_lies or math.prod(family.domains[field].size or 0 for field in family.hidden) > _FEW_LIES:
        return reached
    seen = set(reached)
    for reports in reached:  # The list grows as we go.
        for agent in family.distinct_agents(reports):
            options = [
                [(choices, ()) for choices in domain.all_choices()] if field in family.hidden else [own]
                for field, (domain, own) in enumerate(zip(family.domains, reports[agent]))
            ]
            told = [family.in_order((*reports[:agent], lie, *reports[agent + 1 :])) for lie in product(*options)]
            reached += task.usable(family, [other for other in told if other not in seen])
            seen.update(told)
        if len(reached) >= _IDLE:
            break
    return reached


class Neighbours:
    """Random profiles that are one lie away from those of a solution."""

    def __init__(self, solution: Solution, steps: int, novelty: float, rng: Random) -> None:
        self._solution = solution
        self._family = solution.system.family
        self._steps = steps
        self._novelty = novelty
        self._rng = rng
        self._reports = sorted({report for reports in solution.needed for report in reports})
        self._in_use: list[list[Encoded]] = [sorted(set(values)) for values in zip(*self._reports)]  # of each field

    def sample(self, count: int) -> list[Reports]:
        """At most this many that are new. One that is linked to many of the needed profiles is likelier."""
        known = set(self._solution.system.profiles)
        new: dict[Reports, None] = {}
        for _, reports in zip(range(3 * count), self._draws()):
            if reports not in known:
                new[reports] = None
            if len(new) == count:
                break
        return list(new)

    def _draws(self) -> Iterator[Reports]:
        rng = self._rng
        needed = self._solution.needed
        while True:
            reports = rng.choice(needed if len(needed) > 1 and rng.random() < 0.8 else self._solution.system.profiles)
            agent = rng.randrange(len(reports))
            yield self._family.in_order((*reports[:agent], self._false_report(reports[agent]), *reports[agent + 1 :]))

    def _false_report(self, truth: Report) -> Report:
        rng = self._rng
        hidden = self._family.hidden
        surely = rng.choice(hidden)
        report = list(truth)
        for field in hidden:
            if field == surely or rng.random() < 0.3:
                report[field] = self._value(field)
        return tuple(report)

    def _value(self, field: int) -> Encoded:
        rng = self._rng
        domain = self._family.domains[field]
        if not domain.dimension:
            return random_value(domain, self._steps, rng)
        if rng.random() > self._novelty:
            return rng.choice(self._in_use[field])
        way = rng.random()
        if way < 0.2 and field == LOCATION and domain == self._solution.system.costs[0].domain:
            point, _ = rng.choice(rng.choice(self._solution.lotteries))  # where a facility goes
            return self._family.canonical(field, (point.choices, point.coordinates))
        if way < 0.5:
            return self._family.canonical(field, _combination(self._in_use[field], rng))
        return self._family.canonical(field, random_value(domain, self._steps, rng))


def _combination(values: Sequence[Encoded], rng: Random) -> Encoded:
    """Halfway between two of the values, or one of them shifted by the difference of two."""
    (choices, xs), (_, ys), (_, zs) = rng.choices(values, k=3)
    if rng.random() < 0.3:
        return choices, tuple((x + y) / 2 for x, y in zip(xs, ys))
    shifted = [x + y - z for x, y, z in zip(xs, ys, zs)]
    return choices, tuple(x if x == 1 else x % 1 for x in shifted)

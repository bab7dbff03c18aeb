"""Which tasks a search runs. The plan depends on the question and the budget alone, never on the clock or the jobs."""

from collections.abc import Callable, Iterator
from itertools import count, cycle, islice
from random import Random
from typing import NamedTuple

from adversary._questions.scope import sample
from adversary._search import optimizers

OPTIMIZERS = optimizers.OPTIMIZER_CHOICES
_LIBRARIES = optimizers.OPTIMIZERS

# Evaluations for one task of each strategy. One step through cells takes as long as a hundred float evaluations.
_ALLOWANCE = {"probe": 2400, "carry": 1000, "explore": 130, "sharpen": 50, "library": 900}
_LONGEST_STRETCH = 8  # Later cycles have more tasks, to keep workers busy, and then longer ones, up to this factor.
_WORTH_STARTING = 250  # With fewer evaluations, a library's optimizer gets nowhere.
_USE_CELLS = ("explore", "sharpen")


class Slot(NamedTuple):
    strategy: str
    agents: int
    allowance: float


def sizes(agents: range, rng: Random | None = None) -> list[int]:
    """The numbers of agents of the first cycle. With `rng` those of a later one, which samples a long range anew."""
    return sample(agents, ((step + (rng.random() if rng else 0)) / 8 for step in range(8)))


def rounds(
    agents: range, optimizer: str, budget: int | None, traceable: Callable[[], bool], rng: Random
) -> Iterator[list[Slot]]:
    """Rounds of independent tasks, whose allowances sum to the budget. Without one, they never end."""
    left = budget
    for number in count():
        stretch = min(2 ** max(number - 1, 0), _LONGEST_STRETCH)
        ladder = sizes(agents, rng if number else None)
        width = 6 * min(2**number, 4)
        if left is not None:  # A small budget goes to a few tasks that are long enough to finish a climb.
            width = min(width, left // (_ALLOWANCE["probe"] * stretch))
        ladder = sorted(ladder * max(1, round(width / len(ladder))))
        stages = _cycle(ladder, optimizer, number)
        whole = stretch * sum(slot.allowance for stage in stages for slot in stage)
        share = 1.0 if left is None or left > 1.5 * whole else left / whole
        if optimizer == "auto" and _ALLOWANCE["library"] * stretch * share < _WORTH_STARTING:
            stages = _without_libraries(stages)
        spent = 0.0
        for stage in stages:
            slots = []
            for slot in stage:
                before, spent = round(spent), spent + slot.allowance * stretch * share
                if round(spent) > before:
                    slots.append(slot._replace(allowance=round(spent) - before))
            if optimizer == "auto" and any(slot.strategy in _USE_CELLS for slot in slots) and not traceable():
                slots = _without_cells(slots)
            yield slots
        if left is not None and (left := left - round(spent)) <= 0:
            return


def _without_libraries(stages: list[list[Slot]]) -> list[list[Slot]]:
    """The same evaluations, with the libraries' share spent on carrying."""
    more = 1 + _ALLOWANCE["library"] / _ALLOWANCE["carry"]
    return [
        [
            slot._replace(allowance=slot.allowance * more) if slot.strategy == "carry" else slot
            for slot in stage
            if slot.strategy not in _LIBRARIES
        ]
        for stage in stages
    ]


def _without_cells(slots: list[Slot]) -> list[Slot]:
    """The same evaluations, with half of them spent on jumps."""
    kept = [slot for slot in slots if slot.strategy not in _USE_CELLS]
    halved = [slot._replace(allowance=slot.allowance // 2) for slot in kept]
    sizes = [slot.agents for slot in slots if slot.strategy in _USE_CELLS]
    freed = int(sum(slot.allowance for slot in slots) - sum(slot.allowance for slot in halved))
    jumps = [Slot("jumps", n, (freed + i) // len(sizes)) for i, n in enumerate(sizes)]
    return [slot for slot in jumps + halved if slot.allowance]


def _cycle(ladder: list[int], optimizer: str, number: int) -> list[list[Slot]]:
    def stage(strategy: str, weight: Callable[[int], float] = lambda n: 1) -> list[Slot]:
        return [Slot(strategy, n, _ALLOWANCE[strategy] * weight(n)) for n in ladder]

    def by_cost(n: int) -> float:  # Cells of many agents are slow to trace, and seldom hold what small ones do not.
        return max(0.15, min(1.0, (ladder[0] + 2) / n, (30 / n) ** 0.5))

    if optimizer != "auto":
        return [[Slot(optimizer, n, 3 * _ALLOWANCE["library"]) for n in ladder]] * 2
    libraries = islice(cycle(_LIBRARIES), number + 1, None)
    return [
        stage("probe"),
        stage("explore", by_cost) + [Slot(name, n, _ALLOWANCE["library"]) for name, n in zip(libraries, ladder)],
        stage("carry"),
        stage("sharpen", by_cost),
    ]

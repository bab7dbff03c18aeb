"""Which tasks a search runs. The plan never depends on the clock or the jobs.

A cycle is a few rounds that take every strategy through the numbers of agents that are not yet settled. Later cycles
have longer tasks, and more of them, to keep workers busy.
"""

from collections.abc import Callable, Iterator, Mapping
from itertools import count, cycle, islice
from random import Random
from typing import Literal, NamedTuple, NewType, TypeAlias

from adversary._numbers.types import Rational
from adversary._questions.candidate import Candidate
from adversary._questions.scope import sample
from adversary._search.optimizers import AUTO, OPTIMIZERS

OptimizerName = NewType("OptimizerName", str)  # a key of the optimizers' registry
StrategyName: TypeAlias = Literal["probe", "carry", "jumps", "explore", "sharpen", "exhaust"] | OptimizerName

BUILD_ON_OTHERS: tuple[StrategyName, ...] = ("carry", "sharpen")  # They start from earlier findings.
_USE_CELLS: tuple[StrategyName, ...] = ("explore", "sharpen")

# Evaluations for one task of each strategy. One step through cells takes as long as forty float evaluations.
_ALLOWANCE: dict[StrategyName, int] = {"probe": 1250, "carry": 400, "explore": 75, "sharpen": 25}
_OPTIMIZER_ALLOWANCE = 400
_CYCLE_ALLOWANCE = sum(_ALLOWANCE.values()) + _OPTIMIZER_ALLOWANCE  # for one task of each kind
_ALONE_ALLOWANCE = 2700  # for a task of an optimizer that is the only strategy
_WORTH_STARTING = 250  # With fewer evaluations, a library's optimizer gets nowhere.
_CASES_IN_A_TASK = 500  # at least, in a search through all of them
_LONGEST_STRETCH = 16  # The tasks of late cycles are this many times as long.


class Slot(NamedTuple):
    """One planned task."""

    strategy: StrategyName
    agents: int
    allowance: int
    first: int = 0  # for "exhaust": how many cases with this number of agents come before its own
    in_one_group: bool = False  # and whether only the cases with one group count
    start: Candidate[Rational] | None = None  # the user's own, in place of earlier findings


class _Request(NamedTuple):
    """A task with the evaluations that it would like, before it is fitted to the budget."""

    strategy: StrategyName
    agents: int
    evaluations: float


def sizes(agents: range, rng: Random | None = None) -> list[int]:
    """The numbers of agents of the first cycle. With `rng` those of a later one, which samples a long range anew."""
    return sample(agents, ((step + (rng.random() if rng else 0)) / 8 for step in range(8)))


def through_all(cases: Mapping[int, int], in_one_group: bool = False) -> list[Slot]:
    """The round that goes through every case. `cases` says how many there are with each number of agents."""
    slots = []
    for agents, total in cases.items():
        length = max(_CASES_IN_A_TASK, total // 16 + 1)
        for first in range(0, total, length):
            slots.append(Slot("exhaust", agents, min(length, total - first), first, in_one_group))
    return slots


def without_coordinates(slots: list[Slot]) -> list[Slot]:
    """The same evaluations for a finite space, where only the strategies that change shapes get anywhere."""
    return [slot if slot.strategy == "carry" else slot._replace(strategy="probe") for slot in slots]


def rounds(
    agents: range,
    optimizer: str,
    budget: int | None,
    traceable: Callable[[], bool],
    rng: Random,
    is_settled: Callable[[int], bool],
) -> Iterator[list[Slot]]:
    """Rounds of independent tasks, until their allowances sum to the budget or every size is settled."""
    left = budget
    for number in count():
        if all(map(is_settled, agents)):
            return
        stretch = min(2 ** max(number - 1, 0), _LONGEST_STRETCH)
        width = 6 * min(2 ** max(number - 2, 0), 4)  # about how many tasks a strategy gets
        if left is not None:  # A small budget goes to a few tasks that are long enough to finish a climb.
            width = min(width, round(left / (_CYCLE_ALLOWANCE * stretch)))
        distinct_sizes = sizes(agents, rng if number else None)
        copies = max(1, round(width / len(distinct_sizes)))
        task_sizes = sorted([n for n in distinct_sizes if not is_settled(n)] * copies)
        requests = _cycle(task_sizes, optimizer, number)
        wanted = stretch * sum(request.evaluations for one_round in requests for request in one_round)
        share = 1.0 if left is None or left > 1.5 * wanted else left / wanted
        if optimizer == AUTO and _OPTIMIZER_ALLOWANCE * stretch * share < _WORTH_STARTING:
            requests = _without_optimizers(requests)
        for slots in _granted(requests, stretch, share):
            if left is not None:
                left -= sum(slot.allowance for slot in slots)
            needs_tracing = any(slot.strategy in _USE_CELLS for slot in slots)
            yield _without_cells(slots) if needs_tracing and not traceable() else slots
        if left is not None and left <= 0:
            return


def _cycle(task_sizes: list[int], optimizer: str, number: int) -> list[list[_Request]]:
    """The rounds of one cycle."""
    if optimizer != AUTO:
        return [[_Request(OptimizerName(optimizer), n, _ALONE_ALLOWANCE) for n in task_sizes]] * 2

    def on_floats(strategy: StrategyName) -> list[_Request]:
        return [_Request(strategy, n, _ALLOWANCE[strategy]) for n in task_sizes]

    def on_cells(strategy: StrategyName, decay: int) -> list[_Request]:
        # Cells of many agents are slow to trace, and seldom hold what small ones do not.
        weights = [max(0.15, min(1.0, ((task_sizes[0] + 2) / n) ** decay, (30 / n) ** 0.5)) for n in task_sizes]
        return [_Request(strategy, n, _ALLOWANCE[strategy] * weight) for n, weight in zip(task_sizes, weights)]

    in_turn = islice(cycle(OPTIMIZERS), number + 1, None)
    by_optimizers = [_Request(OptimizerName(name), n, _OPTIMIZER_ALLOWANCE) for name, n in zip(in_turn, task_sizes)]
    return [on_floats("probe"), on_cells("explore", 2) + by_optimizers, on_floats("carry"), on_cells("sharpen", 1)]


def _granted(requests: list[list[_Request]], stretch: int, share: float) -> Iterator[list[Slot]]:
    """The rounds with whole allowances. It is the running total that is rounded, so that no evaluation is lost."""
    total = 0.0
    for one_round in requests:
        slots = []
        for strategy, agents, evaluations in one_round:
            before = round(total)
            total += evaluations * stretch * share
            if round(total) > before:
                slots.append(Slot(strategy, agents, round(total) - before))
        yield slots


def _without_optimizers(requests: list[list[_Request]]) -> list[list[_Request]]:
    """The same evaluations, with those of the libraries' optimizers given to `carry`."""
    factor = 1 + _OPTIMIZER_ALLOWANCE / _ALLOWANCE["carry"]
    return [
        [
            _Request(strategy, agents, evaluations * factor if strategy == "carry" else evaluations)
            for strategy, agents, evaluations in one_round
            if strategy not in OPTIMIZERS
        ]
        for one_round in requests
    ]


def _without_cells(slots: list[Slot]) -> list[Slot]:
    """The same evaluations for a mechanism that cannot be traced: `jumps` gets the cells', and half of the others'."""
    halved = [slot._replace(allowance=slot.allowance // 2) for slot in slots if slot.strategy not in _USE_CELLS]
    jump_sizes = [slot.agents for slot in slots if slot.strategy in _USE_CELLS]
    freed = sum(slot.allowance for slot in slots) - sum(slot.allowance for slot in halved)
    jumps = [Slot("jumps", n, (freed + i) // len(jump_sizes)) for i, n in enumerate(jump_sizes)]
    return [slot for slot in jumps + halved if slot.allowance]

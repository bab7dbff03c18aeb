"""The search for a lower bound: rounds of tasks, each of which tries to beat the best graph of the rounds before."""

import math
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from random import Random
from typing import NamedTuple, TypedDict

from adversary._cutoff import OutOfTime
from adversary._lower.graph_bound import GraphBound, GraphBoundData
from adversary._lower.problem import BoundProblem
from adversary._lower.strategies import STRATEGIES, BoundStrategy
from adversary._lower.task import BoundTask
from adversary._numbers.types import Score
from adversary._runs.deadline import Deadline
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.optimizers import AUTO, OPTIMIZERS
from adversary._search.task_loop import OTHER_FORM, BudgetExhausted, TaskLoop

_ALLOWANCE = 12_000  # evaluations for one task
_USUAL_PROFILES = 40  # If graphs may have more profiles, the allowance grows in proportion.
_LEAST_ALLOWANCE = 2_000  # A small budget is cut into four tasks, but into none smaller than this.
_SECONDS_TO_CONCLUDE = 3


class BoundSlot(NamedTuple):
    """What the plan says of one task."""

    strategy: BoundStrategy
    allowance: int


class BoundTaskData(TypedDict):
    id: str
    strategy: BoundStrategy
    allowance: int
    optimizer: str
    best: GraphBoundData | None  # of the rounds before


class BoundTaskResult(TypedDict):
    evaluations: int
    best: GraphBoundData | None


def search(problem: BoundProblem, effort: Effort, runner: Runner) -> tuple[GraphBound | None, int]:
    """The best graph that the search finds, if it finds any, and the number of evaluations that it made."""
    loop = BoundSearch(problem, effort, runner)
    loop.run()
    if loop.recalled is not None and loop.recalled.beats(loop.best, effort.target):
        return loop.recalled, loop.evaluations()
    return loop.best, loop.evaluations()


def run_task(problem: BoundProblem, target: Score, data: BoundTaskData, deadline: Deadline) -> BoundTaskResult:
    """Runs one task. Its id is its seed, so it finds the same wherever and whenever it runs."""
    task = BoundTask(problem, data["allowance"], target, deadline)
    rng = Random(data["id"])
    optimizer = rng.choice(list(OPTIMIZERS)) if data["optimizer"] == AUTO else data["optimizer"]
    strategy = STRATEGIES[data["strategy"]]
    with suppress(BudgetExhausted, OutOfTime):
        best = None if data["best"] is None else GraphBound.from_data(data["best"])
        strategy(task, best, OPTIMIZERS[optimizer], rng)
    return BoundTaskResult(evaluations=task.evaluations, best=None if task.best is None else task.best.to_data())


class BoundSearch(TaskLoop[BoundSlot, BoundTaskData, BoundTaskResult]):
    """Plans the tasks of a lower bound's search, and keeps the best graph that they find."""

    def __init__(self, problem: BoundProblem, effort: Effort, runner: Runner) -> None:
        super().__init__(effort, runner)
        self.best: GraphBound | None = None
        self.recalled: GraphBound | None = None  # the best of earlier runs, if their tasks were other ones
        self._best_data: GraphBoundData | None = None
        self._problem = problem
        self._evaluations = 0

    def rounds(self) -> Iterator[list[BoundSlot]]:
        """Rounds whose allowances sum to the budget. Later rounds are wider, to keep workers busy."""
        left = math.inf if self.effort.budget is None else self.effort.budget
        usual = _ALLOWANCE * max(1, self._problem.max_profiles / _USUAL_PROFILES)
        size = int(min(usual, max(left / 4, _LEAST_ALLOWANCE)))
        for number in count():
            strategies: list[BoundStrategy] = ["grow", "scan"]
            strategies *= 1 + min(number // 4, 7)
            strategies.append("improve" if number % 3 == 1 else "grow")
            slots = []
            for strategy in strategies:
                if allowance := int(min(size, left)):
                    slots.append(BoundSlot(strategy, allowance))
                    left -= allowance
            if not slots:
                return
            yield slots

    def task(self, name: str, slot: BoundSlot) -> BoundTaskData:
        return BoundTaskData(
            id=name,
            strategy=slot.strategy,
            allowance=slot.allowance,
            optimizer=self.effort.optimizer,
            best=self._best_data,
        )

    def work(self, tasks: Sequence[BoundTaskData]) -> Callable[[BoundTaskData, Deadline], BoundTaskResult]:
        return partial(run_task, self._problem, self.effort.target)

    def add(self, task: BoundTaskData, result: BoundTaskResult) -> None:
        self._evaluations += result["evaluations"]
        if result["best"] is None:
            return
        found = GraphBound.from_data(result["best"])
        if found.beats(self.best, self.effort.target):
            self.best = found
            self._best_data = found.to_data()

    def recheck(self, result: BoundTaskResult) -> bool:
        with suppress(*OTHER_FORM):
            return result["best"] is None or self._replay(GraphBound.from_data(result["best"])) is not None
        return False

    def recall(self, results: Iterable[BoundTaskResult]) -> None:
        for result in results:
            with suppress(*OTHER_FORM):
                recorded = None if result["best"] is None else GraphBound.from_data(result["best"])
                if recorded is not None and recorded.beats(self.recalled, self.effort.target):
                    self.recalled = self._replay(recorded) or self.recalled

    def _replay(self, recorded: GraphBound) -> GraphBound | None:
        """The recorded bound if its graph belongs to this problem and still rules that ratio out, else None."""
        if not self._problem.admits_graph(recorded.graph):
            return None
        with suppress(BudgetExhausted):
            task = BoundTask(self._problem, sys.maxsize, None, self.runner.deadline)
            if recorded.bound <= 1 or task.refute(recorded.graph, recorded.bound):
                return recorded
        return None

    def evaluations(self) -> int:
        return self._evaluations

    def best_score(self) -> Score | None:
        return None if self.best is None else self.best.bound

    def reached_target(self) -> bool:
        return self.best is not None and self.best.bound >= self.effort.target

    def is_time_up(self, round_number: int) -> bool:
        """Whether only the last seconds are left, which are kept for z3."""
        deadline = self.runner.deadline.at
        kept = min((deadline - self.started) / 4, _SECONDS_TO_CONCLUDE)
        return time.time() >= deadline - kept

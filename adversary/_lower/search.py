"""The search for a lower bound: rounds of tasks, each of which tries to beat the best of the rounds before.

Two searches share the rounds: one for a fixed set of profiles, and one for an adaptive argument.
"""

import math
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from random import Random
from typing import Literal, NamedTuple, NotRequired, TypedDict, TypeVar

from adversary._cutoff import OutOfTime
from adversary._lower.adaptive.cases import cases_of
from adversary._lower.adaptive.checking import Checker, is_permitted
from adversary._lower.adaptive.plans import AdaptiveBound
from adversary._lower.adaptive.strategy import Exploration
from adversary._lower.adaptive.task import AdaptiveTask
from adversary._lower.adaptive.task_data import AdaptiveBoundData, bound_from_data, bound_to_data
from adversary._lower.curves.cost_curves import needs_no_tracing
from adversary._lower.families import plainest
from adversary._lower.graphs.graph_bound import GraphBound, GraphBoundData
from adversary._lower.graphs.strategies import STRATEGIES, BoundStrategy
from adversary._lower.graphs.task import BoundTask
from adversary._lower.problem import BoundProblem
from adversary._lower.ranking import Ranked, beats
from adversary._models.setting import Setting
from adversary._numbers.types import Score
from adversary._runs.deadline import Deadline
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.optimizers import AUTO, OPTIMIZERS
from adversary._search.task_loop import OTHER_FORM, BudgetExhausted, TaskLoop

_ALLOWANCE = 12_000  # evaluations for one task
_USUAL_PROFILES = 40  # If graphs may have more profiles, the allowance grows in proportion.
_LEAST_ALLOWANCE = 2_000  # A small budget is cut into four tasks, but into none smaller than this.
_ADAPTIVE_SHARE = 0.6  # The adaptive search gets this many evaluations for each one of the budget.
_TASKS_FOR_AN_ADAPTIVE_ONE = 3  # It needs longer tasks, so it has fewer.
_EARLY_ALLOWANCE = 4_000
_STARTS_IN_A_TASK = 20
_SECONDS_TO_CONCLUDE = 3

R = TypeVar("R", bound=Ranked)


class BoundSlot(NamedTuple):
    """What the plan says of one task."""

    strategy: BoundStrategy | Literal["adapt"]
    allowance: int


class BoundTaskData(TypedDict):
    id: str
    strategy: BoundStrategy | Literal["adapt"]
    allowance: int
    optimizer: str
    best: GraphBoundData | None  # of the rounds before
    adaptive: NotRequired[AdaptiveBoundData | None]  # likewise, for an adaptive task


class BoundTaskResult(TypedDict):
    evaluations: int
    best: GraphBoundData | None
    adaptive: NotRequired[AdaptiveBoundData | None]


class Findings(NamedTuple):
    fixed: GraphBound | None
    adaptive: AdaptiveBound | None
    evaluations: int  # of the search for a fixed set
    adaptive_evaluations: int


def default_budget(setting: Setting) -> int:
    """About twenty seconds' worth. An evaluation is slower if the model has to be traced."""
    return 100_000 if needs_no_tracing(setting) else 20_000


def search(problem: BoundProblem, effort: Effort, runner: Runner, either_will_do: bool = False) -> Findings:
    """The best of both kinds. With `either_will_do`, an adaptive argument that reaches the target ends both."""
    loop = BoundSearch(problem, effort, runner, either_will_do)
    loop.run()
    fixed = _better(loop.recalled, loop.best, effort.target)
    adaptive = _better(loop.recalled_adaptive, loop.adaptive, effort.target)
    return Findings(fixed, adaptive, loop.evaluations(), loop.adaptive_evaluations)


def _better(found: R | None, best: R | None, target: Score) -> R | None:
    return found if found is not None and beats(found, best, target) else best


def run_task(problem: BoundProblem, target: Score, data: BoundTaskData, deadline: Deadline) -> BoundTaskResult:
    """Runs one task. Its id is its seed, so it finds the same wherever and whenever it runs."""
    if data["strategy"] == "adapt":
        return _run_adaptive_task(problem, target, data, deadline)
    task = BoundTask(problem, data["allowance"], target, deadline)
    rng = Random(data["id"])
    optimizer = rng.choice(list(OPTIMIZERS)) if data["optimizer"] == AUTO else data["optimizer"]
    strategy = STRATEGIES[data["strategy"]]
    with suppress(BudgetExhausted, OutOfTime):
        best = None if data["best"] is None else GraphBound.from_data(data["best"])
        strategy(task, best, OPTIMIZERS[optimizer], rng)
    return BoundTaskResult(evaluations=task.evaluations, best=None if task.best is None else task.best.to_data())


def _run_adaptive_task(
    problem: BoundProblem, target: Score, data: BoundTaskData, deadline: Deadline
) -> BoundTaskResult:
    """Its first roots are some of the user's profiles, and one from the best fixed set."""
    rng = Random(data["id"])
    leader = data.get("adaptive")
    task = AdaptiveTask(problem, leader and bound_from_data(leader), data["allowance"], target, deadline)
    hints = rng.sample(problem.starts, min(len(problem.starts), _STARTS_IN_A_TASK))
    if len(hints) > 1:  # A saved argument most likely grew from its plainest profile.
        hints.insert(0, plainest(problem.starts, rng))
    if data["best"] is not None:
        hints.append(plainest(GraphBound.from_data(data["best"]).graph.profiles, rng))
    with suppress(OutOfTime):
        Exploration(task, rng).run(hints)
    return BoundTaskResult(evaluations=task.evaluations, best=None, adaptive=task.leader and bound_to_data(task.leader))


class BoundSearch(TaskLoop[BoundSlot, BoundTaskData, BoundTaskResult]):
    """Plans the tasks of a lower bound's search, and keeps the best that they find."""

    def __init__(self, problem: BoundProblem, effort: Effort, runner: Runner, either_will_do: bool = False) -> None:
        super().__init__(effort, runner)
        self.best: GraphBound | None = None
        self.recalled: GraphBound | None = None  # the best of earlier runs, if their tasks were other ones
        self.adaptive: AdaptiveBound | None = None
        self.recalled_adaptive: AdaptiveBound | None = None
        self.adaptive_evaluations = 0
        self._best_data: GraphBoundData | None = None
        self._either_will_do = either_will_do
        self._problem = problem
        self._evaluations = 0

    def rounds(self) -> Iterator[list[BoundSlot]]:
        """Rounds whose allowances for a fixed set sum to the budget. Later rounds are wider, to keep workers busy."""
        left = math.inf if self.effort.budget is None else self.effort.budget
        usual = _ALLOWANCE * max(1, self._problem.max_profiles / _USUAL_PROFILES)
        size = int(min(usual, max(left / 4, _LEAST_ALLOWANCE)))
        for number in count():
            strategies: list[BoundStrategy] = ["grow", "scan"]
            strategies *= 1 + min(number // 4, 7)
            strategies.append("improve" if number % 3 == 1 else "grow")
            if number == 0 and self._problem.starts:
                strategies.insert(0, "start")
            slots = []
            for strategy in strategies:
                if allowance := int(min(size, left)):
                    slots.append(BoundSlot(strategy, allowance))
                    left -= allowance
            if not slots:
                return
            adaptive = self._adaptive_slots(slots)
            # A short time may not last to the end of the round, and a target may be reached long before it.
            if number == 0 and (self.effort.budget is None or self._either_will_do):
                slots[1:1] = [slot._replace(allowance=_EARLY_ALLOWANCE) for slot in adaptive]
            yield slots + adaptive

    def _adaptive_slots(self, others: Sequence[BoundSlot]) -> list[BoundSlot]:
        """None if no location can depend on an outcome, or if there is nothing more to find."""
        if not self._problem.hides_location or self._adaptive_has_reached_target():
            return []
        tasks = max(1, len(others) // _TASKS_FOR_AN_ADAPTIVE_ONE)
        allowance = int(_ADAPTIVE_SHARE * sum(slot.allowance for slot in others) / tasks)
        return [BoundSlot("adapt", allowance)] * tasks if allowance else []

    def task(self, name: str, slot: BoundSlot) -> BoundTaskData:
        data = BoundTaskData(
            id=name,
            strategy=slot.strategy,
            allowance=slot.allowance,
            optimizer=self.effort.optimizer,
            best=self._best_data,
        )
        if slot.strategy == "adapt":
            data["adaptive"] = self.adaptive and bound_to_data(self.adaptive)
        return data

    def work(self, tasks: Sequence[BoundTaskData]) -> Callable[[BoundTaskData, Deadline], BoundTaskResult]:
        return partial(run_task, self._problem, self.effort.target)

    def add(self, task: BoundTaskData, result: BoundTaskResult) -> None:
        if task["strategy"] == "adapt":
            self.adaptive_evaluations += result["evaluations"]
            data = result.get("adaptive")
            self.adaptive = _better(data and bound_from_data(data), self.adaptive, self.effort.target)
            return
        self._evaluations += result["evaluations"]
        if result["best"] is None:
            return
        found = GraphBound.from_data(result["best"])
        if beats(found, self.best, self.effort.target):
            self.best = found
            self._best_data = found.to_data()

    def recheck(self, result: BoundTaskResult) -> bool:
        with suppress(*OTHER_FORM):
            if (adaptive := result.get("adaptive")) is not None:
                return self._holds(bound_from_data(adaptive))
            return result["best"] is None or self._replay(GraphBound.from_data(result["best"])) is not None
        return False

    def recall(self, results: Iterable[BoundTaskResult]) -> None:
        for result in results:
            with suppress(*OTHER_FORM):
                if (data := result.get("adaptive")) is not None:
                    adaptive = bound_from_data(data)
                    if beats(adaptive, self.recalled_adaptive, self.effort.target) and self._holds(adaptive):
                        self.recalled_adaptive = adaptive
                recorded = None if result["best"] is None else GraphBound.from_data(result["best"])
                if recorded is not None and beats(recorded, self.recalled, self.effort.target):
                    self.recalled = self._replay(recorded) or self.recalled

    def _holds(self, recorded: AdaptiveBound) -> bool:
        """Whether a recorded argument belongs to this problem, and still rules its ratio out."""
        if not is_permitted(self._problem, recorded.argument):
            return False
        return bool(cases_of(Checker(self._problem, asks_the_code=False), recorded))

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
        return max((found.bound for found in (self.best, self.adaptive) if found is not None), default=None)

    def reached_target(self) -> bool:
        """A fixed set may still reach a target that an adaptive argument has reached, so it gets its budget."""
        if self.best is not None and self.best.bound >= self.effort.target:
            return True
        has_had_its_turn = self.effort.budget is None and self._evaluations >= default_budget(self._problem.setting)
        return self._adaptive_has_reached_target() and (self._either_will_do or has_had_its_turn)

    def _adaptive_has_reached_target(self) -> bool:
        return self.adaptive is not None and self.adaptive.bound >= self.effort.target

    def is_time_up(self, round_number: int) -> bool:
        """Whether only the last seconds are left, which are kept for z3."""
        deadline = self.runner.deadline.at
        kept = min((deadline - self.started) / 4, _SECONDS_TO_CONCLUDE)
        return time.time() >= deadline - kept

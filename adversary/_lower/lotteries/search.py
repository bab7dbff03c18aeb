"""The search: rounds of tasks, which start afresh or go on with one of the best sets of the rounds before."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from random import Random
from typing import NamedTuple, TypedDict

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._errors import InputError
from adversary._lower.lotteries import strategies
from adversary._lower.lotteries.constraints import System
from adversary._lower.lotteries.family import shared_by
from adversary._lower.lotteries.program import NEGLIGIBLE, solve
from adversary._lower.lotteries.strategies import Strategy
from adversary._lower.lotteries.task import Found, FoundData, LotteryTask, found_in
from adversary._lower.problem import BoundProblem
from adversary._numbers.types import INFINITY, ZERO, Score
from adversary._runs.deadline import Deadline
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.optimizers import AUTO, OPTIMIZERS
from adversary._search.task_loop import OTHER_FORM, BudgetExhausted, TaskLoop

LOTTERY_BUDGET = 200_000  # about 15 seconds' worth
_ALLOWANCE = 20_000  # evaluations for one task
_USUAL_PROFILES = 40  # If a set may have more profiles, the allowance grows in proportion.
_OWN_ALLOWANCE = 10**9  # The user's profiles are all solved, whatever the budget.
_SECONDS_TO_CONCLUDE = 2


class LotterySlot(NamedTuple):
    """What the plan says of one task."""

    strategy: Strategy
    allowance: int
    rank: int = 0  # of the set that it goes on with


class LotteryTaskData(TypedDict):
    id: str
    strategy: Strategy
    allowance: int
    optimizer: str
    start: FoundData | None


class LotteryTaskResult(TypedDict):
    evaluations: int
    found: FoundData | None


def search(problem: BoundProblem, effort: Effort, runner: Runner) -> tuple[Found, int]:
    """The best profiles that the search finds, and the number of evaluations that it made."""
    loop = LotterySearch(problem, effort, runner)
    loop.run()
    best = loop.best or _any_profile(problem)
    if loop.recalled is not None and loop.is_better(loop.recalled, best):
        best = loop.recalled
    # The task that found it may have ended before it could polish it.
    allowance = _kept_for_polishing(effort)
    data = LotteryTaskData(id="polish", strategy="polish", allowance=allowance, optimizer=AUTO, start=best.to_data())
    polished = run_task(problem, INFINITY, data, runner.deadline)
    if polished["found"] is not None:
        found = Found.from_data(polished["found"], problem.setting)
        best = found if loop.is_better(found, best) else best
    return best, loop.evaluations() + polished["evaluations"]


def _kept_for_polishing(effort: Effort) -> int:
    """The part of the budget that the best set gets at the end."""
    return min(_ALLOWANCE, (effort.budget or _ALLOWANCE) // 5)


def _any_profile(problem: BoundProblem) -> Found:
    """One profile, for a search that had no time or budget to find any."""
    data = LotteryTaskData(id="any", strategy="seed", allowance=_ALLOWANCE, optimizer=AUTO, start=None)
    with _cutoff.lifted():
        found = run_task(problem, ZERO, data, Deadline())["found"]
    if found is None:
        raise InputError(
            "No valid profile with an allowed outcome was found. Widen the scope, or give one with --start. "
            "A lower bound takes no profile on which the model's valid needs floats."
        )
    return Found.from_data(found, problem.setting)


def run_task(problem: BoundProblem, target: Score, data: LotteryTaskData, deadline: Deadline) -> LotteryTaskResult:
    """Runs one task. Its id is its seed, so it finds the same wherever and whenever it runs."""
    rng = Random(data["id"])
    task = LotteryTask(problem, data["allowance"], target, deadline, rng)
    optimizer = rng.choice(list(OPTIMIZERS)) if data["optimizer"] == AUTO else data["optimizer"]
    with suppress(BudgetExhausted, OutOfTime):
        if data["strategy"] == "own":
            strategies.from_own_profiles(task)
        elif data["start"] is None:
            strategies.from_random_seeds(task)
        elif data["strategy"] == "grow":
            strategies.by_growing(task, Found.from_data(data["start"], problem.setting))
        elif data["strategy"] == "polish":
            strategies.by_polishing(task, Found.from_data(data["start"], problem.setting))
        else:
            strategies.by_tuning(task, Found.from_data(data["start"], problem.setting), OPTIMIZERS[optimizer])
    found = None if task.best is None else found_in(task.best).to_data()
    return LotteryTaskResult(evaluations=task.evaluations, found=found)


class LotterySearch(TaskLoop[LotterySlot, LotteryTaskData, LotteryTaskResult]):
    """Plans the tasks, and keeps the best set of profiles that they find, and the best of each seed."""

    def __init__(self, problem: BoundProblem, effort: Effort, runner: Runner) -> None:
        super().__init__(effort, runner)
        self.best: Found | None = None
        self.recalled: Found | None = None  # the best of earlier runs, if their tasks were other ones
        self._problem = problem
        self._evaluations = 0
        self._lines: list[Found] = []  # for each task that started afresh, the best set that has come of it
        self._line_of: dict[str, int] = {}  # that each task goes on with

    def rounds(self) -> Iterator[list[LotterySlot]]:
        """Rounds whose allowances sum to what the budget has for them. Later rounds are wider, to keep workers busy."""
        if self._problem.starts:
            yield [LotterySlot("own", _OWN_ALLOWANCE)]
        budget = math.inf if self.effort.budget is None else self.effort.budget
        left = budget - _kept_for_polishing(self.effort) - self._evaluations
        size = int(min(_ALLOWANCE * max(1, self._problem.max_profiles / _USUAL_PROFILES), max(left / 6, 1_000)))
        for number in count():
            planned: list[tuple[Strategy, int]] = [("seed", 0)]
            if self._lines:
                planned = [("grow", 0), ("tune", 0) if number % 2 else ("grow", 1 + number // 2 % 3), *planned]
            slots = []
            for strategy, rank in planned * (1 + min(number // 8, 3)):
                if (allowance := int(min(size, left))) > 0:
                    slots.append(LotterySlot(strategy, allowance, rank))
                    left -= allowance
            if not slots:
                return
            yield slots

    def task(self, name: str, slot: LotterySlot) -> LotteryTaskData:
        start = None
        if slot.strategy in ("grow", "tune"):
            ranked = sorted(range(len(self._lines)), key=lambda line: -self._lines[line].bound)
            self._line_of[name] = ranked[slot.rank % len(ranked)]
            start = self._lines[self._line_of[name]].to_data()
        optimizer = self.effort.optimizer
        return LotteryTaskData(
            id=name, strategy=slot.strategy, allowance=slot.allowance, optimizer=optimizer, start=start
        )

    def work(self, tasks: Sequence[LotteryTaskData]) -> Callable[[LotteryTaskData, Deadline], LotteryTaskResult]:
        return partial(run_task, self._problem, self.effort.target)

    def add(self, task: LotteryTaskData, result: LotteryTaskResult) -> None:
        self._evaluations += result["evaluations"]
        line = self._line_of.pop(task["id"], None)
        if result["found"] is None:
            return
        found = Found.from_data(result["found"], self._problem.setting)
        if line is None:
            self._lines.append(found)
        elif self.is_better(found, self._lines[line]):
            self._lines[line] = found
        if self.is_better(found, self.best):
            self.best = found

    def is_better(self, found: Found, other: Found | None) -> bool:
        """Whether it alone reaches the target, or else has more merit."""
        if other is None:
            return True
        if (found.bound >= self.effort.target) != (other.bound >= self.effort.target):
            return found.bound >= self.effort.target
        return found.merit(self._problem).beats(other.merit(self._problem))

    def recheck(self, result: LotteryTaskResult) -> bool:
        with suppress(*OTHER_FORM, InputError):
            return result["found"] is None or self._replay(result["found"]) is not None
        return False

    def recall(self, results: Iterable[LotteryTaskResult]) -> None:
        for result in results:
            with suppress(*OTHER_FORM, InputError):
                found = None if result["found"] is None else self._replay(result["found"])
                if found is not None and self.is_better(found, self.recalled):
                    self.recalled = found

    def _replay(self, data: FoundData) -> Found | None:
        """The recorded set if it belongs to this problem and still gives its bound, else None."""
        problem = self._problem
        found = Found.from_data(data, problem.setting)
        [(agents, alphas, _)] = set(map(shared_by, found.profiles))
        is_in_scope = agents in problem.scope.agents and len(alphas) in problem.scope.groups
        family, profiles = found.in_family(problem)
        if not is_in_scope or len(profiles) > problem.max_profiles or None in map(family.costs, profiles):
            return None
        solution = solve(System(family, profiles), self.runner.deadline.at)
        return found if solution is not None and solution.bound >= float(found.bound) - NEGLIGIBLE else None

    def evaluations(self) -> int:
        return self._evaluations

    def best_score(self) -> Score | None:
        return None if self.best is None else self.best.bound

    def reached_target(self) -> bool:
        return self.best is not None and self.best.bound >= self.effort.target

    def is_time_up(self, round_number: int) -> bool:
        """Whether only the last seconds are left, which are kept for the certificate."""
        deadline = self.runner.deadline.at
        return time.time() >= deadline - min((deadline - self.started) / 4, _SECONDS_TO_CONCLUDE)

"""The loop that every engine runs on: rounds of independent tasks, each of which may build on the rounds before.

A task and its result are plain JSON data, so that a worker can run it and a journal can keep it.
"""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import ClassVar, Generic, Literal, TypeAlias, TypeVar

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._numbers.rationals import to_float
from adversary._numbers.types import Score
from adversary._runs.deadline import Deadline
from adversary._runs.runner import Runner
from adversary._search.effort import Effort

SlotT = TypeVar("SlotT")  # what the plan says of one task, such as its strategy and its allowance
TaskT = TypeVar("TaskT", bound=Mapping[str, object])
ResultT = TypeVar("ResultT", bound=Mapping[str, object])

Ending: TypeAlias = Literal["target", "deadline", "last round"]

# What reading a result raises if it comes from another engine, or from a version that wrote them differently.
OTHER_FORM = (LookupError, TypeError, ValueError)


class BudgetExhausted(BaseException):
    """A task's allowance or time is used up, or it has reached the target.

    It is no Exception, so that it passes through the optimizers' own handlers.
    """


class TaskAccount:
    """Counts the evaluations of one task. A strategy just goes on until `spend` raises BudgetExhausted."""

    GUARANTEED_EVALUATIONS: ClassVar[int] = 0  # evaluations that a task gets even if it starts past its deadline

    def __init__(self, allowance: int, target: Score, deadline: Deadline) -> None:
        self.allowance = allowance
        self.target = target
        self.evaluations = 0
        self._deadline = deadline

    @property
    def left(self) -> int:
        return self.allowance - self.evaluations

    def spend(self, evaluations: int = 1) -> None:
        """Count evaluations that are about to be made."""
        spent = self.evaluations
        if spent + evaluations > self.allowance or (spent >= self.GUARANTEED_EVALUATIONS and self._deadline.passed()):
            raise BudgetExhausted
        self.evaluations = spent + evaluations


class TaskLoop(ABC, Generic[SlotT, TaskT, ResultT]):
    """One search. An engine's subclass says which tasks to run, and keeps what they find."""

    def __init__(self, effort: Effort, runner: Runner) -> None:
        self.effort = effort
        self.runner = runner
        self.started = time.time()
        self._has_recalled = False

    @abstractmethod
    def rounds(self) -> Iterator[Sequence[SlotT]]:
        """The plan. A round is asked for only when all results of the one before have been added."""

    @abstractmethod
    def task(self, name: str, slot: SlotT) -> TaskT:
        """The data of one task. Its name tells its place in the search, and must be its only seed."""

    @abstractmethod
    def work(self, tasks: Sequence[TaskT]) -> Callable[[TaskT, Deadline], ResultT]:
        """The function that runs each task of this round. It may be pickled, so it must not hold the loop."""

    @abstractmethod
    def add(self, task: TaskT, result: ResultT) -> None:
        """Take in a result. Results come in the order of their tasks, wherever those ran."""

    @abstractmethod
    def evaluations(self) -> int:
        """How many the tasks have made so far."""

    @abstractmethod
    def best_score(self) -> Score | None:
        """The best so far, to show with the progress."""

    @abstractmethod
    def reached_target(self) -> bool:
        """Whether the search has what it was asked for."""

    @abstractmethod
    def is_time_up(self, round_number: int) -> bool:
        """Whether to stop for lack of time. That may be before the deadline, to leave time for the answer."""

    @abstractmethod
    def recheck(self, result: ResultT) -> bool:
        """Whether a result that another version journalled may stand: what it found must replay."""

    @abstractmethod
    def recall(self, results: Iterable[ResultT]) -> None:
        """Replay what earlier runs found, whatever question it was for, and set aside what answers this one."""

    def run(self) -> Ending:
        """Run the rounds, and return what ended them."""
        self._recall_if_needed()
        for number, slots in enumerate(self.rounds()):
            tasks = [self.task(f"{self.effort.seed}/{number}/{index}", slot) for index, slot in enumerate(slots)]
            for task, result in zip(tasks, self.runner.map(self.work(tasks), tasks, self.recheck)):
                self.add(task, result)
                self._recall_if_needed()
                self._report_progress()
                if self.reached_target():
                    return "target"
                if self.is_time_up(number):
                    return "deadline"
        return "last round"

    def _recall_if_needed(self) -> None:
        """Once the tasks are not those of the journal, its findings would be lost without this."""
        journal = self.runner.journal
        if journal is not None and journal.has_diverged and not self._has_recalled:
            self._has_recalled = True
            with suppress(OutOfTime), _cutoff.until(self.runner.deadline.passed):
                self.recall(journal.earlier_results())

    def _report_progress(self) -> None:
        by_clock = (time.time() - self.started) / max(self.runner.deadline.at - self.started, 1e-9)
        by_budget = self.evaluations() / (self.effort.budget or math.inf)
        best = self.best_score()
        self.runner.report(max(by_clock, by_budget), "" if best is None else f"{to_float(best):.6g}")

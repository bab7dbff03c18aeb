"""Runs batches of independent tasks, in order. The answers depend neither on where they run nor on interruptions."""

from __future__ import annotations

import dataclasses
import math
import time
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from adversary._errors import InputError
from adversary._runs import call_state
from adversary._runs.attempts import attempts
from adversary._runs.deadline import Deadline, interrupted, task_deadline
from adversary._runs.journal import Journal, TaskName
from adversary._runs.notes import RunNotes
from adversary._runs.progress import Pace, Progress
from adversary._runs.shipping import CodeBundler

if TYPE_CHECKING:
    from adversary._runs.pool import Pool
    from adversary._runs.worker import Reply

T = TypeVar("T")
TaskT = TypeVar("TaskT", bound=Mapping[str, object])  # Tasks and their results are plain JSON data.
ResultT = TypeVar("ResultT", bound=Mapping[str, object])
CUT_SHORT = "cut_short"  # True in the result of a task that stopped early for lack of time. It is not journalled.

_WORKERS_PAY_AFTER = 4.0  # Workers take seconds to start, so they are used only with this many seconds of work left.
_SECONDS_TO_JUDGE_PACE = 0.5


class _Span(NamedTuple):
    """The stretch of the progress bar that belongs to a part of the run."""

    label: str
    start: float
    width: float


def _after(deadline: Deadline, share: float, most_seconds: float) -> Deadline:
    """The moment at which this share of the time until the deadline has gone by."""
    now = time.time()
    return task_deadline(now + min((deadline.at - now) * share, most_seconds))


class Runner:
    """Runs the tasks of one call of a verb. Set `journal` and `pool` to use them."""

    def __init__(
        self, jobs: int = 1, seconds: float | None = None, progress: Callable[[Progress], None] | None = None
    ) -> None:
        self.jobs = jobs
        self.deadline = task_deadline(math.inf if seconds is None else time.time() + seconds)  # of the current part
        self.cut_short = False  # whether the current part left out work for lack of time, even before its deadline
        self.journal: Journal | None = None
        self.pool: Callable[[], Pool] | None = None
        self.always_use_pool = False  # Otherwise only the tasks of a long run go to it.
        self.bundler = CodeBundler()
        self._final_deadline = self.deadline
        self._place: tuple[int, ...] = (0,)  # which step of which part: with its own data, this names a task
        self._show_progress = progress
        self._span = _Span("", 0.0, 1.0)
        self._done = 0.0
        self._best = ""
        self._pace = Pace()
        self._resumed_tasks = 0
        self._last_task_was_resumed = False
        self._is_long_run = False

    def parts(self, items: Sequence[T], label: Callable[[T], str]) -> Iterator[T]:
        """Go through the parts of a long command. Each gets an equal share of the progress bar and of the time left."""
        whole = self._span
        deadline = self.deadline
        step = self._next_step()
        for index, item in enumerate(items):
            with self._within((*step, index)):
                now = time.time()
                self.deadline = task_deadline(now + (deadline.at - now) / (len(items) - index))
                start = whole.start + whole.width * index / len(items)
                self._span = _Span(label(item), start, whole.width / len(items))
                yield item

    @contextmanager
    def part(
        self, label: str, *, time: float = 1.0, seconds: float = math.inf, progress: float = 0.0, about: str = "0"
    ) -> Iterator[None]:
        """A part of a command whose parts are not known beforehand.

        It gets these shares of the time and of the progress bar that are left, and at most `seconds`. If what it works
        on may differ between runs, `about` is a digest of that, so that it takes no other's tasks from the journal.
        """
        whole = self._span
        start = max(self._done, whole.start)
        with self._within((*self._next_step(), int(about, 16))):
            self.deadline = _after(self.deadline, time, seconds)
            self._span = _Span(label, start, (whole.start + whole.width - start) * progress)
            self.tell(label)
            yield
            self._done = self._span.start + self._span.width

    def attempt(self, function: Callable[[], T]) -> T:
        """Call a function whose failure must not end the run.

        On the command line, even a hang or a crash in it arrives as a FunctionError. It must act only through what it
        returns, which must be picklable.
        """
        step = self._next_step()
        with self._within(step):
            return attempts.run(step, function)

    def _next_step(self) -> tuple[int, ...]:
        step = self._place
        self._place = (*step[:-1], step[-1] + 1)
        return step

    @contextmanager
    def _within(self, place: tuple[int, ...]) -> Iterator[None]:
        """However many steps are taken inside, those that follow keep their places."""
        outer_place = self._place
        outer_span = self._span
        outer_deadline = self.deadline
        outer_cut_short = self.cut_short
        self._place = (*place, 0)
        self.cut_short = False
        try:
            yield
        finally:
            self._place = outer_place
            self._span = outer_span
            self.deadline = outer_deadline
            self.cut_short |= outer_cut_short

    def notes(self) -> RunNotes:
        """What a result should say about how the run went."""
        ended_early = self.cut_short or self.deadline.passed()
        notes = RunNotes(interrupted=ended_early and interrupted(), out_of_time=ended_early and not interrupted())
        if self.journal is None:
            return notes
        return dataclasses.replace(notes, resumed_tasks=self._resumed_tasks, journal_error=self.journal.failure)

    def report(self, done: float, best: str) -> None:
        """Tell how far the current part has come, from 0 to 1."""
        self._done = self._span.start + self._span.width * min(done, 1.0)
        self._best = best
        if self._last_task_was_resumed:  # Reading the journal says nothing about how fast the run goes.
            self._pace = Pace(self._done)
        self.tell(self._span.label)

    def tell(self, label: str) -> None:
        """Show the progress so far under this label."""
        if self._show_progress is not None and not interrupted():  # By the clock, an interrupted run would look done.
            left = self._seconds_left()
            self._show_progress(Progress(label, self._done, self._best, None if left == math.inf else left))

    def _seconds_left(self) -> float:
        until_deadline = self._final_deadline.at - time.time()
        return max(min(self._pace.seconds_left(self._done), until_deadline), 0.0)

    def map(
        self,
        work: Callable[[TaskT, Deadline], ResultT],
        tasks: Sequence[TaskT],
        recheck: Callable[[ResultT], bool] | None = None,
    ) -> Iterator[ResultT]:
        """The result of each task, in order. The caller may stop early.

        A task that meets its deadline returns what it has. The journal knows a task by its place and its data, so
        `work` must follow from the place and the run's identity. A task that another version of adversary finished is
        run again, unless `recheck` confirms its result.
        """
        call_state.this_process.cells[call_state.STAGE] = call_state.RUNNING
        step = self._next_step()
        deadline = self.deadline
        journal = self.journal
        names = [] if journal is None else [TaskName.of(step, index, task) for index, task in enumerate(tasks)]
        finished: dict[int, int] = {}  # where the journal has each result
        # Past a deadline callers skip steps, so a place may no longer mean what it meant to the journal.
        if journal is not None and not deadline.passed():
            finished = journal.find_all(names, recheck)
        arriving: Generator[tuple[int, Reply[ResultT]]] | None = None
        arrived: dict[int, Reply[ResultT]] = {}

        def record(index: int, result: ResultT, in_time: bool) -> None:
            if journal is not None and in_time and not result.get(CUT_SHORT):
                journal.write(names[index], result)

        def wait_for(wanted: int) -> Reply[ResultT] | None:
            while arriving is not None and wanted not in arrived:
                index, reply = next(arriving, (wanted, None))
                if reply is None:
                    break
                arrived[index] = reply
                record(index, reply.result, reply.in_time)
            return arrived.pop(wanted, None)

        try:
            for index, task in enumerate(tasks):
                self._last_task_was_resumed = index in finished
                if journal is not None and index in finished:
                    self._resumed_tasks += 1
                    yield journal.read(finished[index])
                    continue
                if arriving is None and self._should_use_pool(len(tasks) - index):
                    rest = {i: tasks[i] for i in range(index, len(tasks)) if i not in finished}
                    arriving = self._run_in_pool(work, rest, deadline)
                reply = wait_for(index)
                if reply is None:
                    result = work(task, deadline)
                    record(index, result, not deadline.passed())
                    yield result
                elif reply.error is not None:
                    raise reply.error  # in its turn, as with one job
                else:
                    yield reply.result
        finally:
            if arriving is not None:
                arriving.close()

    def _should_use_pool(self, tasks: int) -> bool:
        if self.pool is None or self.deadline.passed():
            return False
        if not self._is_long_run and self._pace.seconds_measured > _SECONDS_TO_JUDGE_PACE:
            self._is_long_run = self._seconds_left() > _WORKERS_PAY_AFTER
        return self.always_use_pool or (self._is_long_run and tasks > 1)

    def _run_in_pool(
        self, work: Callable[[TaskT, Deadline], ResultT], tasks: dict[int, TaskT], deadline: Deadline
    ) -> Generator[tuple[int, Reply[ResultT]]]:
        """Each task's reply as it arrives. Tasks that get none are left for the caller to run."""
        assert self.pool is not None
        try:
            bundle = self.bundler.bundle(work)
        except Exception as error:  # Pickling runs users' code, so any error is possible.
            if self.always_use_pool:
                raise InputError(
                    f"Your function cannot be sent to a worker ({error}). "
                    "Define it at the top level of a .py file, and name it as file.py:function."
                ) from None
            return
        yield from self.pool().run(bundle, tasks, deadline)

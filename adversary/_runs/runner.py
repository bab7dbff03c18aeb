"""Runs batches of independent tasks, in order. The answers depend neither on where they run nor on interruptions."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar

from adversary._errors import InputError
from adversary._runs import call_state
from adversary._runs.attempts import attempts
from adversary._runs.deadline import Deadline, for_tasks, interrupted
from adversary._runs.journal import Journal, digest
from adversary._runs.notes import RunNotes
from adversary._runs.shipping import Packer

if TYPE_CHECKING:
    from adversary._runs.pool import Pool
    from adversary._runs.worker import Reply

__all__ = ["CUT_SHORT", "Data", "Deadline", "Progress", "Runner"]

T = TypeVar("T")
TaskT = TypeVar("TaskT", bound=Mapping[str, object])  # Tasks and their results are plain JSON data.
ResultT = TypeVar("ResultT", bound=Mapping[str, object])
Data: TypeAlias = dict[str, Any]
CUT_SHORT = "cut_short"  # True in the result of a task that stopped early for lack of time. It is not journalled.

_WORKERS_PAY_AFTER = 4.0  # Workers take seconds to start, so they are used only with this many seconds of work left.


class Progress(NamedTuple):
    label: str
    done: float  # the share of the whole run
    best: str
    seconds_left: float | None = None


class Runner:
    """Set `journal` and `pool` to use them. With `eager`, every task goes to the pool, and not just a long run's."""

    def __init__(
        self, jobs: int = 1, seconds: float | None = None, progress: Callable[[Progress], None] | None = None
    ) -> None:
        self.jobs, self._progress, self._started = jobs, progress, time.time()
        self.deadline = self._last_deadline = for_tasks(math.inf if seconds is None else self._started + seconds)
        self.cut_short = False  # whether the current part left out work for lack of time, even before its deadline
        self.journal: Journal | None = None
        self.pool: Callable[[], Pool] | None = None
        self.eager, self.packer = False, Packer()
        self._label, self._window, self._done, self._best = "", (0.0, 1.0), 0.0, ""
        self._place: tuple[int, ...] = (0,)  # which step of which part: with its own data, this names a task
        self._pace_from = self._started, 0.0  # (time, done) when the work began that says how fast the run goes
        self._resumed, self._replaying, self._spreading = 0, False, False

    def parts(self, items: Sequence[T], label: Callable[[T], str]) -> Iterator[T]:
        """Go through the parts of a long command. Each gets an equal share of the progress bar and of the time left."""
        (start, width), deadline, step = self._window, self.deadline, self._next_step()
        for index, item in enumerate(items):
            with self._within((*step, index)):
                now = time.time()
                self.deadline = for_tasks(now + (deadline.at - now) / (len(items) - index))
                self._label, self._window = label(item), (start + width * index / len(items), width / len(items))
                yield item

    def attempt(self, function: Callable[[], T]) -> T:
        """Call a function whose failure must not end the run: on the command line, even a hang or a crash in it
        arrives as a FunctionError. It must act only through what it returns, which must be picklable."""
        with self._within(step := self._next_step()):
            return attempts.run(step, function)

    def _next_step(self) -> tuple[int, ...]:
        step = self._place
        self._place = (*step[:-1], step[-1] + 1)
        return step

    @contextmanager
    def _within(self, place: tuple[int, ...]) -> Iterator[None]:
        """However many steps are taken inside, those that follow keep their places."""
        outer = self._place, self._label, self._window, self.deadline
        outer_cut_short = self.cut_short
        self._place = (*place, 0)
        self.cut_short = False
        try:
            yield
        finally:
            self._place, self._label, self._window, self.deadline = outer
            self.cut_short |= outer_cut_short

    def notes(self) -> RunNotes:
        return RunNotes(**self.notes_as_dict())

    def notes_as_dict(self) -> Data:
        """What a result should say about how the run went."""
        notes: Data = {}
        if self.cut_short or self.deadline.passed():
            notes["interrupted" if interrupted() else "out_of_time"] = True
        if self.journal is not None:
            notes["resumed_tasks"] = self._resumed
            if self.journal.failure:
                notes["journal_error"] = self.journal.failure
        return notes

    def report(self, done: float, best: str) -> None:
        """Tell how far the current part has come, from 0 to 1."""
        self._done, self._best = self._window[0] + self._window[1] * min(done, 1.0), best
        if self._replaying:
            self._pace_from = time.time(), self._done
        self.tell(self._label)

    def tell(self, label: str) -> None:
        if self._progress is not None and not interrupted():  # By the clock, an interrupted run would look done.
            left = self._seconds_left()
            self._progress(Progress(label, self._done, self._best, None if left == math.inf else left))

    def _seconds_left(self) -> float:
        now, (since, done_then) = time.time(), self._pace_from
        by_pace = (now - since) * (1 - self._done) / (self._done - done_then) if self._done > done_then else math.inf
        return max(min(by_pace, self._last_deadline.at - now), 0.0)

    def map(self, work: Callable[[TaskT, Deadline], ResultT], tasks: Sequence[TaskT]) -> Iterator[ResultT]:
        """The result of each task, in order. The caller may stop early.

        The journal knows a task by its place and its data, so `work` must follow from the place and the run's identity.
        """
        call_state.own.cells[call_state.STAGE] = call_state.RUNNING
        step, deadline, journal = self._next_step(), self.deadline, self.journal
        names = [] if journal is None else [digest([step, task]) for task in tasks]
        # Past a deadline callers skip steps, so a place may no longer mean what it meant to the journal.
        known = set() if journal is None or deadline.passed() else {i for i, x in enumerate(names) if x in journal}
        arriving: Generator[tuple[int, Reply[ResultT]]] | None = None
        arrived: dict[int, Reply[ResultT]] = {}

        def keep(index: int, result: ResultT, whole: bool) -> ResultT:
            if journal is not None and whole and not result.get(CUT_SHORT):
                journal.write(names[index], result)
            return result

        try:
            for index, task in enumerate(tasks):
                self._replaying = index in known
                if journal is not None and index in known:
                    self._resumed += 1
                    yield journal.read(names[index])
                    continue
                if arriving is None and self._should_spread(len(tasks) - index):
                    rest = {i: tasks[i] for i in range(index, len(tasks)) if i not in known}
                    arriving = self._spread(work, rest, deadline)
                while arriving is not None and index not in arrived and (next_in := next(arriving, None)):
                    arrived[next_in[0]] = reply = next_in[1]
                    keep(next_in[0], reply.result, reply.whole)
                if index not in arrived:
                    yield keep(index, work(task, deadline), not deadline.passed())
                elif (error := arrived[index].error) is not None:
                    raise error  # in its turn, as with one job
                else:
                    yield arrived.pop(index).result
        finally:
            if arriving is not None:
                arriving.close()

    def _should_spread(self, tasks: int) -> bool:
        if self.pool is None or self.deadline.passed():
            return False
        if not self._spreading:
            self._spreading = time.time() - self._pace_from[0] > 0.5 and self._seconds_left() > _WORKERS_PAY_AFTER
        return self.eager or (self._spreading and tasks > 1)

    def _spread(
        self, work: Callable[[TaskT, Deadline], ResultT], tasks: dict[int, TaskT], deadline: Deadline
    ) -> Generator[tuple[int, Reply[ResultT]]]:
        """Tasks that get no reply are run here."""
        assert self.pool is not None
        try:
            parcel = self.packer.pack(work)
        except Exception as error:  # Pickling runs users' code, so any error is possible.
            if self.eager:
                raise InputError(
                    f"Your function cannot be sent to a worker ({error}). "
                    "Define it at the top level of a .py file, and name it as file.py:function."
                ) from None
            return
        yield from self.pool().run(parcel, tasks, deadline)

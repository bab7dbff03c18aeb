"""Spreading a batch of tasks over workers.

The usual process pools cannot stop one task or lose one worker without ending them all, and they cannot start inside
a Dask worker. So each thread, here or on a cluster, hands its tasks to a `Worker`.
"""

import pickle
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import count, islice

from adversary._errors import InputError
from adversary._runs.deadline import Deadline
from adversary._runs.shipping import CodeBundle
from adversary._runs.watch import TICK
from adversary._runs.worker import R, Reply, Worker

_GRACE = 0.5  # seconds past a deadline, for workers to hand in what they have
_batches = count()


class WorkerSet:
    """The workers of one run on one machine: as many as there are threads that call `run` at once."""

    def __init__(self, call_timeout: float) -> None:
        self._call_timeout = call_timeout
        self._lock = threading.Lock()
        self._closed = False
        self._idle: list[Worker] = []
        self._stopped: set[int] = set()

    def run(self, batch: int, order: bytes) -> bytes | None:
        """A free worker's answer to the order, or None if the order is dropped."""
        with self._lock:
            worker = self._idle.pop() if self._idle else Worker(self._call_timeout)
        try:
            return worker.run(order, lambda: self._closed or batch in self._stopped, lambda: self._closed)
        finally:
            with self._lock:
                self._idle.append(worker)
            if self._closed:
                self.close()

    def stop(self, batch: int) -> None:
        """Bring the deadline of the batch's running tasks forward to now, and drop its other tasks."""
        self._stopped.add(batch)

    def close(self) -> None:
        """End every worker, also in mid-task, and drop the tasks that come later."""
        with self._lock:
            self._closed = True
            while self._idle:
                self._idle.pop().close()


class Pool(ABC):
    def run(
        self, bundle: CodeBundle, tasks: Mapping[int, object], deadline: Deadline
    ) -> Iterator[tuple[int, Reply[R]]]:
        """Each task's reply as it arrives. Some are missing if the deadline passes."""
        batch = next(_batches)
        waiting = iter(tasks.items())
        stopped = False
        pending: dict[Future[bytes | None], int] = {}
        try:
            while time.time() < deadline.at + _GRACE:
                if not deadline.passed():  # A few in reserve keep the workers busy while our caller is.
                    room = max(2 * self._width() + 2 - len(pending), 0)
                    for index, task in islice(waiting, room):
                        pending[self._submit(batch, pickle.dumps((bundle, task, deadline)))] = index
                elif not stopped:
                    self._stop(batch)
                    stopped = True
                if not pending:
                    return
                for future in wait(pending, TICK, FIRST_COMPLETED).done:
                    index = pending.pop(future)
                    answer = self._answer(future)
                    if answer is not None:
                        yield index, pickle.loads(answer)
                    elif not stopped:
                        raise InputError(
                            "A worker lost touch with this run. Run again; --run-dir keeps finished tasks."
                        )
        finally:
            if pending and not stopped:
                self._stop(batch)

    @abstractmethod
    def _width(self) -> int:
        """How many tasks can run at once."""

    @abstractmethod
    def _submit(self, batch: int, order: bytes) -> Future[bytes | None]:
        """Have a worker set run the order."""

    @abstractmethod
    def _answer(self, future: Future[bytes | None]) -> bytes | None:
        """What the worker set returned."""

    @abstractmethod
    def _stop(self, batch: int) -> None:
        """Tell every worker set to stop the batch."""

    @abstractmethod
    def close(self) -> None:
        """Close every worker set."""


class LocalPool(Pool):
    def __init__(self, jobs: int, call_timeout: float) -> None:
        self._jobs = jobs
        self._workers = WorkerSet(call_timeout)
        self._threads = ThreadPoolExecutor(jobs)

    def _width(self) -> int:
        return self._jobs

    def _submit(self, batch: int, order: bytes) -> Future[bytes | None]:
        return self._threads.submit(self._workers.run, batch, order)

    def _answer(self, future: Future[bytes | None]) -> bytes | None:
        return future.result()

    def _stop(self, batch: int) -> None:
        self._workers.stop(batch)

    def close(self) -> None:
        self._workers.close()
        self._threads.shutdown(cancel_futures=True)

"""The same tasks on a Dask cluster."""

from __future__ import annotations

import logging
import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from adversary._errors import InputError, brief
from adversary._runs.pool import Pool, WorkerSet
from adversary._version import __version__

if TYPE_CHECKING:
    import distributed

_INSTALL = "pip install 'facility-adversary[cluster]'"
_PATIENCE = 10  # seconds for the scheduler to answer
_POLL_SECONDS = 1  # between two checks that a run is still connected
_DASK_LOGGERS = ("distributed", "tornado", "asyncio")


class _Run(NamedTuple):
    client: str  # the id under which the scheduler knows it
    call_timeout: float


class DaskPool(Pool):
    """Each task is one `Client.submit`. The Dask thread that gets it hands it to a worker process of ours."""

    def __init__(self, address: str, call_timeout: float, waiting: Callable[[], None]) -> None:
        try:
            from distributed import Client
            from distributed.comm.addressing import resolve_address
        except ImportError:
            raise InputError(f"--scheduler needs Dask. Install it: {_INSTALL}") from None

        self._address = address
        self._waiting = waiting
        self._threads = 0
        self._counted_at = -math.inf
        with ExitStack() as stack, self._reaching("Start one with `dask scheduler`, and give the address it prints."):
            stack.enter_context(_dask_logs_off())
            resolve_address(address)  # A client that is given a malformed one hangs as Python exits.
            self._client = Client(address, timeout=_PATIENCE, set_as_default=False)
            self._run = _Run(self._client.id, call_timeout)
            self._stack = stack.pop_all()

    @contextmanager
    def _reaching(self, remedy: str = "Run again when it is back; --run-dir keeps finished tasks.") -> Iterator[None]:
        """Turn any failure to talk to the scheduler into a message."""
        try:
            yield
        except Exception as error:  # Dask has no error type of its own for this.
            cause = str(error).partition("\n")[0].rstrip(".") or type(error).__name__
            raise InputError(f"Cannot reach a Dask scheduler at {brief(self._address)}: {cause}. {remedy}") from None

    def _width(self) -> int:
        if time.monotonic() - self._counted_at > 1:  # Workers come and go, and a queue may hold them back for hours.
            self._count_threads()
            if not self._threads:
                self._waiting()
        return self._threads

    def _count_threads(self) -> None:
        with self._reaching():
            self._check_connection()
            self._threads = sum(self._client.nthreads(callback_timeout=6 * _PATIENCE).values())
        self._counted_at = time.monotonic()

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise ConnectionError("the connection was lost")

    def _submit(self, batch: int, order: bytes) -> Future[bytes | None]:
        answer: Future[bytes | None] = Future()
        with self._reaching():
            self._check_connection()
            task = self._client.submit(_run_task, *self._run, __version__, batch, order, pure=False)
            task.add_done_callback(partial(_pass_on, answer))
        return answer

    def _answer(self, future: Future[bytes | None]) -> bytes | None:
        try:
            return future.result()
        except Exception as error:  # Users' failures come inside the answer, so this is the cluster's.
            self._count_threads()  # If the scheduler is gone, that is the cause to report.
            raise InputError(
                f"The Dask cluster could not run a task ({type(error).__name__}: {error}). "
                f"Its scheduler and workers need adversary {__version__} and this version of Python: {_INSTALL}"
            ) from None

    def _stop(self, batch: int) -> None:
        self._tell_workers(_stop_batch, batch)

    def close(self) -> None:
        with self._stack:
            self._tell_workers(_close_workers)
            with suppress(Exception):  # The scheduler may be gone.
                self._client.close()

    def _tell_workers(self, function: Callable[..., None], *arguments: int) -> None:
        with suppress(Exception):  # A worker that misses it goes on until the run disconnects.
            self._check_connection()
            self._client.run(function, self._run, *arguments, on_error="ignore", callback_timeout=2)


def _pass_on(answer: Future[bytes | None], task: distributed.Future[bytes | None]) -> None:
    """Give a finished Dask future's result or error to an ordinary future."""
    try:
        answer.set_result(task.result())
    except BaseException as error:
        answer.set_exception(error if isinstance(error, Exception) else RuntimeError("it was cancelled"))


@contextmanager
def _dask_logs_off() -> Iterator[None]:
    """Dask logs a traceback for each lost connection. We report the loss in one line instead."""
    names = [name for name in list(logging.root.manager.loggerDict) if name.partition(".")[0] in _DASK_LOGGERS]
    with ExitStack() as stack:
        for logger in map(logging.getLogger, names):
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        yield


# What follows runs on the cluster.

_worker_sets: dict[_Run, WorkerSet] = {}  # A closed set stays here, to drop tasks that are still on their way.
_watched: set[_Run] = set()
_lock = threading.Lock()


def _workers(run: _Run) -> WorkerSet:
    return _worker_sets.setdefault(run, WorkerSet(run.call_timeout))


def _run_task(client: str, call_timeout: float, version: str, batch: int, order: bytes) -> bytes | None:
    from distributed import get_client

    if version != __version__:
        raise RuntimeError(f"a worker has adversary {__version__}")
    run = _Run(client, call_timeout)
    with _lock:
        if run not in _watched:
            threading.Thread(target=_close_when_disconnected, args=(run, get_client()), daemon=True).start()
            _watched.add(run)
    return _workers(run).run(batch, order)


def _close_when_disconnected(run: _Run, client: distributed.Client) -> None:
    """End a run's workers once it has left the scheduler. A command that is killed cannot ask for that itself."""
    with suppress(Exception):  # Without the scheduler, the run is over too.
        while client.run_on_scheduler(_is_connected, run.client):
            time.sleep(_POLL_SECONDS)
    _close_workers(run)


def _is_connected(client: str, dask_scheduler: distributed.Scheduler) -> bool:
    return client in dask_scheduler.clients


def _stop_batch(run: _Run, batch: int) -> None:
    _workers(run).stop(batch)


def _close_workers(run: _Run) -> None:
    _workers(run).close()

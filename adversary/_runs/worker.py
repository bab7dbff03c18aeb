"""A worker: a process that runs one task after another, and that can be stopped, watched and replaced on its own."""

import json
import math
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from adversary import _guard
from adversary._errors import AdversaryError, InputError
from adversary._runs import call_state, watch
from adversary._runs.call_state import SharedCallState
from adversary._runs.shipping import CodeBundle
from adversary._runs.threads import ONE_THREAD
from adversary._usercode.errors import FunctionError

_POSIX = os.name == "posix"  # Elsewhere a worker runs unwatched.
_START = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); from adversary._runs.worker import serve; serve()"


R = TypeVar("R")


class Reply(NamedTuple, Generic[R]):
    result: R  # empty after an error
    in_time: bool = False  # whether the task ended before its deadline
    error: BaseException | None = None


class Worker:
    """Its process starts with the first task, and again after it has died. One thread uses it at a time."""

    def __init__(self, call_timeout: float) -> None:
        self._call_timeout = call_timeout
        self._process: subprocess.Popen[bytes] | None = None
        self._watch: watch.Watch | None = None

    def run(self, order: bytes, unwanted: Callable[[], bool], abandoned: Callable[[], bool]) -> bytes | None:
        """Run an order, which is a pickled (bundle, task, deadline), and return the pickled Reply.

        Once `unwanted()` holds, the task meets its deadline, or returns None if it has not begun. Once `abandoned()`
        holds, the process is killed.
        """
        for tries_left in reversed(range(watch.TRIES)):
            if unwanted():
                break
            if self._process is None:
                try:
                    self._start()
                except OSError as error:
                    self.close()
                    problem = f"Cannot start a worker: {error.strerror or error}. Lower --jobs."
                    return pickle.dumps(Reply({}, error=InputError(problem)))
            with suppress(BrokenPipeError, EOFError, pickle.UnpicklingError):
                return self._exchange(order, unwanted, abandoned)
            status = self._end()
            may_retry = self._watch is None or self._watch.killed_from_outside(status)
            fault = self._watch.fault(status) if self._watch else FunctionError(f"A worker ended with code {status}.")
            self.close()
            if not may_retry or tries_left == 0:
                return pickle.dumps(Reply({}, error=fault))
        return None

    def _exchange(self, order: bytes, unwanted: Callable[[], bool], abandoned: Callable[[], bool]) -> bytes | None:
        process = self._process
        assert process and process.stdin and process.stdout
        if self._watch:
            self._watch.state.cells[call_state.STOPPED_AT] = math.inf
        process.stdin.write(order)
        process.stdin.flush()
        while self._watch and not watch.readable(process.stdout.fileno(), watch.TICK):
            if abandoned() or process.poll() is not None:
                raise EOFError
            if unwanted():
                self._watch.state.stop()
            self._watch.look(process.pid)
        answer: bytes = pickle.load(process.stdout)
        return answer

    def _start(self) -> None:
        descriptors: list[int] = []
        memory = _shared_memory() if _POSIX else None
        if memory is not None:
            self._watch = watch.Watch(SharedCallState(memory), self._call_timeout)
            descriptors = [memory, *self._watch.ends]
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, json.dumps(list(map(str, sys.path))), *map(str, descriptors)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                cwd=_starting_folder(),
                env=os.environ | ONE_THREAD,
                pass_fds=descriptors,
                process_group=0 if _POSIX else None,  # Ctrl-C is for us to pass on.
            )
        finally:
            for descriptor in descriptors:
                os.close(descriptor)

    def _end(self) -> int:
        """End the process, and return its exit status."""
        assert self._process
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(watch.TICK)  # If it is dying, let it give its own reason.
        self._kill()
        return self._process.wait()

    def _kill(self) -> None:
        assert self._process
        if _POSIX:
            watch.kill_group(self._process.pid)
        self._process.kill()

    def close(self) -> None:
        if self._process is not None:
            self._kill()
            with suppress(OSError), self._process:  # closes its pipes
                self._process.wait()
        if self._watch is not None:
            self._watch.close()
        self._process = None
        self._watch = None


def _starting_folder() -> Path | None:
    """Where the command started, even if users' code has called `os.chdir` since. None if that has been deleted."""
    folder = _guard.anchored()
    return folder if folder.is_dir() else None


def _shared_memory() -> int | None:
    """A descriptor for a SharedCallState. None if there is no room for one: the worker then runs unwatched."""
    with (
        suppress(OSError),
        open(os.memfd_create("call-state"), "rb+") if hasattr(os, "memfd_create") else tempfile.TemporaryFile() as file,
    ):
        file.truncate(call_state.SIZE)
        return os.dup(file.fileno())
    return None


def serve() -> None:
    """The worker's own process. Orders come on stdin and replies go to stdout, out of reach of users' code."""
    import cloudpickle

    orders = os.fdopen(os.dup(0), "rb")
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    signal.signal(signal.SIGINT, lambda *_: None)
    if _POSIX:
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # It may print although it is not in the foreground.
    descriptors = list(map(int, sys.argv[2:]))
    if descriptors:
        watch.be_watched(SharedCallState(descriptors[0], blank=False), *descriptors[1:])
        call_state.this_process.cells[call_state.STAGE] = call_state.RUNNING
    last: CodeBundle | None = None
    while True:
        try:
            bundle, task, deadline = pickle.load(orders)
        except EOFError:
            return
        try:
            if bundle != last:
                work = bundle.open()
                last = bundle
            reply = Reply(work(task, deadline), not deadline.passed())
        except BaseException as error:
            if not isinstance(error, AdversaryError):
                error.add_note(f"In a worker:\n{traceback.format_exc()}")
            reply = Reply({}, error=error)
        pickle.dump(cloudpickle.dumps(reply), replies)
        replies.flush()

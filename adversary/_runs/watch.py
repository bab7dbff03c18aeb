"""Watching a child process that runs users' code, so that a hang or a crash can be put down to a profile."""

import faulthandler
import os
import re
import select
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from functools import partial

from adversary._runs import call_state
from adversary._runs.attempts import attempts
from adversary._runs.call_state import SharedCallState
from adversary._usercode import calls
from adversary._usercode.errors import FunctionError
from adversary._usercode.importing import sources

CALL_TIMEOUT = 30.0  # seconds, by default
TICK = 0.05  # seconds between two looks at a child
TRIES = 3  # for work whose process is killed from outside
_LOAD_TIMEOUT = 60.0  # Imports may be slow where calls are quick, so a file gets at least this long.
_FRAME = re.compile(r'File "(.*)", line (\d+) in (.*)')


class Watch:
    """The parent's side. The child leads a process group, and calls `be_watched(state, *ends)`."""

    def __init__(self, shared: SharedCallState, call_timeout: float) -> None:
        self.state = shared
        self.call_timeout = call_timeout
        lifeline, self._lifeline = os.pipe()  # The child ends when we close it.
        self._stack, stack = os.pipe()  # The child writes its traceback here if it hangs or crashes.
        self.ends = lifeline, stack
        self._call = 0.0
        self._seconds_in_call = 0.0
        self._looked_at = time.monotonic()
        self._hung = False

    def close(self) -> None:
        os.close(self._lifeline)
        os.close(self._stack)

    def look(self, pid: int) -> None:
        """Call this every tick. It wakes a child that should stop, and kills one whose call has taken too long."""
        self._time_the_call()
        cells = self.state.cells
        with suppress(ProcessLookupError):
            if not self._hung and self._seconds_in_call > self.call_timeout and self._seconds_in_call > self._limit():
                self._hung = True
                os.kill(pid, signal.SIGUSR1)  # It answers with its stack.
                readable(self._stack, 1.0)
                time.sleep(TICK)  # for the rest of its stack
                kill_group(pid)
            elif cells[call_state.STOPPED_AT] <= time.time() and cells[call_state.STAGE] == call_state.RUNNING:
                os.kill(pid, signal.SIGINT)  # z3 looks at no deadline, but it gives up on this.

    def _time_the_call(self) -> None:
        call = self.state.cells[call_state.CALL]
        now = time.monotonic()
        if call and call == self._call:
            # A long gap between two looks means that both processes were suspended.
            self._seconds_in_call += min(now - self._looked_at, 10 * TICK)
        else:
            self._seconds_in_call = 0.0
        self._call = call
        self._looked_at = now

    def _limit(self) -> float:
        return max(self.call_timeout, _LOAD_TIMEOUT) if self.state.last_call()[0] == "file" else self.call_timeout

    def killed_from_outside(self, status: int) -> bool:
        return not self._hung and -status in (signal.SIGKILL, signal.SIGTERM, signal.SIGHUP, signal.SIGINT)

    def fault(self, status: int) -> FunctionError:
        """Why the child ended. `status` is its exit code, or minus its signal."""
        what = f"ended the process with exit code {status}"
        remedy = ""
        if self._hung:
            what = f"did not return within {self._limit():g} s"
            remedy = "If it is only slow, raise --call-timeout."
        elif self.killed_from_outside(status):
            what = f"had its process killed {TRIES} times"
            remedy = "It may have run out of memory."
        elif status < 0:
            what = f"crashed the interpreter ({signal.strsignal(-status)})"
        role, profile = self.state.last_call()
        if not self.state.cells[call_state.CALL]:
            error = FunctionError(f"Something outside the calls of your functions {what}.")
        elif profile is None:
            error = FunctionError(f"The {role} {what}.")
        else:
            error = calls.failure(f"The {role} {what}", profile)
        error.args = ("\n".join(filter(None, [str(error), self._users_stack(), remedy])),)
        return error

    def _users_stack(self) -> str:
        if not readable(self._stack, 0):
            return ""
        frames: list[traceback.FrameSummary] = []
        for path, line, name in _FRAME.findall(os.read(self._stack, 2**16).decode("unicode_escape", "replace")):
            if path == call_state.__file__:  # What lies beyond is how we came to call the function.
                return calls.user_frames(frames[::-1]).rstrip()
            frames.append(traceback.FrameSummary(path, int(line), name))
        return calls.user_frames(frames[:3][::-1]).rstrip()


def readable(descriptor: int, seconds: float | None) -> bool:
    """Wait for data, or for the end of it. `select` would refuse a descriptor above 1023."""
    poll = select.poll()
    poll.register(descriptor, select.POLLIN)
    return bool(poll.poll(None if seconds is None else 1000 * seconds))


def kill_group(pid: int) -> None:
    """A child, and any program that users' code has started in it."""
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(pid, signal.SIGKILL)


def be_watched(shared: SharedCallState, lifeline: int, stack: int) -> None:
    """The child's side."""
    call_state.this_process = shared
    calls.on_record = shared.during
    sources.attempt = partial(attempts.run, remember=False)
    faulthandler.enable(stack, all_threads=False)
    faulthandler.register(signal.SIGUSR1, stack, all_threads=False)
    _die_with_parent(lifeline)


def _die_with_parent(lifeline: int) -> None:
    """Nothing is ever written to the lifeline, so it becomes readable only when the parent is gone, even by SIGKILL."""

    def die_within(seconds: float | None) -> None:
        if readable(lifeline, seconds):
            kill_group(os.getpid())

    if sys.platform == "linux":  # The kernel can do it, which also ends a hang that holds the interpreter's lock.
        import fcntl

        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
        die_within(0)
    else:
        threading.Thread(target=die_within, args=(None,), daemon=True).start()

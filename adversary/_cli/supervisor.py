"""A command runs in a child process. Its parent takes the signals, and reports a hang or a crash of users' code."""

import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from adversary._cli.streams import CLEAR_LINE, SHOW_CURSOR, say, say_lines
from adversary._runs import call_state, options, watch
from adversary._runs.attempts import attempts
from adversary._runs.call_state import SharedCallState

_ECHO = 1.0  # seconds within which a second signal is the same request, as when `timeout` signals a whole group
_LAST_CALL = 5.0  # seconds that a call may take once the run is interrupted
_SAVING = 3  # a stage of the note: the result is in hand, and its files are being written
_TO_END = 1.8  # seconds that a command has after SIGTERM, apart from saving
_TO_SAVE = 5.0  # seconds that it has on top for its files, since a figure takes a while


def supervise(command: Callable[[], int], call_timeout: Any, started: float) -> int:
    """The command's exit code. Like `fork`, this returns in both processes."""
    options.command_started = started
    limit = options.read_call_timeout(call_timeout) or watch.CALL_TIMEOUT
    if not hasattr(os, "fork"):
        return _unwatched(command)
    killed = 0
    while True:
        child = _Child(limit)
        if not child.pid:
            return child.run(command)
        status = child.wait()
        stopped_by = int(child.note.cells[call_state.SIGNAL])
        if (
            child.note.cells[call_state.STAGE] == call_state.FINISHED
        ):  # However it died afterwards, it has said its piece.
            return 128 + stopped_by if stopped_by else int(child.note.cells[call_state.EXIT_CODE])
        outside, fault = child.watch.killed_from_outside(status), child.watch.fault(status)
        child.watch.close()
        if sys.stderr.isatty():
            print(CLEAR_LINE + SHOW_CURSOR, end="", file=sys.stderr, flush=True)
        if stopped_by:
            say_lines("Interrupted, with no result to show." + ("" if outside else f"\n{fault}"))
            return 128 + stopped_by
        killed += outside
        if outside and killed < watch.TRIES:
            attempts.learn(child.told, None)
            say("The working process was killed from outside, so it starts again.")
        elif attempts.learn(child.told, fault):
            killed = 0
        else:
            raise fault


@contextmanager
def saving_files() -> Iterator[None]:
    """Ask the supervisor not to end an interrupted command just as its result is being saved."""
    cells = call_state.own.cells
    stage = cells[call_state.STAGE]
    cells[call_state.STAGE] = _SAVING
    try:
        yield
    finally:
        cells[call_state.STAGE] = stage


def _interrupts() -> list[signal.Signals]:
    """The signals that ask a command to stop. Under `nohup`, SIGHUP stays ignored."""
    numbers = [signal.SIGINT, signal.SIGTERM]
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        numbers.append(signal.SIGHUP)
    return numbers


def _clock(pid: int) -> float:
    """Seconds, less those that the process has waited for a core, so that a busy machine does not cost the result."""
    with suppress(OSError, IndexError, ValueError):
        return time.monotonic() - int(Path(f"/proc/{pid}/schedstat").read_text().split()[1]) / 1e9
    return time.monotonic()


def _unwatched(command: Callable[[], int]) -> int:
    def stop(number: int, _: object) -> None:
        signal.signal(number, signal.SIG_DFL)
        call_state.own.stop(number)

    for number in _interrupts():
        signal.signal(number, stop)
    code, stopped_by = command(), int(call_state.own.cells[call_state.SIGNAL])
    return 128 + stopped_by if stopped_by else code


class _Child:
    def __init__(self, call_timeout: float) -> None:
        self.note, self.told = SharedCallState(), b""
        self.watch = watch.Watch(self.note, call_timeout)
        self._hearing, self._telling = os.pipe()
        self._terminated = False
        self._looked_at: float | None = None
        self._seconds_left = {"ending": _TO_END, "saving": _TO_SAVE}
        signal.pthread_sigmask(signal.SIG_BLOCK, _interrupts())
        self.pid = os.fork()
        if not self.pid:
            os.setsid()  # Ctrl-C must not reach z3 or users' programs before the deadline has been brought forward.
        for number in _interrupts():
            signal.signal(number, self._interrupt)
        signal.signal(signal.SIGTSTP, self._suspend if self.pid else signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _interrupts())

    def run(self, command: Callable[[], int]) -> int:
        self.watch.close()
        os.close(self._hearing)
        watch.be_watched(self.note, *self.watch.ends)
        attempts.supervisor = os.fdopen(self._telling, "wb", closefd=False)
        code = os.EX_SOFTWARE  # for an error that nothing catches
        try:
            return (code := command())
        finally:
            with suppress(OSError):
                sys.stdout.flush()
            self.note.cells[call_state.EXIT_CODE], self.note.cells[call_state.STAGE] = code, call_state.FINISHED
            os.dup2(2, 1)  # for what C code has left in its buffers, and what users' code prints at exit

    def wait(self) -> int:
        for descriptor in (*self.watch.ends, self._telling):
            os.close(descriptor)
        announced, cells = False, self.note.cells
        while True:
            self._listen()
            pid, status = os.waitpid(self.pid, os.WNOHANG)
            if pid:
                while self._listen():
                    pass
                os.close(self._hearing)
                watch.kill_group(pid)
                return os.waitstatus_to_exitcode(status)
            if cells[call_state.SIGNAL]:
                self.watch.call_timeout = min(self.watch.call_timeout, _LAST_CALL)
                if time.time() > cells[call_state.STOPPED_AT] + _ECHO and not announced:
                    if not cells[call_state.STAGE]:  # There are no tasks whose results could be saved.
                        watch.kill_group(self.pid)
                    elif cells[call_state.STAGE] == call_state.RUNNING:
                        say("Finishing the best so far. Interrupt again to quit without it.", CLEAR_LINE)
                    announced = True
            if self._terminated or cells[call_state.SIGNAL] == signal.SIGTERM:
                self._count_down()
            self.watch.look(self.pid)

    def _count_down(self) -> None:
        """Call this every tick after SIGTERM. It kills a child that has used up its time, whatever that is doing."""
        now = _clock(self.pid)
        activity = "saving" if self.note.cells[call_state.STAGE] == _SAVING else "ending"
        if self._looked_at is not None:
            self._seconds_left[activity] -= now - self._looked_at
        self._looked_at = now
        if self._seconds_left[activity] <= 0:
            watch.kill_group(self.pid)

    def _listen(self) -> bool:
        """Wait a tick at most, and less if the child has news or is ending."""
        if not watch.readable(self._hearing, watch.TICK):
            return False
        self.told += (news := os.read(self._hearing, 2**16))
        if not news:
            time.sleep(0.001)
        return bool(news)

    def _interrupt(self, number: int, _: object) -> None:
        self.note.stop(number)
        if number == signal.SIGHUP:  # A closing terminal and its shell may each send one.
            return
        self._terminated |= number == signal.SIGTERM
        if self.pid and time.time() > self.note.cells[call_state.STOPPED_AT] + _ECHO:
            watch.kill_group(self.pid)

    def _suspend(self, *_: object) -> None:
        """Ctrl-Z."""
        with suppress(ProcessLookupError):
            os.killpg(self.pid, signal.SIGSTOP)
            os.kill(os.getpid(), signal.SIGSTOP)
            os.killpg(self.pid, signal.SIGCONT)

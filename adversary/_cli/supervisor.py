"""A command runs in a child process. Its parent takes the signals, and reports a hang or a crash of users' code."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from adversary._cli.streams import CLEAR_LINE, SHOW_CURSOR, say, say_lines
from adversary._runs import call_state, options, watch
from adversary._runs.attempts import attempts
from adversary._runs.call_state import SharedCallState

# Seconds:
_SAME_REQUEST = 1.0  # within which a second signal is no second request, as when `timeout` signals a whole group
_LAST_CALL = 5.0  # that a call of users' code may take once the run is interrupted
_TO_END = 1.8  # that a command has after SIGTERM, apart from saving
_TO_SAVE = 5.0  # that it has on top for its files, since a figure takes a while
_TO_EXIT = 1.0  # that a finished command has for its exit handlers and for threads that are still running

_SAVING = 3  # a further stage beside those of `call_state`: the command has its result, and is writing its files


def supervise(command: Callable[[], int], call_timeout: object, started: float) -> int:
    """Runs the command in a child process, and returns its exit code. Like `fork`, this returns in both processes.

    The child is started again if it was killed from outside, or if it can leave out the part that hung or crashed.
    """
    options.command_started = started
    limit = options.read_call_timeout(call_timeout) or watch.CALL_TIMEOUT
    if not hasattr(os, "fork"):
        return _run_unsupervised(command)
    times_killed = 0
    while True:
        child = _Child(limit)
        if not child.pid:
            return child.run(command)
        status = child.wait()
        cells = child.state.cells
        stopped_by = int(cells[call_state.SIGNAL])
        if cells[call_state.STAGE] == call_state.FINISHED:  # Its output is complete, however it died afterwards.
            return 128 + stopped_by if stopped_by else int(cells[call_state.EXIT_CODE])
        from_outside = child.watch.killed_from_outside(status)
        fault = child.watch.fault(status)
        child.watch.close()
        if sys.stderr.isatty():
            print(CLEAR_LINE + SHOW_CURSOR, end="", file=sys.stderr, flush=True)
        if stopped_by:
            say_lines("Interrupted, with no result to show." + ("" if from_outside else f"\n{fault}"))
            return 128 + stopped_by
        if from_outside:
            times_killed += 1
        if from_outside and times_killed < watch.TRIES:
            attempts.learn(child.messages, None)
            say("The working process was killed from outside, so it starts again.")
        elif attempts.learn(child.messages, fault):
            times_killed = 0
        else:
            raise fault


@contextmanager
def saving_files() -> Iterator[None]:
    """Asks the supervisor not to end an interrupted command just as its result is being saved."""
    cells = call_state.this_process.cells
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
    """A clock that stops while the process waits for a core, so that a busy machine does not cost the result."""
    with suppress(OSError, IndexError, ValueError):
        return time.monotonic() - int(Path(f"/proc/{pid}/schedstat").read_text().split()[1]) / 1e9
    return time.monotonic()


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):  # Its reader has left, or users' code has closed it.
            stream.flush()


def _run_unsupervised(command: Callable[[], int]) -> int:
    """Where there is no `fork`. The first signal asks the command to finish, and the same one again ends it."""

    def stop(number: int, _: object) -> None:
        signal.signal(number, signal.SIG_DFL)
        call_state.this_process.stop(number)

    for number in _interrupts():
        signal.signal(number, stop)
    code = command()
    stopped_by = int(call_state.this_process.cells[call_state.SIGNAL])
    if stopped_by:
        code = 128 + stopped_by
    _flush()
    last_resort = threading.Timer(_TO_EXIT, os._exit, [code])
    last_resort.daemon = True
    last_resort.start()
    return code


class _Child:
    """A forked process for the command. In the child `pid` is 0, and it calls `run`. The parent calls `wait`."""

    def __init__(self, call_timeout: float) -> None:
        self.state = SharedCallState()
        self.messages = b""  # what its `attempts` have sent through the pipe
        self.watch = watch.Watch(self.state, call_timeout)
        self._read_end, self._write_end = os.pipe()
        self._terminated = False
        self._interrupt_answered = False
        self._last_tick: float | None = None
        self._seconds_left = {"ending": _TO_END, "saving": _TO_SAVE, "exiting": _TO_EXIT}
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
        os.close(self._read_end)
        watch.be_watched(self.state, *self.watch.ends)
        attempts.supervisor = os.fdopen(self._write_end, "wb", closefd=False)
        code = os.EX_SOFTWARE  # for an error that nothing catches
        try:
            code = command()
        finally:
            _flush()
            self.state.cells[call_state.EXIT_CODE] = code
            self.state.cells[call_state.STAGE] = call_state.FINISHED
            os.dup2(2, 1)  # for what C code has left in its buffers, and what users' code prints at exit
        return code

    def wait(self) -> int:
        """Watches the child until it has ended. Returns its exit code, or minus the signal that killed it."""
        for descriptor in (*self.watch.ends, self._write_end):
            os.close(descriptor)
        while True:
            self._receive()
            pid, status = os.waitpid(self.pid, os.WNOHANG)
            if pid:
                while self._receive():
                    pass
                os.close(self._read_end)
                watch.kill_group(pid)
                return os.waitstatus_to_exitcode(status)
            stopped_by = self.state.cells[call_state.SIGNAL]
            if stopped_by:
                self._hurry()
            stage = self.state.cells[call_state.STAGE]
            if stage == call_state.FINISHED:  # Python would wait for ever for a thread of a library's or the user's.
                self._count_down("exiting")
            elif self._terminated or stopped_by == signal.SIGTERM:
                self._count_down("saving" if stage == _SAVING else "ending")
            self.watch.look(self.pid)

    def _hurry(self) -> None:
        """Call this every tick after an interrupt. A child that lingers is killed, unless it has work to save."""
        self.watch.call_timeout = min(self.watch.call_timeout, _LAST_CALL)
        if self._interrupt_answered or self._just_interrupted():
            return
        self._interrupt_answered = True
        stage = self.state.cells[call_state.STAGE]
        if not stage:  # There are no tasks whose results could be saved.
            watch.kill_group(self.pid)
        elif stage == call_state.RUNNING:
            say("Finishing the best so far. Interrupt again to quit without it.", CLEAR_LINE)

    def _just_interrupted(self) -> bool:
        stopped_at: float = self.state.cells[call_state.STOPPED_AT]
        return time.time() <= stopped_at + _SAME_REQUEST

    def _count_down(self, activity: str) -> None:
        """Call this every tick of the activity. It kills a child that has used up its time for that."""
        now = _clock(self.pid)
        if self._last_tick is not None:
            self._seconds_left[activity] -= now - self._last_tick
        self._last_tick = now
        if self._seconds_left[activity] <= 0:
            watch.kill_group(self.pid)

    def _receive(self) -> bool:
        """Waits a tick at most for a message, and less if the child is ending. Returns whether there was one."""
        if not watch.readable(self._read_end, watch.TICK):
            return False
        received = os.read(self._read_end, 2**16)
        self.messages += received
        if not received:  # The child has closed the pipe.
            time.sleep(0.001)
        return bool(received)

    def _interrupt(self, number: int, _: object) -> None:
        """The first signal asks the child to finish, and a later one kills it."""
        self.state.stop(number)
        if number == signal.SIGHUP:  # A closing terminal and its shell may each send one.
            return
        self._terminated |= number == signal.SIGTERM
        if self.pid and not self._just_interrupted():
            watch.kill_group(self.pid)

    def _suspend(self, *_: object) -> None:
        """On Ctrl-Z the child stops with us, and goes on when we do."""
        with suppress(ProcessLookupError):
            os.killpg(self.pid, signal.SIGSTOP)
            os.kill(os.getpid(), signal.SIGSTOP)
            os.killpg(self.pid, signal.SIGCONT)

"""The options that say how hard, and where, a verb works."""

import math
import os
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._errors import InputError, brief, unknown
from adversary._limits import MAX_JOBS
from adversary._numbers.rationals import to_float
from adversary._numbers.reading import read_number, read_whole
from adversary._runs.deadline import OVERTIME, Deadline, interrupted, overtime
from adversary._runs.journal import Journal, digest
from adversary._runs.progress import Progress
from adversary._runs.runner import Runner
from adversary._runs.watch import CALL_TIMEOUT
from adversary._usercode import calls
from adversary._usercode.importing import user_modules
from adversary._version import __version__

if TYPE_CHECKING:
    from adversary._runs.pool import Pool

command_started: float | None = None  # If this process is a command, its --time counts from then.
command_deadline = Deadline()  # If this process is a command, that of its latest verb. Drawing the result heeds it too.


class RunOptions(TypedDict, total=False):
    time: float | None  # seconds of wall time for the whole verb
    jobs: int  # processes; 1 by default
    run_dir: str | os.PathLike[str] | None  # a folder for the journal, from which the same call resumes
    scheduler: str | None  # the address of a Dask scheduler, whose workers run the tasks
    call_timeout: float | None  # seconds for one call of a user's function; given, it moves all tasks to workers
    progress: Callable[[Progress], None] | None


@contextmanager
def running(identity: Mapping[str, object], options: RunOptions) -> Iterator[Runner]:
    """The runner for one call of a verb. `identity` is plain data that determines every task and its answer."""
    for key in options:
        if key not in RunOptions.__annotations__:
            error = unknown("option", key, RunOptions.__annotations__)
            raise InputError(f"{error} The function's other keywords are in its help().")
    jobs = read_whole("--jobs", options.get("jobs", 1), 1, MAX_JOBS)
    seconds = _read_seconds("--time", options.get("time"))
    call_timeout = read_call_timeout(options.get("call_timeout"))
    folder = options.get("run_dir")
    address = options.get("scheduler")
    if folder is not None and not (isinstance(folder, str | os.PathLike) and str(folder).strip()):
        raise InputError(f"--run-dir needs the path of a folder, not {brief(folder)}.")
    if address is not None and not (isinstance(address, str) and address.strip()):
        raise InputError(f"--scheduler needs an address such as tcp://127.0.0.1:8786, not {brief(address)}.")
    runner = Runner(jobs, None if seconds is None else seconds - _overhead(seconds), options.get("progress"))
    if calls.on_record is not None:
        global command_deadline
        command_deadline = runner.deadline
    # Only another process can end a call. The command line is watched by one already.
    runner.always_use_pool = address is not None or (call_timeout is not None and calls.on_record is None)
    with ExitStack() as stack:

        def open_pool() -> "Pool":
            from adversary._runs.cluster import DaskPool
            from adversary._runs.pool import LocalPool

            limit = call_timeout or CALL_TIMEOUT
            if address is None:
                return stack.enter_context(closing(LocalPool(jobs, limit)))
            waiting = partial(runner.tell, "waiting for Dask workers")
            return stack.enter_context(closing(DaskPool(address.strip(), limit, waiting)))

        if folder is not None:
            runner.bundler.modules()  # They are read now, as the journal describes them.
            journal = Journal(Path(folder).expanduser(), {**identity, "version": __version__}, _module_hashes)
            runner.journal = stack.enter_context(closing(journal))
        if runner.always_use_pool or jobs > 1:
            runner.pool = cache(open_pool)
        try:
            with _cutoff.until(overtime(runner.deadline, OVERTIME)):
                yield runner
        except OutOfTime:
            if interrupted():
                raise InputError("Interrupted, with no result to show.") from None
            raise InputError("The time ran out with nothing to show. Raise --time, or use fewer agents.") from None


def _module_hashes() -> dict[str, str]:
    """Of the text of each of the user's modules, as a journal of release 0.1.0 lists them."""
    return {name: digest(source.text) for name, source in (user_modules.find() | user_modules.loaded()).items()}


def _read_seconds(what: str, given: object) -> float | None:
    if given is None:
        return None
    seconds = to_float(read_number(given, what))
    if seconds <= 0:
        raise InputError(f"{what} needs a positive number of seconds, not {brief(given)}.")
    return seconds


def read_call_timeout(given: object) -> float | None:
    """The seconds that one call may take, which may be infinite. None if it is not given."""
    return math.inf if given in ("inf", math.inf) else _read_seconds("--call-timeout", given)


def _overhead(seconds: float) -> float:
    """The part of a command's time that is not for tasks: its start-up so far, and a little to finish and print."""
    global command_started
    started = command_started
    command_started = None  # Of a command that calls several verbs, the first pays.
    return 0.0 if started is None else time.time() - started + min(0.5, seconds / 10)

"""Runs a verb for a command: progress on stderr, and stdout kept clear of what users' code prints."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from typing import Any

from adversary._cli import notes, output, progress, streams
from adversary._commands import options
from adversary._files import guard

_MOST_JOBS_BY_DEFAULT = 128  # Each holds five open files, and 1,024 is a common limit.


def perform(
    verb: Callable[..., Any], arguments: argparse.Namespace, *positional: Any, **keywords: Any
) -> dict[str, Any]:
    """Call the verb with the shared options that were given, deliver its result, and return that as JSON data."""
    keywords = options.given(arguments) | keywords
    output.reserve(arguments)
    for name in ("run_dir", "smtlib"):  # These are opened after users' code has had the chance to call os.chdir.
        if keywords.get(name, "").strip():
            keywords[name] = guard.anchored(os.path.expanduser(keywords[name]))
    with ExitStack() as stack:
        stack.enter_context(prints_to_stderr())
        stack.enter_context(notes.shown())
        if getattr(arguments, "runs_tasks", False):
            keywords = {"progress": stack.enter_context(progress.display())} | keywords
            if "jobs" not in keywords:
                keywords["jobs"] = _cores()
        result = verb(*positional, **keywords).to_dict()
    try:
        output.deliver(result, arguments)
    finally:
        _remark(result)
    return result


def _cores() -> int:
    from joblib import cpu_count  # It heeds CPU affinity and a container's quota.

    return min(cpu_count(), _MOST_JOBS_BY_DEFAULT)


def _remark(result: dict[str, Any]) -> None:
    if reason := result.get("journal_error"):
        streams.say(f"The journal could not be written to the end: {reason}. The result is not affected.")
    if result.get("interrupted"):
        more = "The same command resumes it." if "resumed_tasks" in result else "With --run-dir, a run can be resumed."
        streams.say(f"Interrupted, so this is only the best so far. {more}")
    elif count := result.get("resumed_tasks"):
        streams.say(f"Finished tasks taken from the journal: {count:,}.")


@contextmanager
def prints_to_stderr() -> Iterator[None]:
    """Also what C code and other programs write to the descriptor."""
    sys.stdout.flush()
    stdout = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        with suppress(OSError):
            sys.stdout.flush()
        os.dup2(stdout, 1)
        os.close(stdout)

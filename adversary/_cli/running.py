"""Runs one command: reserves its outputs, calls its verb, and delivers the result."""

import argparse
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from adversary import _guard
from adversary._cli import notes, output, progress, streams
from adversary._cli.cores import usable_cores
from adversary._commands import options
from adversary._commands.command import Command
from adversary._commands.options import OutputFolder
from adversary._files import saving
from adversary._results.result import Result
from adversary._runs.notes import RunNotes

_MOST_JOBS_BY_DEFAULT = 128  # Each holds five open files, and 1,024 is a common limit.


def run_command(arguments: argparse.Namespace) -> int:
    """Runs the command that the parser has chosen, and returns its exit code."""
    command: Command[Result] = arguments._command
    keywords = _verb_keywords(arguments)
    files = output.requested_files(command, arguments)
    for file in files:
        saving.reserve(file.option, file.path, file.suffix)
    with ExitStack() as stack:
        stack.enter_context(streams.prints_to_stderr())
        stack.enter_context(notes.shown())
        if options.runs_tasks(arguments):
            keywords["progress"] = stack.enter_context(progress.display())
            keywords.setdefault("jobs", min(usable_cores(), _MOST_JOBS_BY_DEFAULT))
        result = command.verb(**keywords)
    try:
        output.deliver(result, command, files, as_json=getattr(arguments, "json", False))
    finally:
        for remark in (*_run_remarks(result.run), *command.remarks(result)):
            streams.say(remark)
    return command.exit_code(result)


def _verb_keywords(arguments: argparse.Namespace) -> dict[str, object]:
    """The arguments that are the verb's. The folders among them are reserved on the way."""
    keywords: dict[str, object] = {}
    for name, value in vars(arguments).items():
        if name != "json" and not name.startswith("_"):
            keywords[name] = _reserve_folder(value) if isinstance(value, OutputFolder) else value
    if not options.runs_tasks(arguments):
        keywords.pop("call_timeout", None)  # The supervisor alone sees to it.
    return keywords


def _reserve_folder(folder: OutputFolder) -> Path | str:
    """Declares the folder's files to the guard. Returns a path that holds even if users' code calls `os.chdir`."""
    if not folder.path.strip():
        return folder.path  # The verb says what is wrong with it.
    path = Path(folder.path)
    _guard.declare_output(folder.option, path / folder.files)
    saving.refuse_read_only(path / folder.files)
    return _guard.anchored(path)


def _run_remarks(run: RunNotes) -> Iterator[str]:
    """What the user should know about how the run went."""
    if run.journal_error:
        yield f"The journal could not be written to the end: {run.journal_error}. The result is not affected."
    if run.interrupted:
        has_journal = run.resumed_tasks is not None
        advice = "The same command resumes it." if has_journal else "With --run-dir, a run can be resumed."
        yield f"Interrupted, so this is only the best so far. {advice}"
    elif run.resumed_tasks:
        yield f"Finished tasks taken from the journal: {run.resumed_tasks:,}."

"""`adversary init [FOLDER]`."""

import argparse
import shlex

from adversary._characters import one_line
from adversary._commands.command import Command
from adversary._features.init.result import StarterFiles
from adversary._features.init.verb import write_starter


def _configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", nargs="?", default=".", help="where to write (default: here)")


def _message(files: StarterFiles) -> str:
    """One line however narrow the terminal is, so that its command can be copied."""
    next_command = f"adversary check {shlex.quote(files.claims_file)}"
    return one_line(f"Wrote {files.mechanism_file} and {files.claims_file}. Next: {next_command}") + "\n"


COMMAND = Command(
    verb=write_starter, configure=_configure, verbatim=_message, has_output_options=False, runs_user_code=False
)

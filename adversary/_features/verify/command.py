"""`adversary verify RESULT.json`."""

import argparse

from adversary._commands.command import Command
from adversary._features.verify.result import Verification
from adversary._features.verify.verb import verify


def _configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("result", metavar="RESULT.json", help="saved with --out; the code that it names is run")
    for role in ("mechanism", "model", "objective", "lemma"):
        parser.add_argument(f"--{role}", metavar="FILE:NAME", help=f"where the {role} is now, if it has moved")


def _exit_code(result: Verification) -> int:
    if result.problems or result.changed:
        return 1
    return 4 if result.undecided else 0


COMMAND = Command(
    verb=verify,
    configure=_configure,
    examples=("verify worst.json",),
    exit_codes="0 it replays, 1 it does not, 4 z3 could not decide",
    exit_code=_exit_code,
)

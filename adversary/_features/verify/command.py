"""`adversary verify RESULT.json`."""

import argparse

from adversary._cli import output, session
from adversary._features.verify.verb import verify

_ROLES = ("mechanism", "model", "objective", "lemma")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("result", metavar="RESULT.json", help="saved with --out; the files that it names are imported")
    for role in _ROLES:
        parser.add_argument(f"--{role}", metavar="FILE:NAME", help=f"where the {role} is now, if it has moved")
    output.add_options(parser)


def run(arguments: argparse.Namespace) -> int:
    moved = {role: getattr(arguments, role) for role in _ROLES}
    return 0 if session.perform(verify, arguments, arguments.result, **moved)["ok"] else 1

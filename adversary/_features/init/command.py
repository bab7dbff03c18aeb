"""`adversary init [FOLDER]`."""

import argparse
import shlex
from pathlib import Path

from adversary._cli import streams
from adversary._features.init.verb import write_starter
from adversary._render.characters import one_line


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", nargs="?", default=".", help="where to write (default: here)")


def run(arguments: argparse.Namespace) -> int:
    mechanism, claims = write_starter(Path(arguments.folder))
    message = f"Wrote {mechanism} and {claims}. Next: adversary check {shlex.quote(str(claims))}"
    streams.show(one_line(message) + "\n")
    return 0

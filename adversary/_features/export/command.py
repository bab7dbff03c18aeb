"""`adversary export RESULT.json`."""

import argparse
from pathlib import Path

from adversary._cli import session, streams
from adversary._features.export.verb import export
from adversary._files.saving import reserve, write_atomically


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("result", metavar="RESULT.json", help="saved with --out; the files that it names are imported")
    parser.add_argument("--claim", metavar="TEXT", help="in a check's result, the claim with this text in its name")
    parser.add_argument("--out", metavar="FILE", type=Path, help="save the script, instead of printing it")


def run(arguments: argparse.Namespace) -> int:
    out = arguments.out
    if out is not None:
        reserve("--out", out, ".py")
    with session.prints_to_stderr():
        script = export(arguments.result, arguments.claim, out.parent if out else Path())
    if out is None:
        streams.show(script)
    else:
        write_atomically(out, script, ".py")
    return 0

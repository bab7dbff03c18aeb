"""`adversary export RESULT.json`."""

import argparse
from pathlib import Path

from adversary._commands.command import Command, ExtraFile
from adversary._errors import InputError
from adversary._features.export.result import ExportedScript
from adversary._features.export.verb import export


def _configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("result", metavar="RESULT.json", help="saved with --out; the code that it names is run")
    parser.add_argument("--claim", metavar="TEXT", help="in a check's result, the claim with this text in its name")


def _export(result: str, claim: str | None, out: str | None) -> ExportedScript:
    if out == "":
        raise InputError("Cannot write a file without a name. Name one, or drop --out to print the script.")
    folder = Path(out).parent if out else Path()
    return ExportedScript(source=export(result, claim, folder), path=out)


def _source(script: ExportedScript) -> str:
    return script.source


def _source_unless_saved(script: ExportedScript) -> str:
    return "" if script.path else script.source


COMMAND = Command(
    verb=_export,
    configure=_configure,
    examples=("export worst.json --out witness.py",),
    verbatim=_source_unless_saved,
    extra_files=(ExtraFile("--out", ".py", "save the script, instead of printing it", _source, keyword="out"),),
    has_output_options=False,
)

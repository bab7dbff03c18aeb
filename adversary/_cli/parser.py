"""The parser of the command line, built from the registry of features."""

import argparse
import re
import sys
from typing import NoReturn

from adversary._characters import one_line, spelled
from adversary._errors import unknown
from adversary._results.feature import FEATURES, feature_of
from adversary._version import __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(spelled(one_line(message), sys.stderr.encoding))


def build_parser(first_word: str) -> argparse.ArgumentParser:
    """A parser that lists every command. Only the one that `first_word` names is loaded, and gets its options."""
    summaries = {name: entry.summary for name, entry in FEATURES.items() if entry.summary is not None}
    if first_word and not first_word.startswith("-") and first_word not in summaries:
        raise unknown("command", first_word, summaries)
    parser = _Parser(
        prog="adversary",
        description="Exact worst cases, profitable lies and proofs for facility-location mechanisms.",
        epilog="Start with `adversary report`. `adversary COMMAND --help` lists a command's options.",
    )
    parser.add_argument("--version", action="version", version=f"adversary {__version__}")
    commands = parser.add_subparsers(dest="_kind", required=True, metavar="COMMAND")
    for name, summary in summaries.items():
        # No abbreviations: an option added later would break the scripts that rely on one.
        subparser = commands.add_parser(name, help=summary, description=f"{summary.capitalize()}.", allow_abbrev=False)
        if name == first_word:
            _configure(subparser, name)
    return parser


def with_one_value_each(words: list[str]) -> list[str]:
    """`--with t=1 k=2` as `--with t=1 --with k=2`. An option that took several words would swallow a PROFILE too."""
    spelt_out: list[str] = []
    for word in words:
        if spelt_out[-2:-1] == ["--with"] and re.match(r"\w+=", word):
            spelt_out.append("--with")
        spelt_out.append(word)
    return spelt_out


def _configure(parser: argparse.ArgumentParser, kind: str) -> None:
    # Only now, so that --help and --version are quick.
    from adversary._cli import output
    from adversary._commands import options

    command = feature_of(kind).command
    assert command is not None
    parser.set_defaults(_command=command)
    command.configure(parser)
    output.add_options(parser, kind, command)
    if command.runs_user_code:
        options.add(parser, "call_timeout")

"""The parser of the command line, built from the registry of features."""

import argparse
import difflib
import re
import sys
import textwrap
from collections.abc import Iterable, Sequence
from typing import NoReturn

from adversary._characters import one_line, spelled
from adversary._commands.command import add_subcommands
from adversary._errors import unknown
from adversary._results.feature import FEATURES, feature_of
from adversary._version import __version__

_TIE = "\N{NO-BREAK SPACE}"
_ABOUT = "Exact worst cases, profitable lies and proofs for facility-location mechanisms."
_START = """\
Start with `adversary report`, or with `adversary init` for your own mechanism.
`adversary COMMAND --help` gives a command's options and an example."""


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def add_usage(
        self, usage: str | None, actions: Iterable[argparse.Action], groups: object, prefix: str | None = None
    ) -> None:
        """Only what must be given. The other options would fill ten lines, and are listed below anyway."""
        needed = [action for action in actions if action.required or not action.option_strings]
        super().add_usage(usage, [*needed, argparse.Action([], "options", nargs="?")], [], prefix)

    def _split_lines(self, text: str, width: int) -> list[str]:
        """Keeps `(default 1)`, a quoted example and `two-column` each on one line."""
        tied = re.sub(r'\(default \S+\)|"[^"]{1,30}"', lambda piece: piece[0].replace(" ", _TIE), text)
        return [
            line.replace(_TIE, " ")
            for line in textwrap.wrap(tied, width, break_long_words=False, break_on_hyphens=False)
        ]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(spelled(one_line(message), sys.stderr.encoding))


def parse(words: list[str]) -> argparse.Namespace:
    """The arguments that the words give. A word that is left over is refused by the parser of its command."""
    arguments, extra = build_parser(words[0]).parse_known_args(_with_one_value_each(words))
    if extra:
        parser: argparse.ArgumentParser = arguments._parser
        known = [option for action in parser._actions for option in action.option_strings]
        nearest = difflib.get_close_matches(extra[0].partition("=")[0], known, n=1, cutoff=0.7)
        if not extra[0].startswith("-"):
            remedy = "Put quotes around a value that has spaces."
        else:
            remedy = f"Did you mean {nearest[0]}?" if nearest else "See --help."
        parser.error(f"unrecognized arguments: {' '.join(extra)}. {remedy}")
    return arguments


def build_parser(first_word: str) -> argparse.ArgumentParser:
    """A parser that lists every command. Only the one that `first_word` names is loaded, and gets its options."""
    summaries = {name: entry.summary for name, entry in FEATURES.items() if entry.summary is not None}
    if first_word and not first_word.startswith("-") and first_word not in summaries:
        raise unknown("command", first_word, summaries)
    parser = _Parser(prog="adversary", description=_ABOUT, epilog=_START, formatter_class=_Formatter)
    parser.set_defaults(_parser=parser)
    parser.add_argument("--version", action="version", version=f"adversary {__version__}")
    for name, subparser in add_subcommands(parser, "COMMAND", "_kind", summaries).items():
        if name == first_word:
            _configure(subparser, name)
    return parser


def _with_one_value_each(words: list[str]) -> list[str]:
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
    parser.epilog = _epilog(command.examples, command.exit_codes)
    output.add_options(parser, kind, command)
    if command.runs_user_code:
        options.add(parser, "call_timeout")


def _epilog(examples: Sequence[str], exit_codes: str) -> str:
    lines = ["examples:", *(f"  adversary {example}" for example in examples), ""] if examples else []
    return "\n".join([*lines, f"exit code: {exit_codes}" if exit_codes else ""])

"""`adversary search MECH`."""

import argparse

from adversary._commands import options
from adversary._commands.command import Command
from adversary._features.search.verb import worst_case


def _configure(parser: argparse.ArgumentParser) -> None:
    options.add_mechanism(parser)
    add_proof_option(parser)
    options.add(parser, *options.SETTING, "measure", *options.SCOPE, "start", *options.SEARCH, "target", *options.RUN)


def add_proof_option(parser: argparse.ArgumentParser) -> None:
    text = "then prove that nothing is worse with up to N agents (default 4)"
    parser.add_argument("--prove", nargs="?", const=True, default=False, metavar="N", help=text)


COMMAND = Command(
    verb=worst_case,
    configure=_configure,
    examples=(
        "search lof --objective max --out worst.json",
        "search mine.py:rule --model classic --agents 2..20 --time 60",
    ),
)

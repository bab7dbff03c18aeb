"""`adversary evaluate MECH PROFILE`."""

import argparse

from adversary._commands import options
from adversary._commands.command import Command
from adversary._features.evaluate.verb import evaluate


def _configure(parser: argparse.ArgumentParser) -> None:
    options.add_mechanism(parser)
    parser.add_argument("profile", metavar="PROFILE", help='a JSON, TOML or CSV file, or "0 | 1/7, 1 with alpha = 1/4"')
    options.add(parser, *options.SETTING)


COMMAND = Command(
    verb=evaluate,
    configure=_configure,
    examples=('evaluate lof "0 | 1/7, 1 with alpha = 1/4" --objective max',),
)

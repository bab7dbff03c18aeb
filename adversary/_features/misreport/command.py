"""`adversary misreport MECH`."""

import argparse

from adversary._commands import options
from adversary._commands.command import Command
from adversary._features.misreport.verb import find_misreport


def _configure(parser: argparse.ArgumentParser) -> None:
    options.add_mechanism(parser)
    parser.add_argument("--profile", help="show each agent's best response in this profile: a file, or typed inline")
    options.add(parser, *options.LIES, "model", "space", "facilities", *options.SCOPE)
    options.add(parser, "start", *options.SEARCH, "target", *options.RUN)


COMMAND = Command(
    verb=find_misreport,
    configure=_configure,
    examples=("misreport res --private group", 'misreport mean --model classic --profile "0, 1/3, 1"'),
)

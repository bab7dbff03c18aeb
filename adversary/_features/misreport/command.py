"""`adversary misreport MECH`."""

import argparse

from adversary._cli import output, session
from adversary._commands import options
from adversary._features.misreport.verb import find_misreport


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_mechanism(parser)
    parser.add_argument("--profile", help="show each agent's best response in this profile: a file, or typed inline")
    options.add(parser, *options.LIES, "model", "facilities", *options.SCOPE, *options.SEARCH, "target", *options.RUN)
    output.add_options(parser)


def run(arguments: argparse.Namespace) -> int:
    session.perform(find_misreport, arguments, arguments.mechanism, profile=arguments.profile)
    return 0

"""`adversary search MECH`."""

import argparse

from adversary._cli import output, session
from adversary._commands import options
from adversary._features.search.verb import worst_case


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_mechanism(parser)
    add_proof_option(parser)
    options.add(parser, *options.SETTING, "measure", *options.SCOPE, *options.SEARCH, "target", *options.RUN)
    output.add_options(parser)


def add_proof_option(parser: argparse.ArgumentParser) -> None:
    text = "then prove that nothing is worse with up to N agents (default 4)"
    parser.add_argument("--prove", nargs="?", const=True, default=False, metavar="N", help=text)


def run(arguments: argparse.Namespace) -> int:
    session.perform(worst_case, arguments, arguments.mechanism, prove=arguments.prove)
    return 0

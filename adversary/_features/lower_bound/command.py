"""`adversary lower-bound`."""

import argparse

from adversary._commands import options
from adversary._commands.command import Command
from adversary._features.lower_bound.verb import DEFAULT_PROFILES, lower_bound


def _configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--randomized", action="store_true", help="bound lotteries, strategyproof in expectation")
    parser.add_argument("--at-agent", action="store_true", help="the facility must be at an agent")
    parser.add_argument(
        "--max-profiles",
        metavar="K",
        default=DEFAULT_PROFILES,
        help=f"the most profiles that the argument may use (default {DEFAULT_PROFILES})",
    )
    options.add(parser, *options.SETTING, *options.SCOPE, "private", "start", *options.SEARCH, "target", *options.RUN)


COMMAND = Command(
    verb=lower_bound,
    configure=_configure,
    examples=("lower-bound --objective max --private group --agents 3",),
)

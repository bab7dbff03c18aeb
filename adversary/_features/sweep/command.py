"""`adversary sweep MECH...`."""

import argparse

from adversary._commands import options
from adversary._commands.command import Command
from adversary._features.sweep.verb import sweep


def _configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "mechanisms", metavar="MECH", nargs="+", help="built-in names or file.py:function; a curve each"
    )
    options.add_with(parser)
    parser.add_argument(
        "--over",
        metavar="WHAT",
        default="agents",
        help="agents (default), groups, alpha (its limit, as a share of the cap), or a keyword of the mechanism",
    )
    parser.add_argument(
        "--values", metavar="LIST", help="such as 2..8, 0..1:1/4 or 2,10,100 (default: the range in the scope)"
    )
    options.add(parser, *options.SETTING, "measure", *options.SCOPE, "start", *options.SEARCH, "target", *options.RUN)


COMMAND = Command(verb=sweep, configure=_configure)

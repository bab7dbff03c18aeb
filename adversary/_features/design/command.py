"""`adversary design [MECH --vary ...]`."""

import argparse
from functools import partial

from adversary._commands import options
from adversary._commands.command import Command
from adversary._features.design.designing import DEFAULT_ROUNDS
from adversary._features.design.verb import design


def _configure(parser: argparse.ArgumentParser) -> None:
    add = partial(parser.add_argument, default=argparse.SUPPRESS)
    text = "your own family, as file.py:function (default: the built-in families)"
    parser.add_argument("mechanism", metavar="MECH", nargs="?", help=text)
    text = (
        "keywords of MECH to tune: q=0..1, or k=0..4:1 with a step; vectors: w[3]=0..1, w[3]=0..1:rising, p[3]=chances"
    )
    add("--vary", metavar="NAME=RANGE", nargs="+", action="extend", help=text)
    options.add_with(parser)
    add(
        "--strategyproof",
        metavar="WHAT",
        help="keep only values at which no lie about this gains: location, group or both",
    )
    add("--randomized", action="store_true", help="search lotteries too, and compare with the lower bound for those")
    add("--emit", metavar="FILE", help="write the design to a .py file, as a plain function named mechanism")
    add("--rounds", metavar="R", help=f"the most mechanisms to try (default {DEFAULT_ROUNDS}; with --time, no limit)")
    add("--prove", metavar="N", help="prove the design with up to N agents (default 4); 0 for no proof and no bound")
    options.add(parser, *options.SETTING, "measure", *options.SCOPE, *options.LIES, "seed", "budget", *options.RUN)


COMMAND = Command(
    verb=design,
    configure=_configure,
    examples=(
        "design --objective max --private group --emit best.py",
        "design mine.py:rule --vary t=0..1 --strategyproof location",
    ),
)

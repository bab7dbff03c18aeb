"""`adversary prove MECH`."""

import argparse

from adversary._commands import options
from adversary._commands.command import Command
from adversary._features.prove.result import Proof
from adversary._features.prove.verb import DEFAULT_AGENTS, prove

_EXIT_CODES = {"proved": 0, "refuted": 1, "unknown": 4}
_CLAIMS = {
    "at_most": ("EXPR", "the ratio is at most this, such as 17/8, 2-2/n or 1+sqrt(2)"),
    "strategyproof": ("WHAT", "no lie gains about location, group, both, all, or names such as location,weight"),
}
_METHOD = {
    "symmetric": ("WHAT", "agents, groups or both: assume that their order makes no difference"),
    "effort": ("K", "K times z3's usual work for each query (default 1)"),
    "memory": ("MB", "z3's limit in each process (default 2000)"),
    "smtlib": ("DIR", "write the queries there, for another solver to check"),
}


def _configure(parser: argparse.ArgumentParser) -> None:
    options.add_mechanism(parser)
    for heading, own in (("claim", _CLAIMS), ("proof", _METHOD)):
        group = parser.add_argument_group(heading)
        for name, (placeholder, text) in own.items():
            group.add_argument(f"--{name.replace('_', '-')}", metavar=placeholder, help=text, default=argparse.SUPPRESS)
    lies = [name for name in options.LIES if name != "private"]
    options.add(parser, *options.SETTING, "measure", *options.SCOPE, *lies, *options.RUN)
    shared = {action.dest: action for action in parser._actions}
    shared["smtlib"].type = options.output_folder("--smtlib", "*.smt2")
    shared["agents"].help = f"a number, a range, or any (default {DEFAULT_AGENTS})"
    shared["time"].help = "wall time for the whole command; if it runs out, the verdict is unknown"


def _exit_code(result: Proof) -> int:
    return _EXIT_CODES[result.verdict]


COMMAND = Command(
    verb=prove,
    configure=_configure,
    examples=("prove lof --objective max --at-most 17/8", "prove med --strategyproof both --agents any"),
    exit_codes="0 proved, 1 refuted, 4 unknown",
    exit_code=_exit_code,
)

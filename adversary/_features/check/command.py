"""`adversary check CLAIMS.toml`."""

import argparse

from adversary._commands import options
from adversary._commands.command import Command, ExtraFile
from adversary._features.check.junit import junit_xml
from adversary._features.check.result import Check, ClaimFailure
from adversary._features.check.verb import check

_EXIT_CODES: dict[ClaimFailure, int] = {"function": 3, "input": 2, "claim": 1, "undecided": 4}  # by precedence


def _configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("claims", metavar="CLAIMS.toml", help="your claims; the code that they name is run")
    parser.add_argument("--quick", action="store_true", help="only replay the witnesses of earlier checks")
    parser.add_argument("--only", metavar="TEXT", help="only the claims with this text in their name")
    memory = parser.add_mutually_exclusive_group()
    memory.add_argument("--memory", metavar="FILE", help="the file of witnesses (default CLAIMS.witnesses.json)")
    memory.add_argument("--no-memory", dest="memory", action="store_false", help="read and write no witnesses")
    parser.set_defaults(memory=True)
    options.add(parser, *options.SEARCH, *options.RUN)


def _exit_code(result: Check) -> int:
    failures = {claim.failure for claim in result.claims}
    return next((code for failure, code in _EXIT_CODES.items() if failure in failures), 0)


COMMAND = Command(
    verb=check,
    configure=_configure,
    examples=("check claims.toml",),
    exit_codes="0 all pass, 1 one fails, 2 bad input, 3 your code fails, 4 undecided",
    exit_code=_exit_code,
    extra_files=(ExtraFile("--junit", ".xml", "also write the verdicts as JUnit XML", junit_xml),),
)

"""`adversary report`."""

import argparse

from adversary._commands import options
from adversary._commands.command import Command
from adversary._features.search.command import add_proof_option
from adversary._paper.report.result import Report
from adversary._paper.report.verb import report


def _configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--literature", action="store_true", help="show the results of other papers instead")
    parser.add_argument("--no-lies", dest="lies", action="store_false", help="leave out the search for lies")
    parser.add_argument(
        "--lower-bounds", action="store_true", help="add the paper's whole table; it needs z3 and a few minutes"
    )
    add_proof_option(parser)
    options.add(parser, "agents", "groups", *options.SEARCH, *options.RUN)


def _exit_code(result: Report) -> int:
    """1 if a published claim is refuted."""
    beats_a_bound = any(row.status == "refuted" for row in result.rows)
    found_a_lie = any(entry.found and entry.strategyproof for entry in result.lies)
    return 1 if beats_a_bound or found_a_lie else 0


COMMAND = Command(
    verb=report,
    configure=_configure,
    exit_code=_exit_code,
    examples=("report --plot bounds.pdf", "report --lower-bounds --out table.tex"),
    exit_codes="1 if a published claim is refuted, and else 0",
)

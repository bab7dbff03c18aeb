"""`adversary figure KIND ...`."""

import argparse

from adversary._commands import options
from adversary._commands.command import Command
from adversary._features.figure.result import Written
from adversary._features.figure.sources import figure_kinds


def _configure(parser: argparse.ArgumentParser) -> None:
    subcommands = parser.add_subparsers(dest="what", required=True, metavar="KIND")
    for kind in figure_kinds().values():
        own = subcommands.add_parser(kind.name, help=kind.shows, description=f"Write {kind.shows}.", allow_abbrev=False)
        options.add_json(own)
        kind.configure(own)


def _figure(what: str, **arguments: object) -> Written:
    written = figure_kinds()[what].verb(**arguments)
    assert isinstance(written, Written)
    return written


COMMAND = Command(verb=_figure, configure=_configure, remarks=lambda result: result.warnings, has_output_options=False)

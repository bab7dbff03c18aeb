"""`adversary figure KIND ...`."""

import argparse

from adversary._commands import options
from adversary._commands.command import Command, add_subcommands
from adversary._features.figure.result import Written
from adversary._features.figure.sources import figure_kinds


def _configure(parser: argparse.ArgumentParser) -> None:
    kinds = figure_kinds()
    summaries = {name: kind.shows for name, kind in kinds.items()}
    for name, own in add_subcommands(parser, "KIND", "what", summaries).items():
        options.add_json(own)
        kinds[name].configure(own)


def _figure(what: str, **arguments: object) -> Written:
    written = figure_kinds()[what].verb(**arguments)
    assert isinstance(written, Written)
    return written


COMMAND = Command(
    verb=_figure,
    configure=_configure,
    examples=("figure instance worst.json --out worst.pdf",),
    remarks=lambda result: result.warnings,
    has_output_options=False,
)

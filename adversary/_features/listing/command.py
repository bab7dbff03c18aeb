"""`adversary list`."""

import argparse

from adversary._cli import output, session
from adversary._features.listing.verb import listing


def configure(parser: argparse.ArgumentParser) -> None:
    output.add_options(parser)


def run(arguments: argparse.Namespace) -> int:
    session.perform(listing, arguments)
    return 0

"""`adversary figure paper --out DIR`."""

import argparse
from pathlib import Path

from adversary._commands import options
from adversary._commands.command import FigureKind
from adversary._paper.figure_set.verb import figure_set


def _configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="where to write")
    parser.add_argument("--format", default="pdf", help="of the figures: pdf (default), svg, png, or a list: pdf,png")
    parser.add_argument("--from", dest="source", metavar="DIR", type=Path, help="draw these saved results; no search")
    options.add_width(parser)
    options.add(parser, "seed", "budget", *options.RUN)


FIGURE = FigureKind(
    name="paper",
    shows="the whole set of figures and tables for Peng and Zhou's paper",
    configure=_configure,
    verb=figure_set,
    accepts=lambda result: False,
)

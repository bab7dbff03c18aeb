"""`adversary sweep MECH...`."""

import argparse
import dataclasses
from collections.abc import Callable

from adversary._commands import options
from adversary._commands.command import Command
from adversary._features.sweep import axis
from adversary._features.sweep.chart import Chart, read_chart
from adversary._features.sweep.result import Sweep
from adversary._features.sweep.verb import sweep
from adversary._render.chart_options import take_chart_options

_CHART = {
    "xlim": ("LOW..HIGH", "the ends of the horizontal axis; either may be left out"),
    "ylim": ("LOW..HIGH", "the ends of the vertical axis (default: those of the data)"),
    "reference": ("[LABEL=]EXPR", "a line to compare with, such as 17/8 or 2-2/n; may be repeated"),
    "vline": ("[LABEL=]EXPR", "an upright line at this value; may be repeated"),
    "xlabel": ("TEXT", "the name of the horizontal axis"),
    "ylabel": ("TEXT", "the name of the vertical axis"),
    "title": ("TEXT", "the line above the legend; '' leaves it out"),
}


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
    options.add_math(add_chart_options(parser))


def add_chart_options(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("figure")
    for name, (placeholder, text) in _CHART.items():
        action = "append" if name in ("reference", "vline") else "store"
        group.add_argument(f"--{name}", metavar=placeholder, help=text, action=action, default=argparse.SUPPRESS)
    return group


def _sweep(over: str, math: bool, **arguments: object) -> Sweep:
    """A bad option for the figure is refused before the search starts."""
    chart = read_chart(take_chart_options(arguments), math, axis.ALIASES.get(over, over), Chart())
    verb: Callable[..., Sweep] = sweep
    return dataclasses.replace(verb(over=over, **arguments), drawing=None if chart == Chart() else chart)


COMMAND = Command(
    verb=_sweep,
    configure=_configure,
    examples=("sweep med left --values 2..8 --plot sweep.pdf",),
)

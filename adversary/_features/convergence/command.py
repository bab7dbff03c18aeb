"""`adversary figure convergence SOURCE`."""

import argparse
from collections.abc import Mapping
from typing import Any

from adversary._commands import options
from adversary._features.convergence.result import Convergence
from adversary._features.convergence.verb import ALL_OPTIMIZERS, convergence
from adversary._features.figure.single import as_saved, single_figure
from adversary._features.search.result import WorstCase
from adversary._results.result import Result
from adversary._runs.notes import RunNotes


def _add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--optimizers", default=argparse.SUPPRESS, help=f"which to compare (default {ALL_OPTIMIZERS})")
    parser.add_argument("--seeds", default=argparse.SUPPRESS, help="runs of each optimizer (default 5)")
    options.add_with(parser)
    options.add(parser, *options.SETTING, "measure", *options.SCOPE, "seed", "budget", "target", *options.RUN)


def _compute(source: str | None, own_options: Mapping[str, Any]) -> tuple[Result, RunNotes]:
    assert source is not None
    if not source.lower().endswith(".json"):  # It names a mechanism.
        result = convergence(source, **own_options)
        return result, RunNotes(interrupted=result.run.interrupted, resumed_tasks=result.run.resumed_tasks)
    saved, notes = as_saved("convergence", source, own_options)
    if isinstance(saved, WorstCase):
        return Convergence.of(saved), notes
    return saved, notes


FIGURE = single_figure(
    "convergence",
    "the best ratio against evaluations",
    "a mechanism to search, or a saved .json file",
    (Convergence, WorstCase),
    compute=_compute,
    add_options=_add_options,
)

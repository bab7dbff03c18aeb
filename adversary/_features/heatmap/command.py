"""`adversary figure landscape SOURCE`."""

import argparse
from collections.abc import Mapping
from typing import Any

from adversary._commands import options
from adversary._features.evaluate.result import InstanceResult, instance_of
from adversary._features.figure.single import single_figure
from adversary._features.figure.sources import folders_for, load_source, refuse_options
from adversary._features.heatmap.result import Heatmap
from adversary._features.heatmap.verb import heatmap
from adversary._results.reloading import reload_subject
from adversary._results.result import Result
from adversary._runs.notes import RunNotes

_OPTIONS = {
    "--x": "the coordinate across: x1, y1, weight1, ... for agents, alpha1, ... for groups, or a model's parameter",
    "--y": "the one upwards (default: two in which the witness is not at an end)",
    "--radius": "how far to go from the witness (default: the whole range)",
    "--steps": "along each side (default 84, or 24 where the optimum is searched for)",
}


def _add_options(parser: argparse.ArgumentParser) -> None:
    for option, text in _OPTIONS.items():
        parser.add_argument(option, default=argparse.SUPPRESS, help=text)
    options.add(parser, *options.RUN)


def _compute(source: str | None, own_options: Mapping[str, Any]) -> tuple[Result, RunNotes]:
    assert source is not None
    saved = load_source("landscape", source)
    if not isinstance(saved, InstanceResult):
        refuse_options(source, own_options)
        return saved, RunNotes()
    subject = reload_subject(saved.mechanism, instance_of(saved).setting, folders_for(source))
    return heatmap(saved, subject, **own_options), RunNotes()


FIGURE = single_figure(
    "landscape",
    "a heat map of the ratio around a witness",
    "a saved search, evaluation or landscape",
    (Heatmap, InstanceResult),
    compute=_compute,
    add_options=_add_options,
)

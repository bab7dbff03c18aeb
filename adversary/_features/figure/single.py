"""The sub-command for one figure of one result."""

import argparse
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TypeAlias

from adversary._commands import options
from adversary._commands.command import FigureKind
from adversary._features.figure.result import Written
from adversary._features.figure.sources import folders_for, load_source, refuse_options
from adversary._files.results import well_formed
from adversary._files.saving import reserve
from adversary._render.chart_options import take_chart_options
from adversary._render.page import IMAGES, is_image, suffix_among
from adversary._results import formats
from adversary._results.result import Result, needs_drawing, read_names, restyled, with_drawing
from adversary._runs.notes import RunNotes

# From SOURCE and the figure's own options to the result that is drawn, with the notes of a run that this took.
Compute: TypeAlias = Callable[[str | None, Mapping[str, object]], tuple[Result, RunNotes]]


def single_figure(
    name: str,
    shows: str,
    made_from: str,
    accepts: type[Result] | tuple[type[Result], ...],
    *,
    has_tikz: bool = False,
    compute: Compute | None = None,
    add_options: Callable[[argparse.ArgumentParser], object] | None = None,
    needs_source: bool = True,
) -> FigureKind:
    """`figure NAME SOURCE`, for results of the classes in `accepts`. Without `compute`, SOURCE is drawn as it is."""

    def configure(parser: argparse.ArgumentParser) -> None:
        parser.add_argument("source", metavar="SOURCE", nargs=None if needs_source else "?", help=made_from)
        add_out_and_name(parser, name, (*IMAGES, ".tex") if has_tikz else IMAGES)
        is_json = options.checked_by(partial(suffix_among, allowed=(".json",)))
        parser.add_argument("--data", metavar="FILE", type=is_json, help="also save all that it shows, as .json")
        options.add_width(parser)
        if add_options is not None:
            add_options(parser)

    verb = partial(_draw, compute or partial(as_saved, name))
    return FigureKind(name, shows, configure, verb, lambda result: isinstance(result, accepts))


def add_out_and_name(parser: argparse.ArgumentParser, figure: str, suffixes: tuple[str, ...]) -> None:
    parser.add_argument(
        "--out",
        metavar="FILE",
        default=f"{figure}{suffixes[0]}",
        type=options.checked_by(partial(suffix_among, allowed=suffixes)),
        help=f"{', '.join(suffixes)} (default %(default)s)",
    )
    parser.add_argument("--name", action="append", help="what to call the mechanism; for a sweep, once for each")
    options.add_math(parser)


def as_saved(figure: str, source: str | None, own_options: Mapping[str, object]) -> tuple[Result, RunNotes]:
    assert source is not None
    result = load_source(figure, source)
    refuse_options(source, own_options)
    return result, RunNotes()


def _draw(
    compute: Compute,
    source: str | None,
    out: str,
    name: Sequence[str] | None = None,
    data: str | None = None,
    width: str = "one-column",
    math: bool = False,
    **own_options: object,
) -> Written:
    chart = take_chart_options(own_options)
    read_names(name, math)  # Bad mathematics is refused before the work starts.
    reserve("--out", out, Path(out).suffix.lower())
    if data:
        reserve("--data", data, ".json")
    if own_options.get("time") is not None and is_image(out):
        import adversary._render.plots.canvas  # noqa: F401 (matplotlib is slow to load, and --time has to cover that)
    with well_formed(source):
        result, run = compute(source, own_options)
        result = restyled(result, name, math, chart)
        if data or needs_drawing(result, out):
            result = with_drawing(result, folders_for(source))
        if data:
            formats.save(result, data)
        formats.save_figure(result, out, width)
    warnings = []
    if result.drawing is not None and result.drawing.missing:
        warnings.append(f"The figure has no curves. {result.drawing.missing}")
    return Written(run=run, files=(out, data) if data else (out,), warnings=tuple(warnings))

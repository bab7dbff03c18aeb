"""`figure table` and `figure witness`, for any result whose feature has tables, or paragraphs of LaTeX."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

from adversary._commands.command import FigureKind
from adversary._features.figure.result import Written
from adversary._features.figure.single import add_out_and_name
from adversary._features.figure.sources import load_source
from adversary._files.results import well_formed
from adversary._files.saving import reserve, write_atomically
from adversary._render.page import TABLES
from adversary._results import formats
from adversary._results.feature import feature_of
from adversary._results.result import Result, restyled


def _written_form(
    figure: str,
    shows: str,
    made_from: str,
    suffixes: tuple[str, ...],
    accepts: Callable[[Result], bool],
    as_text: Callable[[Result, str], str],
) -> FigureKind:
    def configure(parser: argparse.ArgumentParser) -> None:
        parser.add_argument("source", metavar="SOURCE", help=made_from)
        add_out_and_name(parser, figure, suffixes)

    def write(source: str, out: str, name: Sequence[str] | None = None, math: bool = False) -> Written:
        suffix = Path(out).suffix.lower()
        reserve("--out", out, suffix)
        with well_formed(source):
            result = restyled(load_source(figure, source), name, math, {})
            write_atomically(out, as_text(result, suffix), suffix)
        return Written(files=(out,))

    return FigureKind(figure, shows, configure, write, lambda result: isinstance(result, Result) and accepts(result))


TABLE = _written_form(
    "table",
    "a result as booktabs, Markdown or CSV",
    "a saved report, sweep, search or evaluation",
    TABLES,
    lambda result: feature_of(result.kind).tables is not None,
    formats.as_table,
)
WITNESS = _written_form(
    "witness",
    "a witness or a proof as a paragraph of LaTeX",
    "a saved search, evaluation, misreport, proof, lower bound or design",
    (".tex",),
    lambda result: feature_of(result.kind).latex is not None,
    formats.as_text,
)

"""`adversary figure aversion`."""

from collections.abc import Mapping

from adversary._features.figure.single import as_saved, single_figure
from adversary._paper.aversion.result import Aversion
from adversary._paper.aversion.verb import aversion
from adversary._results.result import Result
from adversary._runs.notes import RunNotes


def _compute(source: str | None, own_options: Mapping[str, object]) -> tuple[Result, RunNotes]:
    if source is None:
        return aversion(), RunNotes()
    return as_saved("aversion", source, own_options)


FIGURE = single_figure(
    "aversion",
    "the paper's Figure 1, Consistency of Aversion",
    "its saved data, if not computed anew",
    Aversion,
    compute=_compute,
    needs_source=False,
)

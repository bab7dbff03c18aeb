"""`search`: the profile on which a mechanism is farthest from the optimum."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.evaluate.result import InstanceResult
    from adversary._features.search.result import WorstCase
    from adversary._render.plots.plot import Plot


@feature("search", command="find a mechanism's worst ratio to the optimum")
def _load() -> "Feature[WorstCase]":
    from adversary._features.evaluate import curves, witness  # A worst case is shown as its witness.
    from adversary._features.evaluate.latex import picture
    from adversary._features.search import command, latex, replay, result, tables, text

    return Feature(
        result=result.WorstCase,
        text=text.show,
        replay=replay.replay,
        tables=tables.tables,
        latex=latex.paragraph,
        tikz=picture,
        plot=_load_plot,
        with_drawing=curves.with_curves,
        witness=witness.witness,
        command=command.COMMAND,
    )


def _load_plot() -> "Plot[InstanceResult]":
    from adversary._features.evaluate.plot import PLOT

    return PLOT

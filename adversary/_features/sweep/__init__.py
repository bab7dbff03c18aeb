"""`sweep`: the worst ratio as one quantity varies."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.sweep.result import Sweep
    from adversary._render.plots.plot import Plot


@feature("sweep", command="follow the worst ratio as n or another quantity varies")
def _load() -> "Feature[Sweep]":
    from adversary._features.figure.single import single_figure
    from adversary._features.sweep import command, replay, result, tables, text

    figure = single_figure(
        "sweep", "the curves of a sweep", "a saved sweep", result.Sweep, add_options=command.add_chart_options
    )
    return Feature(
        result=result.Sweep,
        text=text.show,
        replay=replay.replay,
        tables=tables.tables,
        plot=_load_plot,
        figures=(figure,),
        command=command.COMMAND,
    )


def _load_plot() -> "Plot[Sweep]":
    from adversary._features.sweep.plot import PLOT

    return PLOT

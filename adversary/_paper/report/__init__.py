"""`report`: the published claims, beside what the search reaches."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._paper.report.result import Report
    from adversary._render.plots.plot import Plot


@feature("report", command="test the claims of Peng and Zhou's paper, or of others")
def _load() -> "Feature[Report]":
    from adversary._features.figure.single import single_figure
    from adversary._paper.report import command, published, replay, result, tables, text

    figure = single_figure("bounds", "the ratios reached against the published bounds", "a saved report", result.Report)
    return Feature(
        result=result.Report,
        text=text.show,
        replay=replay.replay,
        tables=tables.tables,
        plot=_load_plot,
        with_drawing=published.with_lower_bounds,
        figures=(figure,),
        command=command.COMMAND,
    )


def _load_plot() -> "Plot[Report]":
    from adversary._paper.report.plot import PLOT

    return PLOT

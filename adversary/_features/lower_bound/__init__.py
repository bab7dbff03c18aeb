"""`lower-bound`: a ratio that no deterministic strategyproof mechanism beats."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.lower_bound.result import LowerBound
    from adversary._render.plots.plot import Plot


@feature("lower-bound", command="find a ratio that no strategyproof mechanism beats")
def _load() -> "Feature[LowerBound]":
    from adversary._features.figure.single import single_figure
    from adversary._features.lower_bound import command, latex, replay, result, text

    figure = single_figure("lower-bound", "the profiles behind a lower bound", "a saved lower bound", result.LowerBound)
    return Feature(
        result=result.LowerBound,
        text=text.show,
        replay=replay.replay,
        latex=latex.proof,
        plot=_load_plot,
        figures=(figure,),
        command=command.COMMAND,
    )


def _load_plot() -> "Plot[LowerBound]":
    from adversary._features.lower_bound.plot import PLOT

    return PLOT

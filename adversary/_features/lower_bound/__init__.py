"""`lower-bound`: a ratio that no deterministic strategyproof mechanism beats."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.lower_bound.result import LowerBound
    from adversary._render.plots.plot import Plot


@feature("lower-bound", command="find a ratio that no strategyproof mechanism beats")
def _load() -> "Feature[LowerBound]":
    from adversary._features.lower_bound import command, latex, replay, result, text

    return Feature(
        result=result.LowerBound,
        text=text.show,
        replay=replay.replay,
        latex=latex.proof,
        plot=_load_plot,
        command=command.COMMAND,
    )


def _load_plot() -> "Plot[LowerBound]":
    from adversary._features.lower_bound.plot import PLOT

    return PLOT

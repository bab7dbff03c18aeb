"""`figure convergence`: how soon each optimizer finds the worst case, over several seeds."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.convergence.result import Convergence
    from adversary._render.plots.plot import Plot


@feature("convergence")
def _load() -> "Feature[Convergence]":
    from adversary._features.convergence import command, replay, result

    return Feature(result=result.Convergence, replay=replay.replay, plot=_load_plot, figures=(command.FIGURE,))


def _load_plot() -> "Plot[Convergence]":
    from adversary._features.convergence.plot import PLOT

    return PLOT

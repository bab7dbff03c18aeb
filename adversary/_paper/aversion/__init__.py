"""`figure aversion`: the paper's Figure 1, Consistency of Aversion, computed from the cost formula."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._paper.aversion.result import Aversion
    from adversary._render.plots.plot import Plot


@feature("aversion")
def _load() -> "Feature[Aversion]":
    from adversary._paper.aversion import command, replay, result

    return Feature(result=result.Aversion, replay=replay.replay, plot=_load_plot, figures=(command.FIGURE,))


def _load_plot() -> "Plot[Aversion]":
    from adversary._paper.aversion.plot import PLOT

    return PLOT

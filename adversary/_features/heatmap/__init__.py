"""`figure landscape`: a heat map of the ratio over two coordinates of a profile, with the rest held fixed."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.heatmap.result import Heatmap
    from adversary._render.plots.plot import Plot


@feature("landscape")
def _load() -> "Feature[Heatmap]":
    from adversary._features.heatmap import command, replay, result

    return Feature(result=result.Heatmap, replay=replay.replay, plot=_load_plot, figures=(command.FIGURE,))


def _load_plot() -> "Plot[Heatmap]":
    from adversary._features.heatmap.plot import PLOT

    return PLOT

"""`misreport`: the most profitable lie, or each agent's best response in one profile."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.misreport.result import Misreport
    from adversary._render.plots.plot import Plot


@feature("misreport", command="find the most profitable lie")
def _load() -> "Feature[Misreport]":
    from adversary._features.figure.single import single_figure
    from adversary._features.misreport import command, curves, latex, replay, result, text, witness

    figure = single_figure(
        "lie", "a lie, and the liar's cost against their report", "a saved misreport", result.Misreport, has_tikz=True
    )
    return Feature(
        result=result.Misreport,
        text=text.show,
        replay=replay.replay,
        latex=latex.paragraph,
        tikz=latex.picture,
        plot=_load_plot,
        with_drawing=curves.with_curves,
        witness=witness.witness,
        figures=(figure,),
        command=command.COMMAND,
    )


def _load_plot() -> "Plot[Misreport]":
    from adversary._features.misreport.plot import PLOT

    return PLOT

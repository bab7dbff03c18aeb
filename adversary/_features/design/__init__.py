"""`design`: the best member of a family of mechanisms."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.design.result import Design
    from adversary._render.plots.plot import Plot


@feature("design", command="find the best strategyproof mechanism, or tune your own")
def _load() -> "Feature[Design]":
    from adversary._features.design import command, latex, replay, result, text, witness
    from adversary._features.figure.single import single_figure

    return Feature(
        result=result.Design,
        text=text.show,
        replay=replay.replay,
        witness=witness.witness,
        latex=latex.paragraphs,
        plot=_load_plot,
        figures=(single_figure("design", "the members that a design tried", "a saved design", result.Design),),
        drawn_as=result.parts_to_draw,
        command=command.COMMAND,
    )


def _load_plot() -> "Plot[Design]":
    from adversary._features.design.plot import PLOT

    return PLOT

"""`evaluate`: one mechanism on one profile, exactly."""

from typing import TYPE_CHECKING

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.evaluate.result import Evaluation, InstanceResult
    from adversary._render.plots.plot import Plot


@feature("evaluate", command="run a mechanism on one profile")
def _load() -> "Feature[Evaluation]":
    from adversary._features.evaluate import command, curves, latex, replay, result, tables, text, witness
    from adversary._features.figure.single import single_figure

    figure = single_figure(
        "instance",
        "a witness on the line, below its cost curves",
        "a saved search, evaluation or design",
        result.InstanceResult,
        has_tikz=True,
    )
    return Feature(
        result=result.Evaluation,
        text=text.show,
        replay=replay.replay,
        tables=tables.tables,
        latex=latex.paragraph,
        tikz=latex.picture,
        plot=_load_plot,
        with_drawing=curves.with_curves,
        witness=witness.witness,
        figures=(figure,),
        command=command.COMMAND,
    )


def _load_plot() -> "Plot[InstanceResult]":
    from adversary._features.evaluate.plot import PLOT

    return PLOT

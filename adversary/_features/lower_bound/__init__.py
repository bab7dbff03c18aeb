"""`lower-bound`: a ratio that no strategyproof mechanism beats."""

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from adversary._results.feature import Feature, feature

if TYPE_CHECKING:
    from adversary._features.lower_bound.result import LowerBound
    from adversary._render.plots.plot import Plot

T = TypeVar("T")


@feature("lower-bound", command="find a ratio that no strategyproof mechanism beats")
def _load() -> "Feature[LowerBound]":
    from adversary._features.figure.single import single_figure
    from adversary._features.lower_bound import command, latex, replay, result, text, witness
    from adversary._features.lower_bound.lotteries import latex as lottery_latex
    from adversary._features.lower_bound.lotteries import text as lottery_text
    from adversary._features.lower_bound.lotteries.witness import witness as lottery_witness

    made_from = "a saved lower bound or design"
    figure = single_figure("lower-bound", "the profiles behind a lower bound", made_from, result.LowerBound)
    return Feature(
        result=result.LowerBound,
        text=_either(text.show, lottery_text.show),
        replay=replay.replay,
        latex=_either(latex.proof, lottery_latex.proof),
        plot=_load_plot,
        figures=(figure,),
        witness=_either(witness.witness, lottery_witness),
        command=command.COMMAND,
    )


def _load_plot() -> "Plot[LowerBound]":
    from adversary._features.lower_bound.lotteries.plot import PLOT as LOTTERY_PLOT
    from adversary._features.lower_bound.plot import PLOT
    from adversary._render.plots.plot import Plot

    return Plot(_either(PLOT.draw, LOTTERY_PLOT.draw), _either(PLOT.height, LOTTERY_PLOT.height))


def _either(deterministic: Callable[..., T], randomized: Callable[..., T]) -> Callable[..., T]:
    """The function that hands a result to the one for its kind of bound."""

    def chosen(result: "LowerBound", *rest: object) -> T:
        return (deterministic if result.certificate is None else randomized)(result, *rest)

    return chosen

"""The best ratio against evaluations: each optimizer's median over the seeds, in a band from worst to best."""

import math
from collections import defaultdict
from collections.abc import Callable
from statistics import median_low

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from adversary._features.convergence.result import Convergence, OptimizerRun
from adversary._numbers.rationals import to_float
from adversary._numbers.types import Value
from adversary._render import terminal_text
from adversary._render.plots import labels, style, ticks
from adversary._render.plots.plot import Plot, chart_height
from adversary._render.plots.scale import Scale
from adversary._results import captions

_BELOW = -0.1  # off the chart: where a run is until it has a witness


def _draw(result: Convergence, ax: Axes) -> None:
    runs = defaultdict(list)
    for run in result.runs:
        runs[run.optimizer].append(run)
    last = max(run.evaluations for run in result.runs)
    progress = {optimizer: _best_so_far(own, last) for optimizer, own in runs.items()}
    scale = Scale(score for own in progress.values() for scores in own.values() for score in scores)
    entries = [(_draw_band(ax, scale, own, k), optimizer) for k, (optimizer, own) in enumerate(progress.items())]

    ax.set_xscale("log")
    round_counts = [lead * 10**power for lead in (1, 3) for power in range(len(str(last)))]
    ticks.label(ax.xaxis, [(count, f"{count:,}") for count in round_counts])
    scale.as_y(ax, [max(map(_final_score, result.runs))])
    labels.name_axes(ax, "evaluations", f"best exact {result.question.measure}")
    title = f"{captions.title(result.mechanism)}, {captions.objective(result.question.setting)}"
    seeds = max(map(len, runs.values()))
    if seeds > 1:
        title += f": median and range of {terminal_text.count(seeds, 'seed')}"
    labels.legend(ax, entries, title)


def _final_score(run: OptimizerRun) -> Value:
    return run.score if run.limit is None else run.limit


def _best_so_far(runs: list[OptimizerRun], last: int) -> dict[float, list[float]]:
    """For each number of evaluations at which a run improved, the best score of every run up to there."""
    histories = []
    for run in runs:
        # Simplifying the witness at the end may have raised its score.
        steps = [*run.history, (run.evaluations, to_float(_final_score(run)))]
        histories.append([(max(count, 1), score) for count, score in steps])
    counts = sorted({last, *(count for history in histories for count, _ in history)})
    return {
        x: [max((score for count, score in history if count <= x), default=-math.inf) for history in histories]
        for x in [0.95 * counts[0], *counts]
    }


def _draw_band(ax: Axes, scale: Scale, progress: dict[float, list[float]], index: int) -> Line2D:
    def heights(pick: Callable[[list[float]], float]) -> list[float]:
        return [max(scale(pick(scores)), _BELOW) for scores in progress.values()]

    medians = heights(median_low)
    arrival = medians.index(medians[-1])
    look = style.series(index, markevery=[arrival], drawstyle="steps-post", linewidth=1.9 - 0.25 * index)
    [curve] = ax.plot(list(progress), medians, **look)
    ax.fill_between(
        list(progress), heights(min), heights(max), step="post", color=look["color"], alpha=0.09, linewidth=0
    )
    return curve


PLOT = Plot(_draw, chart_height)

"""The best ratio against evaluations: each optimizer's median over the seeds, in a band from worst to best."""

import math
from statistics import median_low

from matplotlib.axes import Axes

from adversary._features.sweep.plot import height
from adversary._render import figure_text, terminal_text
from adversary._render.plots import labels, style
from adversary._render.plots.scale import Scale
from adversary._render.terminal_text import Data

__all__ = ["draw", "height"]

_BELOW = -0.1  # off the chart: where a run is until it has a witness


def draw(result: Data, ax: Axes) -> None:
    measure = result["question"]["measure"]
    runs: dict[str, list[Data]] = {}
    for run in result["runs"]:
        runs.setdefault(run["optimizer"], []).append(run)
    last = max(run["evaluations"] for run in result["runs"])
    traces = {optimizer: _trace(own, last) for optimizer, own in runs.items()}
    scale = Scale(score for trace in traces.values() for scores in trace.values() for score in scores)
    entries = []
    for k, (optimizer, trace) in enumerate(traces.items()):
        low, middle, high = ([max(scale(pick(x)), _BELOW) for x in trace.values()] for pick in (min, median_low, max))
        look = style.series(k, markevery=[middle.index(middle[-1])], drawstyle="steps-post", linewidth=1.9 - 0.25 * k)
        entries.append((ax.plot(list(trace), middle, **look)[0], optimizer))
        ax.fill_between(list(trace), low, high, step="post", color=look["color"], alpha=0.09, linewidth=0)
    ax.set_xscale("log")
    labels.ticks(ax.xaxis, [(x, f"{x:,}") for lead in (1, 3) for k in range(len(str(last))) for x in [lead * 10**k]])
    scale.as_y(ax, [max((run["limit"] or run["score"] for run in result["runs"]), key=labels.value)])
    labels.name_axes(ax, "evaluations", f"best exact {measure}")
    seeds = max(map(len, runs.values()))
    spread = f": median and range of {terminal_text.count(seeds, 'seed')}" * (seeds > 1)
    labels.legend(ax, entries, f"{figure_text.title(result)}, {figure_text.objective(result['question'])}{spread}")


def _trace(runs: list[Data], last: int) -> dict[float, list[float]]:
    """Each run's best score by the number of evaluations."""
    # Simplifying the witness at the end may have raised its score.
    steps = ([*run["history"], (run["evaluations"], labels.value(run["limit"] or run["score"]))] for run in runs)
    histories = [[(max(count, 1), float(score)) for count, score in history] for history in steps]
    counts = sorted({last, *(count for history in histories for count, _ in history)})
    return {
        x: [max((score for count, score in history if count <= x), default=-math.inf) for history in histories]
        for x in [0.95 * counts[0], *counts]
    }

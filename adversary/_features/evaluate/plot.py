"""The figure of an instance: agents on the line, the mechanism's and the optimal outcome, and the cost curves above."""

import math
from fractions import Fraction

from matplotlib.axes import Axes

from adversary._domains.lottery import Lottery
from adversary._features.evaluate.result import Instance, InstanceCurves, InstanceResult, instance_of
from adversary._features.evaluate.text import name_of_best
from adversary._render import figure_text
from adversary._render.plots import labels, line, style
from adversary._render.plots.labels import LegendEntry
from adversary._render.plots.plot import Plot
from adversary._render.plots.style import Look
from adversary._results import captions
from adversary._results.evidence import float_caption


def _height(result: InstanceResult, width: float) -> float:
    return 1.3 + 0.05 * width


def _draw(result: InstanceResult, ax: Axes) -> None:
    instance = instance_of(result)
    curves = result.drawing or InstanceCurves()
    ax.set_xlim(line.LIMITS)
    ax.xaxis.set_visible(False)
    ax.spines["bottom"].set_visible(False)
    entries = _draw_curves(ax, instance, curves)

    sides = [(result.optimal_outcome, result.optimum, line.BEST), (result.outcome, result.value, line.CHOSEN)]
    # Only a single, sure facility is a point on the curve.
    points = [
        (float(y), float(value), look) for y, value, look in sides if isinstance(y, Fraction) and value < math.inf
    ]
    for y, value, look in points:
        ax.plot([y], [value], clip_on=False, **look | Look(zorder=5))
    line.levels(ax, [result.value, result.optimum])
    labels.name_axes(ax, "", instance.setting.values if curves.agents else captions.objective(instance.setting))

    chosen = f"{captions.title(result.mechanism)} {figure_text.outcome(result.outcome, labels.number)}"
    best = f"{name_of_best(result)} {figure_text.outcome(result.optimal_outcome, labels.number)}"
    entries += [(line.key(line.CHOSEN), chosen), (line.key(line.BEST), best)]
    entries += line.group_entries(instance.profile, curves=bool(curves.agents))
    labels.legend(ax, entries, _headline(instance) + line.parameters(instance.profile))

    axis, _ = line.draw_below(ax, 3, instance.profile, [(outcome, look) for outcome, _, look in sides])
    axis.set_xlabel("location")
    for y, value, _ in points:
        guide = {"arrowstyle": "-", **style.GUIDE}
        ax.annotate("", (y, value), (y, 0), textcoords=axis.get_xaxis_transform(), arrowprops=guide, zorder=1)


def _draw_curves(ax: Axes, instance: Instance, curves: InstanceCurves) -> list[LegendEntry]:
    entries: list[LegendEntry] = []
    for k, curve in enumerate(curves.objective or ()):
        artist = line.plot_curve(ax, curve, color=style.INK, linestyle=style.series(k)["linestyle"], zorder=3)
        text = captions.objective(instance.setting)
        if instance.setting.facilities > 1:
            text += f" as facility {k + 1} leaves the optimum"
        entries.append((artist, text))
    for agent in curves.agents or ():
        line.plot_curve(ax, agent.curve, **style.series(agent.group, marker="", linewidth=0.9))
    return entries


def _headline(instance: Instance) -> str:
    facts = instance.assessment
    if instance.limit is not None:
        score = f"approaching {labels.number(instance.limit)}"
    elif facts.optimum_exact:
        score = labels.equals(instance.score)
    else:
        score = f"at least {labels.number(instance.score)}"
    objective = captions.objective(instance.setting)
    if isinstance(facts.outcome, Lottery):
        objective = f"expected {objective}"
    values = f"{labels.number(facts.value)} against {labels.number(facts.optimum)}"
    return f"{instance.measure.capitalize()} {score}: {objective} {values}{float_caption(facts)}"


PLOT = Plot(_draw, _height)

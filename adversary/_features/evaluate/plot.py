"""The figure of an instance: agents on the line, the mechanism's and the optimal outcome, and the cost curves above."""

import math
from fractions import Fraction

from matplotlib.axes import Axes

from adversary._domains.lottery import Lottery
from adversary._features.evaluate.curves import ruler_of
from adversary._features.evaluate.picture import picture_of
from adversary._features.evaluate.result import Instance, InstanceCurves, InstanceResult, instance_of
from adversary._features.evaluate.text import name_of_best
from adversary._numbers.rationals import to_float
from adversary._render import figure_text, mathematics, tex
from adversary._render.outcome_parts import OutcomeParts
from adversary._render.plots import labels, line, scene, style
from adversary._render.plots.labels import LegendEntry
from adversary._render.plots.plot import Plot
from adversary._render.plots.style import Look
from adversary._render.scenes.compose import names_facilities, needs_scene
from adversary._render.scenes.panel import facility_name
from adversary._render.scenes.ruler import Ruler
from adversary._results import captions
from adversary._results.evidence import float_caption


def _height(result: InstanceResult, width: float) -> float:
    if needs_scene(instance_of(result).setting) and not (result.drawing and result.drawing.objective):
        return scene.NO_CHART
    return 1.3 + 0.05 * width


def _draw(result: InstanceResult, ax: Axes) -> None:
    if needs_scene(instance_of(result).setting):
        _draw_scene(result, ax)
    else:
        _draw_unit_interval(result, ax)


def _draw_scene(result: InstanceResult, ax: Axes) -> None:
    instance = instance_of(result)
    ruler = ruler_of(result)
    entries = []
    if ruler is not None and result.drawing and result.drawing.objective:
        entries = _draw_chart(ax, instance, result.drawing, ruler)
    else:
        ax.set_axis_off()
    labels.legend(ax, entries, _headline(instance) + line.parameters(instance.profile))
    scene.draw_below(ax, picture_of(result))


def _draw_chart(ax: Axes, instance: Instance, curves: InstanceCurves, ruler: Ruler) -> list[LegendEntry]:
    setting = instance.setting
    facts = instance.assessment
    parts = OutcomeParts.of(setting)
    objective = captions.objective(setting)
    entries: list[LegendEntry] = []
    for k, curve in enumerate(curves.objective or ()):
        look = Look(color=style.INK, linestyle=style.series(k)["linestyle"], marker=style.series(k)["marker"], zorder=3)
        name = facility_name(k) if names_facilities(setting) else f"facility {k + 1}"
        if len(parts.facilities) == 1:
            name = "the facility"
        text = objective if len(parts.all) == 1 else f"{objective} as {name} leaves the optimum"
        entries.append((scene.plot_curve(ax, curve, **look), text))
    agents = [scene.plot_curve(ax, agent.curve, color=style.GREY, linewidth=0.6) for agent in curves.agents or ()]
    entries += [(artist, f"each agent's {setting.values}") for artist in agents[:1]]

    # The mechanism's outcome is on the curve only if it is one sure location.
    points = [(site, facts.optimum, line.BEST) for site in parts.sites(facts.optimal_outcome)]
    if len(parts.all) == 1 and not isinstance(facts.outcome, Lottery):
        points += [(site, facts.value, line.CHOSEN) for site in parts.sites(facts.outcome)]
    for site, value, look in points:
        ax.plot([float(ruler.share(site))], [to_float(value)], clip_on=False, **look | Look(zorder=5))
    line.cut_off_poles(ax, curves.objective or (), [facts.value, facts.optimum])
    line.levels(ax, [facts.value, facts.optimum])
    scene.label_ruler(ax, ruler, [site for site, _, _ in points])
    labels.name_axes(ax, "location of the facility", setting.values if curves.agents else objective)
    return entries


def _draw_unit_interval(result: InstanceResult, ax: Axes) -> None:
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
    line.cut_off_poles(ax, curves.objective or (), [result.value, result.optimum])
    line.levels(ax, [result.value, result.optimum])
    labels.name_axes(ax, "", instance.setting.values if curves.agents else captions.objective(instance.setting))

    chosen = f"{captions.title(result.mechanism)} {figure_text.outcome(result.outcome, figure_text.number)}"
    best = f"{name_of_best(result)} {figure_text.outcome(result.optimal_outcome, figure_text.number)}"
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
        score = f"approaching {figure_text.number(instance.limit)}"
    elif facts.optimum_exact or instance.score == math.inf:
        score = figure_text.equals(instance.score)
    else:
        score = f"at least {figure_text.number(instance.score)}"
    objective = captions.objective(instance.setting)
    if isinstance(facts.outcome, Lottery):
        objective = f"expected {objective}"
    values = f"{figure_text.number(facts.value)} against {figure_text.number(facts.optimum)}"
    score += _closed_form(instance)
    return f"{instance.measure.capitalize()} {score}: {objective} {values}{float_caption(facts)}"


def _closed_form(instance: Instance) -> str:
    if instance.closed_form is None:
        return ""
    form = tex.closed_form(instance.closed_form.text, stacked=False)
    if not instance.closed_form.is_proved:
        return f" (guess: {mathematics.formula(form)})"
    size = mathematics.formula(f"n = {len(instance.profile.groups)}")
    return f" (proved at most {mathematics.formula(form)} for {size})"


PLOT = Plot(_draw, _height)

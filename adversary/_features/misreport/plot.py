"""The figure of a lie: the first liar's true cost against their report, above the profile without and with the lie."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from matplotlib.axes import Axes

from adversary._domains.outcome import PublicOutcome
from adversary._domains.profile import Profile
from adversary._features.misreport.dial import dial_of
from adversary._features.misreport.picture import picture_of
from adversary._features.misreport.result import (
    AtEachLocation,
    AtTrueLocation,
    Lie,
    Misreport,
    ReportCost,
    ReportCosts,
    lie_to_show,
)
from adversary._features.misreport.story import false_claims, first_liar, is_random, liars, other_misreporters
from adversary._numbers.rationals import to_float
from adversary._numbers.types import Value
from adversary._render import figure_text, terminal_text
from adversary._render.plots import labels, line, scene, style, ticks
from adversary._render.plots.labels import LegendEntry
from adversary._render.plots.plot import Plot
from adversary._render.plots.style import Look
from adversary._render.scenes.compose import needs_scene
from adversary._render.terminal_text import Notation
from adversary._results import captions
from adversary._results.evidence import float_caption

# The chart's markers are strokes, since every shape with an inside stands for an agent or a facility.
_TRUTH = Look(marker="+", markersize=8, markeredgewidth=1.3, color=style.INK, linestyle="")
_LIE = Look(marker="x", markersize=6, markeredgewidth=1.5, color=style.RED, linestyle="")
_BAR = Look(color=style.FAINT, linewidth=5, solid_capstyle="butt")  # as the legend shows one
_TRUE_LEVEL = Look(color=style.GREY, linewidth=0.8, linestyle=(0, (4, 1.5)))
_ARROW_OUTLINE = [(-15, 0), (5, 0), (5, 4), (15, 0), (5, -4), (5, 0), (-15, 0)]
_ARROW = Look(marker=_ARROW_OUTLINE, markersize=13, markeredgewidth=1.1, color=style.INK, linestyle="")
_SHORTEST_ARROW = 14  # points; a shorter one has no room between two facilities' markers


class _Row(NamedTuple):
    """One of the profiles below the chart."""

    caption: str
    profile: Profile[Fraction]
    outcomes: Sequence[tuple[PublicOutcome, Look]]


def _height(result: Misreport, width: float) -> float:
    return 1.15 + 0.04 * width if result.found else 0.05


def _draw(result: Misreport, ax: Axes) -> None:
    title = captions.title(result.mechanism)
    if not result.found:
        ax.set_axis_off()
        labels.legend(ax, [], f"{title}: no lie found in {terminal_text.count(result.evaluations, 'trial')}")
        return
    lie = lie_to_show(result)
    setting = result.question.setting
    if needs_scene(setting):
        _draw_scene(result, lie, ax)
        return
    reports = (result.drawing or ReportCosts()).reports or ()
    entries: list[LegendEntry] = [(line.key(_TRUTH), "the truth"), (line.key(_LIE), "the lie")]
    if result.question.lies.private == "group":
        reported = "group"
        _draw_bars(ax, lie, reports)
        entries.append((line.key(_BAR), "each report"))
    else:
        reported = "location"
        entries += _draw_curves(ax, lie, reports)
    line.levels(ax, [lie.costs_before[0], lie.costs_after[0]])
    adjective = "expected" if is_random(lie) else "true"
    labels.name_axes(ax, f"{reported} reported by {first_liar(lie)}", f"{adjective} {setting.values}")
    entries += [(line.key(line.FORMER), "facility without the lie"), (line.key(line.CHOSEN), "facility with the lie")]
    moves = _moves(lie, labels.size_of(ax)[0])
    if moves:
        entries.append((line.key(_ARROW), "facility's move"))
    entries.append((line.key(line.RING), "liar"))
    entries += line.group_entries(lie.witness, lie.after)
    labels.legend(ax, entries, f"{title}: {_headline(lie)}")
    _draw_profiles(ax, lie, setting.facilities, moves)


def _draw_scene(result: Misreport, lie: Lie, ax: Axes) -> None:
    setting = result.question.setting
    dial = dial_of(lie, setting)
    curve = (result.drawing or ReportCosts()).along_dial
    truths = dial.true_values()
    was, now = lie.costs_before[0], lie.costs_after[0]
    entries: list[LegendEntry] = [(line.key(_TRUTH), f"the truth{_off_the_chart(was)}")] if truths else []
    entries.append((line.key(_LIE), f"the lie{_off_the_chart(now)}"))
    if curve:
        artist = scene.plot_curve(ax, curve, color=style.GREY, marker="_", markersize=9, markeredgewidth=1.2)
        entries.append((artist, "each report" if truths else "each report, with all else as in the lie"))
    if not truths:
        level = ax.axhline(to_float(was), **_TRUE_LEVEL) if was < math.inf else line.key(_TRUE_LEVEL)
        entries.append((level, f"without the lie{_off_the_chart(was)}"))
    points = [*((x, was, _TRUTH) for x in truths), (dial.false_value, now, _LIE)]
    for x, cost, look in points:
        ax.plot([float(dial.ruler.share(x))], [to_float(cost)], clip_on=False, **look | Look(zorder=5))
    line.levels(ax, [was, now])
    scene.label_ruler(ax, dial.ruler, [x for x, _, _ in points])
    adjective = "expected" if is_random(lie) else "true"
    labels.name_axes(ax, f"{dial.name} reported by {first_liar(lie)}", f"{adjective} {setting.values}")
    labels.legend(ax, entries, f"{captions.title(result.mechanism)}: {_headline(lie)}")
    scene.draw_below(ax, picture_of(result))


def _off_the_chart(cost: Value) -> str:
    return " (∞)" if cost == math.inf else ""


def _headline(lie: Lie) -> str:
    each = "each gain" if lie.gain == math.inf else "each gain at least"
    verb = "gains" if len(lie.agents) == 1 else each
    gain = f"{liars(lie)} {verb} {figure_text.number(lie.gain)}"
    return gain + line.parameters(lie.witness) + float_caption(lie)


def _draw_curves(ax: Axes, lie: Lie, reports: Sequence[ReportCost]) -> list[LegendEntry]:
    """The cost against the reported location, with a curve for each reported group."""
    curves = [(report.group, report.cost.curve) for report in reports if isinstance(report.cost, AtEachLocation)]
    entries: list[LegendEntry] = []
    for k, (group, curve) in enumerate(curves):
        artist = line.plot_curve(ax, curve, color=style.GREY, linestyle=style.series(k)["linestyle"])
        phrases = []
        if len(curves) > 1:
            phrases.append(f"reporting group {group + 1}")
        if len(lie.agents) > 1:
            phrases.append("while the partners lie")
        entries.append((artist, " ".join(phrases) or "each report"))
    truthful = lie.before.locations[lie.agents[0]]
    false = lie.after.locations[lie.agents[0]]
    _mark_costs(ax, lie, to_float(truthful), to_float(false))
    ax.set_xlim(line.LIMITS)
    ticks.label(ax.xaxis, ticks.exact([truthful, false, Fraction(0), Fraction(1), Fraction(1, 2)]))
    return entries


def _draw_bars(ax: Axes, lie: Lie, reports: Sequence[ReportCost]) -> None:
    """The cost against the reported group."""
    truthful = lie.before.groups[lie.agents[0]]
    false = lie.after.groups[lie.agents[0]]
    costs = {false: to_float(lie.costs_after[0]), truthful: to_float(lie.costs_before[0])}
    for report in reports:
        if isinstance(report.cost, AtTrueLocation) and report.cost.value is not None:
            costs[report.group] = report.cost.value
    groups = sorted(costs)
    heights = [costs[j] if costs[j] < math.inf else math.nan for j in groups]  # An infinite cost gets no bar.
    ax.bar(range(len(groups)), heights, 0.4, color=style.FAINT)
    _mark_costs(ax, lie, groups.index(truthful), groups.index(false))
    ax.set_xlim(-0.7, len(groups) - 0.3)
    ticks.label(ax.xaxis, [(groups.index(j), str(j + 1)) for j in [truthful, false, *groups]])


def _mark_costs(ax: Axes, lie: Lie, truth_at: float, lie_at: float) -> None:
    for x, cost, look in ((truth_at, lie.costs_before[0], _TRUTH), (lie_at, lie.costs_after[0], _LIE)):
        ax.plot([x], [to_float(cost)], clip_on=False, **look | Look(zorder=5))


def _rows(lie: Lie, facilities: int) -> list[_Row]:
    noun = "facility" if facilities == 1 else "facilities"
    was = f"{noun} {figure_text.outcome(lie.outcome_before, figure_text.number)}"
    now = f"{noun} {figure_text.outcome(lie.outcome_after, figure_text.number)}"
    before = [(lie.outcome_before, line.FORMER)]
    after = [(lie.outcome_before, line.FORMER), (lie.outcome_after, line.CHOSEN)]
    action = (
        f"reports {false_claims(lie, lie.agents[0], Notation(figure_text.number))}" if len(lie.agents) == 1 else "lie"
    )
    with_lie = _Row(f"{liars(lie).capitalize()} {action}: {now}", lie.after, after)
    if not other_misreporters(lie):
        return [_Row(f"True profile: {was}", lie.witness, before), with_lie]
    without_lie = _Row(f"With others misreporting: {was}", lie.before, before)
    return [_Row("True profile", lie.witness, []), without_lie, with_lie]


def _draw_profiles(ax: Axes, lie: Lie, facilities: int, moves: Sequence[tuple[float, float]]) -> None:
    depth = 35.0
    for row in _rows(lie, facilities):
        caption = labels.wrapped(row.caption, labels.size_of(ax)[0] - 2)
        labels.beside(ax, caption, (0, 0), (0, -depth), xycoords="axes fraction", va="top")
        caption_height = style.LEADING * style.FONT_SIZE * (caption.count("\n") + 1)
        axis, depth = line.draw_below(ax, depth + 1 + caption_height, row.profile, row.outcomes, lie.agents)
        depth += line.TICKS + 5
    for start, end in moves:
        arrow = {"arrowstyle": "-|>", "color": style.INK, "linewidth": 1.3, "shrinkA": 4, "shrinkB": 4}
        axis.annotate("", (end, 0), (start, 0), arrowprops=arrow, annotation_clip=False)


def _moves(lie: Lie, width: float) -> list[tuple[float, float]]:
    """From where to where the lie moves each facility, if that is far enough for an arrow."""
    if is_random(lie):
        return []
    starts = sorted(to_float(y) for _, y in figure_text.sites(lie.outcome_before))
    ends = sorted(to_float(y) for _, y in figure_text.sites(lie.outcome_after))
    return [(start, end) for start, end in zip(starts, ends) if abs(end - start) * width > _SHORTEST_ARROW]


PLOT = Plot(_draw, _height)

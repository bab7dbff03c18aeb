"""The unit interval with agents and facilities on it, drawn below an Axes. Lengths are in points."""

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from typing import Unpack

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from adversary._domains.outcome import PublicOutcome
from adversary._domains.profile import Profile
from adversary._numbers.infinity import is_infinite
from adversary._numbers.rationals import to_float
from adversary._numbers.types import Value
from adversary._render import figure_text, stacking
from adversary._render.curves import Curve
from adversary._render.plots import labels, style, ticks
from adversary._render.plots.labels import LegendEntry
from adversary._render.plots.style import Look
from adversary._render.scenes.scene import MOST_NAMED_GROUPS, scale_for

LIMITS = (-0.04, 1.04)
TICKS = 16  # the depth of the labels under a line

CHOSEN = Look(marker="*", markersize=10, color=style.INK, markeredgewidth=0, linestyle="")  # the mechanism's outcome
BEST = Look(marker="h", markersize=10, color=style.INK, markerfacecolor="w", linestyle="")  # the optimum
FORMER = CHOSEN | Look(color=style.GREY, markerfacecolor="w", markeredgewidth=0.6)  # the outcome without the lie
RING = Look(marker="o", markersize=9.5, color=style.INK, fillstyle="none", linestyle="")  # around a liar

_FIRST_LEVEL = 10
_MOST_NAMED_SITES = 4
_USUAL_SHARE = 0.8  # A curve's usual height is what it stays below for this share of its way.
_POLE = 20  # times that height


def key(look: Look) -> Line2D:
    """An artist for a legend."""
    return Line2D([], [], **look)


def group_look(group: int, **changes: Unpack[Look]) -> Look:
    """The marker of an agent in this group."""
    return style.series(group, linestyle="", markersize=5, markeredgecolor=style.INK, markeredgewidth=0.4) | changes


def group_entries(*profiles: Profile[Fraction], curves: bool = False) -> list[LegendEntry]:
    """The legend for the groups that have members. If their agents have `curves`, it shows the dashes too."""
    alphas = profiles[0].alphas
    groups = sorted({group for profile in profiles for group in profile.groups})
    with_alphas = any(alphas[j] for j in groups)
    entries: list[LegendEntry] = []
    for j in groups[:MOST_NAMED_GROUPS]:
        text = f"group {j + 1}" if len(groups) > 1 or with_alphas else "agents"
        if with_alphas:
            text += f", α {figure_text.equals(alphas[j])}"
        dashes = style.series(j)["linestyle"] if curves else ""
        entries.append((key(group_look(j, linestyle=dashes, linewidth=0.9)), text))
    if len(groups) > len(entries):
        entries.append((key(Look(linestyle="")), f"and {len(groups) - len(entries)} more"))
    return entries


def parameters(profile: Profile[Fraction]) -> str:
    """The model's parameters, for the end of a title."""
    return "".join(f", {name} {figure_text.equals(x)}" for name, x in profile.parameters.items())


def draw_below(
    ax: Axes,
    depth: float,
    profile: Profile[Fraction],
    outcomes: Sequence[tuple[PublicOutcome, Look]],
    liars: Collection[int] = (),
) -> tuple[Axes, float]:
    """Draws a profile and some outcomes from this depth below `ax`. Returns the line's Axes and its own depth."""
    marks = stacking.stack(profile, labels.size_of(ax)[0] / (LIMITS[1] - LIMITS[0]), liars)
    pitch = 9.5 if any(mark.label or mark.lying for mark in marks) else stacking.MARKER + 0.5
    depth += _FIRST_LEVEL + pitch * (max(mark.level for mark in marks) + 0.6)
    line = _empty_line(ax, depth)
    _draw_agents(line, marks, pitch)
    named = [profile.locations[agent] for agent in list(liars)[:_MOST_NAMED_SITES]]
    for outcome, look in outcomes:
        chances = _chances(outcome)
        for y, chance in chances.items():
            size = look["markersize"] * scale_for(chance)
            _put(line, [y], 0, look | Look(markersize=size))
        if len(chances) <= _MOST_NAMED_SITES:
            named = [y for _, y in figure_text.sites(outcome)] + named
    ticks.label(line.xaxis, ticks.exact(stacking.worth_naming(profile, named)))
    return line, depth


def _empty_line(ax: Axes, depth: float) -> Axes:
    line = ax.inset_axes((0, 0, 1, 1e-6), transform=labels.shifted(ax, ax.transAxes, -depth), xlim=LIMITS)
    line.yaxis.set_visible(False)
    line.spines["left"].set_visible(False)
    line.spines["bottom"].set_bounds(0, 1)
    line.tick_params(pad=4)
    line.patch.set_visible(False)
    return line


def _put(line: Axes, xs: list[float], height: float, look: Look) -> None:
    where = labels.shifted(line, line.get_xaxis_transform(), height)
    line.plot(xs, [0] * len(xs), transform=where, clip_on=False, scalex=False, scaley=False, **look | Look(zorder=4))


def _draw_agents(line: Axes, marks: list[stacking.Mark], pitch: float) -> None:
    def row(mark: stacking.Mark) -> tuple[int, int]:
        return mark.level, mark.group

    for (level, group), alike in groupby(sorted(marks, key=row), key=row):
        _put(line, [mark.x for mark in alike], _FIRST_LEVEL + pitch * level, group_look(group))
    for mark in marks:
        height = _FIRST_LEVEL + pitch * mark.level
        if mark.lying:
            _put(line, [mark.x], height, RING)
        if mark.label:
            count_label(line, mark, (mark.x, 0), height)


def count_label(ax: Axes, mark: stacking.Mark, at: tuple[float, float], height: float = 0) -> None:
    """Writes how many agents a mark stands for, beside it."""
    gap = 6 if mark.lying else 4
    offset = (-gap if mark.leftwards else gap, height - 0.7)
    labels.beside(ax, mark.label, at, offset, ha="right" if mark.leftwards else "left", va="center", fontsize=8)


def _chances(outcome: PublicOutcome) -> dict[float, float]:
    """How likely a facility is at each location that the eye can tell from its neighbours."""
    chances: dict[float, float] = {}
    for probability, y in figure_text.sites(outcome):
        at = round(float(y), 3)
        chances[at] = chances.get(at, 0) + float(probability)
    return chances


def plot_curve(ax: Axes, curve: Curve, **look: Unpack[Look]) -> Line2D:
    xs = [x for x, _ in curve]
    ys = [math.nan if y is None else y for _, y in curve]
    return ax.plot(xs, ys, **look)[0]


def cut_off_poles(ax: Axes, curves: Sequence[Curve], kept: Sequence[Value]) -> None:
    """Near a pole a curve grows so large that the rest would look flat. The axis then ends above these values."""
    # The height and the length of each piece, the lowest first.
    pieces = [(max(y, after), end - x) for curve in curves for (x, y), (end, after) in pairwise(curve) if y and after]
    pieces.sort()
    lengths = list(accumulate(length for _, length in pieces))
    usual = [height for (height, _), length in zip(pieces, lengths) if length >= _USUAL_SHARE * lengths[-1]][:1]
    top = max([*usual, *(to_float(x) for x in kept if not is_infinite(x))], default=0)
    if usual and 0 < _POLE * top < ax.dataLim.ymax:
        ax.set_ylim(min(ax.dataLim.ymin, 0), 1.2 * top)


def levels(ax: Axes, numbers: Sequence[Value]) -> None:
    """Draws guide lines at these values, which the vertical axis names first."""
    numbers = [x for x in numbers if not is_infinite(x)]
    for x in numbers:
        ax.axhline(to_float(x), **style.GUIDE | Look(zorder=1))
    low, high = ax.get_ylim()
    if 0 <= ax.dataLim.ymin < 0.6 * high:  # From 0, unless that would flatten the curves.
        low = -0.04 * high
    ax.set_ylim(low, high)
    ticks.label(ax.yaxis, ticks.exact(numbers) + ticks.round_numbers(low, high, 3, as_fractions=True))

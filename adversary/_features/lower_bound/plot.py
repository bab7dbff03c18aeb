"""The figure of a lower bound: a line for each profile, with the places that it allows and the lies between them."""

from itertools import accumulate

from matplotlib.axes import Axes

from adversary._features.lower_bound import sentences
from adversary._features.lower_bound.result import Intervals, LowerBound
from adversary._render import stacking
from adversary._render.plots import labels, line, style, ticks
from adversary._render.plots.lies import ARROW, draw_lies
from adversary._render.plots.plot import Plot
from adversary._render.plots.style import Look

_LIMITS = (-0.04, 1.2)  # The arrows go to the right of the lines.
_POINTS_AN_INCH = 52  # the length of a line, for each inch of the figure's width
_PITCH = 6.5  # points between stacked agents
_GAP = 11  # points between profiles
_ALLOWED = Look(color=style.GREY, alpha=0.4, linewidth=5, solid_capstyle="butt")
_LEFT = Look(color=style.INK, linewidth=2, solid_capstyle="butt")


def _rows(result: LowerBound, width: float) -> tuple[list[list[stacking.Mark]], list[float]]:
    """Each profile's agents, and the depth of its line."""
    stacks = [stacking.stack(profile, width * _POINTS_AN_INCH) for profile in result.profiles]
    heights = [_GAP + _PITCH * (max(mark.level for mark in marks) + 1) for marks in stacks]
    return stacks, list(accumulate(heights))


def _height(result: LowerBound, width: float) -> float:
    _, depths = _rows(result, width)
    return (depths[-1] + _GAP) / 72


def _draw(result: LowerBound, ax: Axes) -> None:
    stacks, depths = _rows(result, labels.page_of(ax).get_figwidth())
    steps = result.steps or ()
    allowed = result.allowed or [()] * len(depths)
    left = list(allowed)
    for step in steps:
        left[step.narrows] = step.left
    for number, depth in enumerate(depths):
        ax.plot([0, 1], [depth, depth], color=style.GREY, linewidth=0.5)
        _draw_region(ax, allowed[number], depth, _ALLOWED)
        _draw_region(ax, left[number], depth, _LEFT)
        _draw_agents(ax, stacks[number], depth)
    draw_lies(ax, {(step.truth, step.lie) for step in steps}, depths)
    _draw_axes(ax, result, depths, left)
    _draw_legend(ax, result)


def _draw_region(ax: Axes, region: Intervals, depth: float, look: Look) -> None:
    for part in region:
        low = float(part.low)
        high = float(part.high)
        pad = max(0.0, 0.012 - (high - low)) / 2  # so that a point can be seen
        ax.plot([low - pad, high + pad], [depth, depth], **look)


def _draw_agents(ax: Axes, marks: list[stacking.Mark], depth: float) -> None:
    for mark in marks:
        at = (mark.x, depth - _PITCH * (mark.level + 1))
        ax.plot(*at, clip_on=False, **line.group_look(mark.group))
        if mark.label:
            line.count_label(ax, mark, at)


def _draw_axes(ax: Axes, result: LowerBound, depths: list[float], left: list[Intervals]) -> None:
    names = []
    for number, region in enumerate(left, 1):
        is_contradiction = not region and result.steps is not None
        names.append(f"P{number} ✗" if is_contradiction else f"P{number}")
    ax.set(xlim=_LIMITS, ylim=(depths[-1] + _GAP, 0))
    ax.set_yticks(depths, names)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.spines["bottom"].set_bounds(0, 1)
    ax.set_xlabel("location")
    ticks.label(ax.xaxis, ticks.exact([0, 1, *(x for profile in result.profiles for x in profile.locations)]))


def _draw_legend(ax: Axes, result: LowerBound) -> None:
    entries = line.group_entries(*result.profiles)
    if result.steps:
        entries += [
            (line.key(_ALLOWED), "ratio below the bound"),
            (line.key(_LEFT), "left after the lies"),
            (line.key(ARROW), "a lie"),
            (line.key(Look(linestyle="")), "✗ no place is left"),
        ]
    title = f"Lower bound {labels.number(result.bound)}, {sentences.what_is_private(result.question)} private"
    labels.legend(ax, entries, title + line.parameters(result.profiles[0]))


PLOT = Plot(_draw, _height)

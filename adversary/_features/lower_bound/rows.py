"""Profiles on lines, one below another, each with the places where the facility may go."""

import dataclasses
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from matplotlib.axes import Axes

from adversary._domains.profile import Profile
from adversary._domains.spaces.element import element_text
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._features.lower_bound.intervals import Intervals
from adversary._lower.places import region_of
from adversary._numbers.rationals import to_fraction
from adversary._questions.records import ModelRecord
from adversary._render import figure_text, stacking
from adversary._render.plots import labels, line, style, ticks
from adversary._render.plots.style import Look

ALLOWED = Look(color=style.GREY, alpha=0.4, linewidth=5, solid_capstyle="butt")
LEFT = Look(color=style.INK, linewidth=2, solid_capstyle="butt")
FACILITY = LEFT | Look(linewidth=6)  # for places that are mostly single points

_LIMITS = (-0.04, 1.2)  # The arrows go to the right of the lines.
_POINTS_AN_INCH = 52  # the length of a line, for each inch of the figure's width
_PITCH = 6.5  # points between stacked agents
_GAP = 11  # points between profiles
_TEXT = 11  # points for a line of text


class Row(NamedTuple):
    name: str
    profile: Profile[Fraction]
    allowed: Intervals
    left: Intervals
    note: str = ""  # goes above the agents
    heading: str = ""  # goes above that


def attributes_text(profile: Profile[Fraction]) -> str:
    """The attributes, which no marker shows, from the leftmost agent to the rightmost."""
    agents = sorted(range(len(profile.groups)), key=profile.locations.__getitem__)
    columns = {name: [element_text(values[agent]) for agent in agents] for name, values in profile.attributes.items()}
    return "; ".join(f"{name} = {', '.join(texts)}" for name, texts in columns.items())


class Sheet:
    """Depths are in points from the top. Across, the space and the outcomes together take up [0, 1]."""

    def __init__(self, setting: ModelRecord, rows: Sequence[Row], width: float) -> None:
        self.rows = rows
        space = setting.space or UNIT_INTERVAL
        regions = [region_of(domain) or [] for domain in (space, setting.outcome or space)]
        ends = [to_fraction(x) for region in regions for segment in region for x, _ in segment]
        self._low = min(ends, default=Fraction(0))
        self._high = max(ends, default=Fraction(1))
        self._stacks = [stacking.stack(self._scaled(row.profile), width * _POINTS_AN_INCH) for row in rows]
        self._tops = [_PITCH * (max(mark.level for mark in marks) + 1) for marks in self._stacks]
        texts = [_TEXT * bool(row.note) + 1.4 * _TEXT * bool(row.heading) for row in rows]
        self.depths = list(accumulate(_GAP + top + text for top, text in zip(self._tops, texts)))
        self.height = self.depths[-1] + _GAP

    def draw(self, ax: Axes, left: Look) -> None:
        for row, marks, top, depth in zip(self.rows, self._stacks, self._tops, self.depths):
            ax.plot([0, 1], [depth, depth], color=style.GREY, linewidth=0.5)
            self._draw_region(ax, row.allowed, depth, ALLOWED)
            self._draw_region(ax, row.left, depth, left)
            _draw_agents(ax, marks, depth)
            above = depth - top - _PITCH
            if row.note:
                ax.text(0, above, labels.printable(row.note), fontsize=8, va="baseline")
            if row.heading:
                ax.text(0, above - _TEXT * bool(row.note), row.heading, fontsize=8, weight="bold", va="baseline")
        self._draw_axes(ax)

    def _across(self, x: Fraction) -> Fraction:
        return (x - self._low) / (self._high - self._low)

    def _scaled(self, profile: Profile[Fraction]) -> Profile[Fraction]:
        locations = tuple(map(self._across, profile.locations))
        return dataclasses.replace(profile, locations=locations, space=UNIT_INTERVAL)

    def _draw_region(self, ax: Axes, region: Intervals, depth: float, look: Look) -> None:
        for part in region:
            low = float(self._across(part.low))
            high = float(self._across(part.high))
            pad = max(0.0, 0.012 - (high - low)) / 2  # so that a point can be seen
            ax.plot([low - pad, high + pad], [depth, depth], **look)

    def _draw_axes(self, ax: Axes) -> None:
        ax.set(xlim=_LIMITS, ylim=(self.height, 0))
        ax.set_yticks(self.depths, [row.name for row in self.rows])
        ax.tick_params(axis="y", length=0)
        ax.spines["left"].set_visible(False)
        ax.spines["bottom"].set_bounds(0, 1)
        ax.set_xlabel("location")
        named = dict.fromkeys([self._low, self._high, *(x for row in self.rows for x in row.profile.locations)])
        ticks.label(ax.xaxis, [(float(self._across(x)), figure_text.number(x)) for x in named])


def _draw_agents(ax: Axes, marks: list[stacking.Mark], depth: float) -> None:
    for mark in marks:
        at = (mark.x, depth - _PITCH * (mark.level + 1))
        ax.plot(*at, clip_on=False, **line.group_look(mark.group))
        if mark.label:
            line.count_label(ax, mark, at)

"""The figure of a bound for lotteries: a line for each profile, with its best lottery and the lies between them."""

from collections import Counter
from fractions import Fraction
from itertools import accumulate

from matplotlib.axes import Axes

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._domains.spaces.element import element_text, map_numbers, numbers_of
from adversary._features.lower_bound.lotteries.sentences import certificate_in
from adversary._features.lower_bound.result import LowerBound
from adversary._features.lower_bound.sentences import what_is_private
from adversary._render import figure_text, stacking
from adversary._render.plots import labels, line, style, ticks
from adversary._render.plots.lies import ARROW, draw_lies
from adversary._render.plots.plot import Plot
from adversary._render.plots.style import Look

_LIMITS = (-0.04, 1.2)  # The arrows go to the right of the lines.
_POINTS_AN_INCH = 52  # the length of a line, for each inch of the figure's width
_PITCH = 7.5  # points between stacked agents
_GAP = 19  # points between profiles, where the chances are written
_CHANCE_WIDTH = 11  # points


class _Axis:
    """Where locations and outcomes go from 0 to 1: numbers by their size, and anything else side by side."""

    def __init__(self, result: LowerBound) -> None:
        locations = [x for profile in result.profiles for x in profile.locations]
        drawn = [draw.place for draws in result.lotteries or () for draw in draws]
        elements: list[Place[Fraction]] = list(dict.fromkeys([*locations, *drawn]))
        numbers = [Fraction(x) for x in elements if type(x) in (Fraction, int)]  # type: ignore[arg-type]
        self.at: dict[Place[Fraction], Fraction]
        self.is_to_scale = len(numbers) == len(elements)
        self.named = sorted(elements, key=lambda element: len(element_text(element)))  # The first find room first.
        if self.is_to_scale:
            low, high = min([Fraction(0), *numbers]), max([Fraction(1), *numbers])
            self.at = {x: (x - low) / (high - low) for x in (low, high, *numbers)}
            self.named = [low, high, *self.named]
        else:
            others = sorted((x for x in elements if type(x) not in (Fraction, int)), key=_in_order)
            in_order = [*sorted(numbers), *others]
            self.at = {x: Fraction(k, max(len(in_order) - 1, 1)) for k, x in enumerate(in_order)}


def _in_order(element: Place[Fraction]) -> tuple[str, list[Fraction]]:
    """A key that sorts elements by their labels, and then by their numbers."""
    return element_text(map_numbers(element, lambda _: Fraction())), list(numbers_of(element))


def _marks(profile: Profile[Fraction], axis: _Axis, length: float) -> list[stacking.Mark]:
    """The agents on their levels. Attributes are written beside them."""
    if not profile.attributes:
        return stacking.stack(Profile([axis.at[x] for x in profile.locations], profile.groups, profile.alphas), length)
    agents = Counter(zip(profile.locations, profile.groups, zip(*profile.attributes.values())))
    marks: list[stacking.Mark] = []
    for (x, group, values), count in agents.items():
        label = ", ".join(map(element_text, values)) + (f" ×{count}" if count > 1 else "")
        mark = stacking.Mark(axis.at[x], group, False, label)
        low, high = mark.span(length)
        taken = {other.level for other in marks if other.span(length)[0] < high and low < other.span(length)[1]}
        marks.append(mark._replace(level=min(set(range(len(taken) + 1)) - taken)))
    return marks


def _rows(result: LowerBound, width: float) -> tuple[list[list[stacking.Mark]], list[float]]:
    """Each profile's agents, and the depth of its line."""
    axis = _Axis(result)
    stacks = [_marks(profile, axis, width * _POINTS_AN_INCH) for profile in result.profiles]
    heights = [_GAP + _PITCH * (max(mark.level for mark in marks) + 1) for marks in stacks]
    return stacks, [depth - _GAP / 2 for depth in accumulate(heights)]


def _height(result: LowerBound, width: float) -> float:
    _, depths = _rows(result, width)
    return (depths[-1] + _GAP) / 72


def _draw(result: LowerBound, ax: Axes) -> None:
    width = labels.page_of(ax).get_figwidth()
    axis = _Axis(result)
    stacks, depths = _rows(result, width)
    for number, depth in enumerate(depths):
        ax.plot([0, 1], [depth, depth], color=style.GREY, linewidth=0.5)
        for mark in stacks[number]:
            at = (mark.x, depth - _PITCH * (mark.level + 1))
            ax.plot(*at, clip_on=False, **line.group_look(mark.group))
            if mark.label:
                line.count_label(ax, mark, at)
        chances: Counter[Fraction] = Counter()
        for draw in result.lotteries[number] if result.lotteries else ():
            chances[axis.at[draw.place]] += draw.chance  # type: ignore[assignment]
        _draw_lottery(ax, dict(chances), depth, _CHANCE_WIDTH / (width * _POINTS_AN_INCH))
    draw_lies(ax, {(lie.truth, lie.lie) for lie in certificate_in(result).lies}, depths)
    _draw_axes(ax, axis, depths)
    entries = line.group_entries(*result.profiles)
    if result.lotteries:
        entries.append((line.key(line.CHOSEN | Look(markersize=8)), "the best lottery, in %"))
    if certificate_in(result).lies:
        entries.append((line.key(ARROW), "a lie"))
    title = f"Lower bound {figure_text.number(result.bound)} for lotteries, {what_is_private(result.question)} private"
    if names := ", ".join(result.profiles[0].attributes):
        title += f"; agents show their {names}"
    labels.legend(ax, entries, title + line.parameters(result.profiles[0]))


def _draw_lottery(ax: Axes, chances: dict[Fraction, float], depth: float, room: float) -> None:
    """A star for each outcome, with its chance below it unless a likelier one is written there."""
    written: list[Fraction] = []
    for x in sorted(chances, key=lambda x: -chances[x]):
        size = 4 + 5 * float(chances[x]) ** 0.5
        ax.plot(float(x), depth, clip_on=False, **line.CHOSEN | Look(markersize=size))
        if all(abs(x - other) > room for other in written):
            written.append(x)
            percent = f"{100 * float(chances[x]):.0f}"
            labels.beside(ax, percent, (float(x), depth), (0, -4), ha="center", va="top", fontsize=8)


def _draw_axes(ax: Axes, axis: _Axis, depths: list[float]) -> None:
    ax.set(xlim=_LIMITS, ylim=(depths[-1] + _GAP, 0))
    ax.set_yticks(depths, [f"P{number}" for number in range(1, len(depths) + 1)])
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.spines["bottom"].set_bounds(0, 1)
    ax.set_xlabel("location" if axis.is_to_scale else "locations and outcomes, not to scale")
    ticks.label(ax.xaxis, [(float(axis.at[x]), element_text(x).replace("-", "−")) for x in axis.named])


PLOT = Plot(_draw, _height)

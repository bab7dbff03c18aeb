"""The figure of a lower bound: a line for each profile, with the places that it allows and the lies between them."""

from matplotlib.axes import Axes

from adversary._features.lower_bound import rows, sentences
from adversary._features.lower_bound.adaptive import plot as adaptive_plot
from adversary._features.lower_bound.result import LowerBound, shown_argument
from adversary._render import figure_text
from adversary._render.plots import labels, line
from adversary._render.plots.lies import ARROW, draw_lies
from adversary._render.plots.plot import Plot
from adversary._render.plots.style import Look


def _sheet(result: LowerBound, width: float) -> rows.Sheet:
    if adaptive := shown_argument(result):
        return rows.Sheet(result.question.setting, adaptive_plot.rows_of(adaptive), width)
    allowed = result.allowed or [()] * len(result.profiles)
    left = list(allowed)
    for step in result.steps or ():
        left[step.narrows] = step.left
    own = []
    for number, profile in enumerate(result.profiles):
        is_contradiction = not left[number] and result.steps is not None
        name = f"P{number + 1} ✗" if is_contradiction else f"P{number + 1}"
        own.append(rows.Row(name, profile, allowed[number], left[number], note=rows.attributes_text(profile)))
    return rows.Sheet(result.question.setting, own, width)


def _height(result: LowerBound, width: float) -> float:
    return _sheet(result, width).height / 72


def _draw(result: LowerBound, ax: Axes) -> None:
    sheet = _sheet(result, labels.page_of(ax).get_figwidth())
    adaptive = shown_argument(result)
    sheet.draw(ax, rows.LEFT if adaptive is None else rows.FACILITY)
    profiles = [row.profile for row in sheet.rows]
    entries = line.group_entries(*profiles)
    if adaptive is not None:
        entries += [
            (line.key(rows.ALLOWED), "ratio below the bound"),
            (line.key(rows.FACILITY), "the facility"),
            (line.key(Look(linestyle="")), "✗ the ratio reaches the bound"),
        ]
    elif result.steps:
        draw_lies(ax, {(step.truth, step.lie) for step in result.steps}, sheet.depths)
        entries += [
            (line.key(rows.ALLOWED), "ratio below the bound"),
            (line.key(rows.LEFT), "left after the lies"),
            (line.key(ARROW), "a lie"),
            (line.key(Look(linestyle="")), "✗ no place is left"),
        ]
    bound = figure_text.number((adaptive or result).bound)
    title = f"Lower bound {bound}, {sentences.what_is_private(result.question)} private"
    labels.legend(ax, entries, title + line.parameters(profiles[0]))


PLOT = Plot(_draw, _height)

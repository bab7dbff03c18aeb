"""Figure 1: one agent's cost as the facility moves, with α under and over its cap."""

from matplotlib.axes import Axes

from adversary._paper.aversion.result import Aversion
from adversary._render import terminal_text
from adversary._render.plots import labels, line, style, ticks
from adversary._render.plots.labels import LegendEntry
from adversary._render.plots.plot import Plot, chart_height
from adversary._render.plots.style import Look

_AGENT = line.group_look(0, markerfacecolor="w", markeredgewidth=0.8)
_RIVAL = line.group_look(0, markerfacecolor=style.INK, markeredgewidth=0.8)


def _draw(result: Aversion, ax: Axes) -> None:
    entries: list[LegendEntry] = []
    for k, curve in enumerate(result.curves):
        points = tuple((float(y), float(cost)) for y, cost in curve.points)
        colour = style.BLUE if curve.valid else style.RED
        artist = line.plot_curve(ax, points, color=colour, linestyle=style.series(k)["linestyle"])
        verdict = "consistent" if curve.valid else "over the cap"
        entries.append((artist, f"α = {terminal_text.decimal(curve.alpha)}, {verdict}"))
    farthest = float(result.curves[0].points[-1][0])
    ax.axvspan(1, farthest, color=style.FAINT, alpha=0.4, linewidth=0, zorder=0)
    ax.set(xlim=(0, farthest), ylim=(0, None), xlabel="facility location y", ylabel="cost of agent 1")
    ax.grid()

    agent, *rivals = map(float, result.locations)
    ax.plot([agent], [0], clip_on=False, **_AGENT | Look(zorder=5))
    for level, x in enumerate(rivals):
        raised = labels.shifted(ax, ax.transData, 6 * level)
        ax.plot([x], [0], transform=raised, clip_on=False, **_RIVAL | Look(zorder=5))
    entries += [(line.key(_AGENT), "agent 1"), (line.key(_RIVAL), "competitors")]
    ticks.label(ax.xaxis, [(agent, f"{agent:g}"), *ticks.round_numbers(0, farthest, 3)])
    labels.legend(ax, entries)


PLOT = Plot(_draw, chart_height)

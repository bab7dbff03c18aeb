"""Consistency of Aversion: one agent's cost as the facility moves, with α under and over its cap."""

from matplotlib.axes import Axes

from adversary._features.sweep.plot import height
from adversary._render import terminal_text
from adversary._render.plots import labels, line, style
from adversary._render.terminal_text import Data

__all__ = ["draw", "height"]


def draw(result: Data, ax: Axes) -> None:
    entries = []
    for k, curve in enumerate(result["curves"]):
        points = [[labels.value(y), labels.value(cost)] for y, cost in curve["points"]]
        look = {"color": style.BLUE if curve["valid"] else style.RED, "linestyle": style.series(k)["linestyle"]}
        verdict = "consistent" if curve["valid"] else "over the cap"
        entries.append((line.plot_curve(ax, points, **look), f"α = {terminal_text.decimal(curve['alpha'])}, {verdict}"))
    end = labels.value(result["curves"][0]["points"][-1][0])
    ax.axvspan(1, end, color=style.FAINT, alpha=0.4, linewidth=0, zorder=0)
    ax.set(xlim=(0, end), ylim=(0, None), xlabel="facility location y", ylabel="cost of agent 1")
    ax.grid()
    agent, *rivals = map(labels.value, result["locations"])
    own, other = (line.group_look(0, markerfacecolor=fill, markeredgewidth=0.8) for fill in ("w", style.INK))
    ax.plot([agent], [0], clip_on=False, zorder=5, **own)
    for level, x in enumerate(rivals):
        ax.plot([x], [0], transform=labels.shifted(ax, ax.transData, 6 * level), clip_on=False, zorder=5, **other)
    entries += [(line.key(own), "agent 1"), (line.key(other), "competitors")]
    labels.ticks(ax.xaxis, [(agent, f"{agent:g}"), *labels.round_numbers(0, end, 3)])
    labels.legend(ax, entries)

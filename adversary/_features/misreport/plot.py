"""The lie: the liar's cost against their report, above the profile without and with it."""

from typing import Any

from matplotlib.axes import Axes

from adversary._render import figure_text, terminal_text
from adversary._render.plots import labels, line, style
from adversary._render.terminal_text import Data

_TRUTH: dict[str, Any] = {"marker": "o", "markersize": 5.5, "color": style.INK, "markerfacecolor": "w", "linestyle": ""}
_LIE = _TRUTH | {"markerfacecolor": style.INK}


def height(result: Data, width: float) -> float:
    return 1.15 + 0.04 * width if result["found"] else 0.05


def draw(result: Data, ax: Axes) -> None:
    title = figure_text.title(result)
    if not result["found"]:
        ax.set_axis_off()
        labels.legend(ax, [], f"{title}: no lie found in {terminal_text.count(result['evaluations'], 'trial')}")
        return
    truth, liars, values = result["witness"], result["agents"], result["question"]["values"]
    costs = [result["costs_before"][0], result["costs_after"][0]]
    by_group = result["question"]["private"] == "group"
    entries = (_against_group if by_group else _against_location)(result, ax)
    line.levels(ax, costs)
    random = dict in (type(result["outcome_before"]), type(result["outcome_after"]))
    across = f"{'group' if by_group else 'location'} reported by agent {liars[0] + 1}"
    labels.name_axes(ax, across, f"{'expected' if random else 'true'} {values}")
    entries = [(line.key(_TRUTH), "the truth"), (line.key(_LIE), "the lie"), *entries]
    entries += [(line.key(line.CHOSEN), "facility"), (line.key(line.RING), "liar")]
    gain = (
        f"gains {labels.number(result['gain'])}"
        if len(liars) == 1
        else f"each gain at least {labels.number(result['gain'])}"
    )
    inexact = ", in floating point" * (result["evidence"] == "float")
    headline = f"{title}: {figure_text.agents(liars)} {gain}{line.parameters(truth)}{inexact}"
    labels.legend(ax, entries + line.group_entries(truth, result["after"]), headline)
    _profiles(result, ax)


def _against_location(result: Data, ax: Axes) -> list[tuple[Any, str]]:
    liar, entries = result["agents"][0], []
    curves = result.get("drawing", {}).get("reports", [])
    for k, report in enumerate(curves):
        look = {"color": style.series(report["group"])["color"], "linestyle": style.series(k)["linestyle"]}
        curve = line.plot_curve(ax, report["curve"], **look)
        notes = [f"reporting group {report['group'] + 1}"] * (len(curves) > 1)
        notes += ["while the partners lie"] * (len(result["agents"]) > 1)
        entries += [(curve, " ".join(notes))] * bool(notes)
    places = [result[side]["locations"][liar] for side in ("before", "after")]
    _mark(result, ax, list(map(labels.value, places)))
    ax.set_xlim(line.LIMITS)
    labels.exact_ticks(ax.xaxis, [*places, "0", "1", "1/2"])
    return entries


def _against_group(result: Data, ax: Axes) -> list[tuple[Any, str]]:
    told = [result[side]["groups"][result["agents"][0]] for side in ("before", "after")]
    costs = {told[1]: labels.value(result["costs_after"][0]), told[0]: labels.value(result["costs_before"][0])}
    costs |= {report["group"]: report["value"] for report in result.get("drawing", {}).get("reports", [])}
    groups = sorted(j for j, cost in costs.items() if cost is not None)
    colours = [style.series(j)["color"] for j in groups]
    ax.bar(range(len(groups)), [costs[j] for j in groups], 0.4, color=colours, edgecolor=style.INK, linewidth=0.4)
    _mark(result, ax, [groups.index(j) for j in told])
    ax.set_xlim(-0.7, len(groups) - 0.3)
    labels.ticks(ax.xaxis, [(groups.index(j), str(j + 1)) for j in [*told, *groups]])
    return []


def _mark(result: Data, ax: Axes, places: list[float]) -> None:
    for x, side, look in zip(places, ("costs_before", "costs_after"), (_TRUTH, _LIE)):
        ax.plot([x], [labels.value(result[side][0])], clip_on=False, zorder=5, **look)


def _profiles(result: Data, ax: Axes) -> None:
    liars, before, after = result["agents"], result["outcome_before"], result["outcome_after"]
    facility = "facility" if result["question"]["facilities"] == 1 else "facilities"
    was, now = (f"{facility} {figure_text.outcome(outcome, labels.number)}" for outcome in (before, after))
    rows = [(f"True profile: {was}", result["witness"], [(before, line.CHOSEN)])]
    if others := figure_text.bluffers(result):
        caption = f"With {figure_text.agents(others)} misreporting: {was}"
        rows = [("True profile", result["witness"], []), (caption, result["before"], [(before, line.CHOSEN)])]
    told = f"Agent {liars[0] + 1} reports {figure_text.report(result, liars[0], labels.number)}"
    told = told if len(liars) == 1 else f"{figure_text.agents(liars).capitalize()} lie"
    rows.append((f"{told}: {now}", result["after"], [(before, line.FORMER), (after, line.CHOSEN)]))
    depth = 35.0
    for caption, profile, outcomes in rows:
        caption = labels.wrapped(caption, labels.size_of(ax)[0] - 2)
        labels.beside(ax, caption, (0, 0), (0, -depth), xycoords="axes fraction", va="top")
        axis, depth = line.hang(
            ax, depth + 1 + style.LEADING * style.FONT_SIZE * (caption.count("\n") + 1), profile, outcomes, liars
        )
        depth += line.TICKS + 5
    if dict not in (type(before), type(after)):
        for start, end in zip(*(sorted(labels.value(y) for _, y in figure_text.sites(x)) for x in (before, after))):
            if abs(end - start) * labels.size_of(ax)[0] > 14:  # room for an arrow between the stars
                arrow = {"arrowstyle": "-|>", "color": style.INK, "linewidth": 1.3, "shrinkA": 4, "shrinkB": 4}
                axis.annotate("", (end, 0), (start, 0), arrowprops=arrow, annotation_clip=False)

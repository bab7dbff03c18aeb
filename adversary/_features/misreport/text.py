"""A lie, told in words."""

from collections.abc import Iterator
from typing import Any

from adversary._domains.written import describe
from adversary._render import terminal_text
from adversary._render.blocks import plain, table
from adversary._render.terminal_text import Data

_LONGEST_LIST = 100  # characters


def show(result: Data) -> Iterator[Any]:
    question = result["question"]
    where = f"in {describe(question['profile'])}" if "profile" in question else terminal_text.scope(question)
    yield f"{result['mechanism']}: {terminal_text.setting(question)}; {where}"
    yield f"Rules: {terminal_text.rules(question)}."
    if result["responses"]:
        yield from _responses(result)
    if not result["found"]:
        yield plain(f"No lie found in {terminal_text.count(result['evaluations'], 'trial')}.", "bold")
        yield from terminal_text.untried(result)
        yield "That is no proof of strategyproofness."
        return
    yield plain(f"A lie gains {terminal_text.number(result['gain'])}.", "bold")
    yield from terminal_text.story(result, question["values"])
    if largest := result["largest"]:
        yield ""
        yield plain(
            f"The most profitable lie found is less simple, and gains {terminal_text.number(largest['gain'])}.", "bold"
        )
        yield from terminal_text.story(largest, question["values"])
    yield from terminal_text.untried(result)


def _responses(result: Data) -> Iterator[Any]:
    searched = [response for response in result["responses"] if response.get("searched", True)]
    left_out = [response["agent"] for response in result["responses"] if not response.get("searched", True)]
    yield ""
    if searched:
        yield from (_table(result, searched), "")
    if left_out:
        listed = terminal_text.agents(left_out)
        if len(listed) > _LONGEST_LIST:
            listed = f"{len(left_out):,} agents, who are not in the table"
        yield from (f"Not searched: {listed}. Raise --time or --budget to reach them.", "")


def _table(result: Data, responses: list[Data]) -> Any:
    profile, values = result["question"]["profile"], result["question"]["values"]
    rows = []
    for response in responses:
        agent, lie = response["agent"], response["lie"]
        row = [
            str(agent),
            profile["locations"][agent],
            str(profile["groups"][agent]),
            terminal_text.short(response["cost"]),
        ]
        if lie is None:
            rows.append([*row, "no lie found", "", ""])
        else:
            report = f"{lie['after']['locations'][agent]} in group {lie['after']['groups'][agent]}"
            gain = f"{terminal_text.short(lie['limit'])} (limit)" if lie["limit"] else terminal_text.short(lie["gain"])
            rows.append([*row, report, terminal_text.outcome(lie["outcome_after"]), gain])
    return table(["agent", "location", "group", values, "best report", "outcome", "gain"], rows)

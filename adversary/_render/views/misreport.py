"""A lie, told in words."""

from collections.abc import Iterator
from typing import Any

from adversary._domains.written import describe
from adversary._render import words
from adversary._render.layout import plain, table
from adversary._render.words import Data

_LONGEST_LIST = 100  # characters


def show(result: Data) -> Iterator[Any]:
    question = result["question"]
    where = f"in {describe(question['profile'])}" if "profile" in question else words.scope(question)
    yield f"{result['mechanism']}: {words.setting(question)}; {where}"
    yield f"Rules: {words.rules(question)}."
    if result["responses"]:
        yield from _responses(result)
    if not result["found"]:
        yield plain(f"No lie found in {words.count(result['evaluations'], 'trial')}.", "bold")
        yield from words.untried(result)
        yield "That is no proof of strategyproofness."
        return
    yield plain(f"A lie gains {words.number(result['gain'])}.", "bold")
    yield from words.story(result, question["values"])
    if largest := result["largest"]:
        yield ""
        yield plain(f"The most profitable lie found is less simple, and gains {words.number(largest['gain'])}.", "bold")
        yield from words.story(largest, question["values"])
    yield from words.untried(result)


def _responses(result: Data) -> Iterator[Any]:
    searched = [response for response in result["responses"] if response.get("searched", True)]
    left_out = [response["agent"] for response in result["responses"] if not response.get("searched", True)]
    yield ""
    if searched:
        yield from (_table(result, searched), "")
    if left_out:
        listed = words.agents(left_out)
        if len(listed) > _LONGEST_LIST:
            listed = f"{len(left_out):,} agents, who are not in the table"
        yield from (f"Not searched: {listed}. Raise --time or --budget to reach them.", "")


def _table(result: Data, responses: list[Data]) -> Any:
    profile, values = result["question"]["profile"], result["question"]["values"]
    rows = []
    for response in responses:
        agent, lie = response["agent"], response["lie"]
        row = [str(agent), profile["locations"][agent], str(profile["groups"][agent]), words.short(response["cost"])]
        if lie is None:
            rows.append([*row, "no lie found", "", ""])
        else:
            report = f"{lie['after']['locations'][agent]} in group {lie['after']['groups'][agent]}"
            gain = f"{words.short(lie['limit'])} (limit)" if lie["limit"] else words.short(lie["gain"])
            rows.append([*row, report, words.outcome(lie["outcome_after"]), gain])
    return table(["agent", "location", "group", values, "best report", "outcome", "gain"], rows)

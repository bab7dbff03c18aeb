"""One profile, explained."""

from collections.abc import Iterator
from typing import Any

from adversary._domains.written import describe
from adversary._render import words
from adversary._render.layout import plain, table
from adversary._render.words import Data


def show(result: Data) -> Iterator[Any]:
    yield f"{result['mechanism']}: {words.setting(result['question'])}"
    yield plain(headline(result, result["profile"]), "bold")
    yield from explanation(result, result["profile"])


def headline(result: Data, profile: Data) -> str:
    measure = result["question"].get("measure", "gap" if result["ratio"] is None else "ratio")
    at_least = "" if result["optimum_exact"] else "at least "
    return f"{describe(profile)}, {measure} {at_least}{words.number(result[measure])}"


def explanation(result: Data, profile: Data) -> Iterator[Any]:
    question = result["question"]
    best, values = "optimum" if result["optimum_exact"] else "best found", question["values"]
    sides = [
        ("mechanism", result["outcome"], result["value"], result["bearers"]),
        (best, result["optimal_outcome"], result["optimum"], result["optimal_bearers"]),
    ]
    yield ""
    yield table(
        ["", "outcome", question["objective"], "borne by"],
        (
            [who, words.outcome(y), words.number(value), words.agents(by) if by else "nobody"]
            for who, y, value, by in sides
        ),
    )
    yield ""
    runs = words.alike(profile["locations"], profile["groups"], result["costs"], result["optimal_costs"])
    yield table(
        ["agent", "location", "group", "α", f"{values} at mechanism", f"at {best}"],
        (
            [words.numbered(run), x, str(group), profile["alphas"][group], words.short(cost), words.short(optimal)]
            for run, (x, group, cost, optimal) in runs
        ),
    )
    notes = words.float_warning(result)
    if isinstance(result["outcome"], dict):
        how = "objective of the expectations" if question["lottery"] == "ex-ante" else "expectation of the objective"
        notes.append(f"The lottery is scored by the {how} ({question['lottery']}). Agents' values are expectations.")
    if not result["optimum_exact"]:
        notes.append("The best outcome was searched for. A better one could only make the mechanism look worse.")
    yield from ["", *notes] if notes else []

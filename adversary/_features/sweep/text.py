"""A sweep, point by point."""

from collections.abc import Iterator
from typing import Any

from adversary._domains.written import describe
from adversary._features.search.text import reached
from adversary._render import figure_text, terminal_text
from adversary._render.blocks import table
from adversary._render.terminal_text import Data


def show(result: Data) -> Iterator[Any]:
    question = result["question"]
    measure, over, at = question["measure"], question["over"], question["at"]
    swept = {over: f"{at[0]}..{at[-1]}"} if over in ("agents", "groups") else {}
    article = "" if over.startswith("keyword:") else "the "
    yield f"Varying {article}{figure_text.varied(question)}: {terminal_text.setting(question)}; {terminal_text.scope(question | swept)}"
    yield ""
    rows = (
        [
            point["title"],
            point["value"],
            reached(point[measure], point["limit"]) + " (float evidence)" * (point["evidence"] == "float"),
            describe(point["witness"]),
        ]
        for point in result["points"]
    )
    yield table(["mechanism", over.removeprefix("keyword:"), f"worst {measure} found", "witness"], rows)
    yield ""
    yield (
        f"{terminal_text.count(result['evaluations'], 'evaluation')} with seed {result['seed']}. "
        "Each point is a lower bound on the worst case there."
    )

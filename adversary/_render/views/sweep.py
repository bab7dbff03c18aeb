"""A sweep, point by point."""

from collections.abc import Iterator
from typing import Any

from adversary._domains.written import describe
from adversary._render import phrases, words
from adversary._render.layout import table
from adversary._render.views.search import reached
from adversary._render.words import Data


def show(result: Data) -> Iterator[Any]:
    question = result["question"]
    measure, over, at = question["measure"], question["over"], question["at"]
    swept = {over: f"{at[0]}..{at[-1]}"} if over in ("agents", "groups") else {}
    article = "" if over.startswith("keyword:") else "the "
    yield f"Varying {article}{phrases.varied(question)}: {words.setting(question)}; {words.scope(question | swept)}"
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
        f"{words.count(result['evaluations'], 'evaluation')} with seed {result['seed']}. "
        "Each point is a lower bound on the worst case there."
    )

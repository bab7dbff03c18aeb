"""What is built in."""

from collections.abc import Iterator
from typing import Any

from adversary._render.blocks import table
from adversary._render.terminal_text import Data


def show(result: Data) -> Iterator[Any]:
    yield table(["mechanism", "outcome", "published bounds", "strategyproof in"], map(_row, result["mechanisms"]))
    for kind in ("model", "objective"):
        yield from ("", table([kind, ""], ([item["name"], item["summary"]] for item in result[f"{kind}s"])))
    yield from ("", table(["source", ""], result["sources"].items()))


def _row(entry: Data) -> tuple[str, ...]:
    bounds = [
        f"{claim['objective']} {claim['expression']}"
        + f", printed as {claim['printed']}" * bool(claim["printed"])
        + f" at n = {claim['agents']}" * bool(claim["agents"])
        + " ex-ante" * (claim["lottery"] == "ex-ante")
        + f" ({claim['model'].rpartition(':')[2]}; {claim['source']})"
        for claim in entry["bounds"]
    ]
    safe = dict.fromkeys(claim["private"] for claim in entry["truthfulness"] if claim["strategyproof"])
    name = entry["name"] + f" ({entry['title']})" * (entry["title"] != entry["name"])
    return name, entry["summary"], "\n".join(bounds), "both" if "both" in safe else ", ".join(safe) or "nothing"

"""A worst case, with a row for each number of agents."""

from adversary._render import tabular
from adversary._render.tabular import Table, exact
from adversary._render.terminal_text import Data


def tables(result: Data) -> list[Table]:
    found = result["by_agents"]
    rows = [
        [
            exact(str(x["agents"])),
            exact(x["score"]),
            tabular.decimal(x["limit"] or x["score"]),
            exact(x["limit"]),
            result["evidence"],
            tabular.profile(x["witness"]),
        ]
        for x in found
    ]
    idle = ["limit"] * all(x["limit"] is None for x in found) + ["evidence"] * (result["evidence"] == "exact")
    return [
        Table(
            ["agents", result["question"]["measure"], "decimal", "limit", "evidence", "witness"],
            rows,
            ["decimal", *idle],
        )
    ]

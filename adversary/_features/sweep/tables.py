"""A sweep, with a row for each point."""

from adversary._render import tabular
from adversary._render.tabular import Table
from adversary._render.terminal_text import Data


def tables(result: Data) -> list[Table]:
    measure, over = result["question"]["measure"], result["question"]["over"].removeprefix("keyword:")
    rows = [
        [
            point["title"],
            tabular.exact(point["value"]),
            tabular.exact(point[measure]),
            tabular.decimal(point["limit"] or point[measure]),
            tabular.exact(point["limit"]),
            point["evidence"],
            tabular.profile(point["witness"]),
        ]
        for point in result["points"]
    ]
    idle = ["limit"] * all(point["limit"] is None for point in result["points"])
    idle += ["evidence"] * all(point["evidence"] == "exact" for point in result["points"])
    return [Table(["mechanism", over, measure, "decimal", "limit", "evidence", "witness"], rows, ["decimal", *idle])]

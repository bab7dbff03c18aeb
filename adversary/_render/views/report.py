"""The published claims beside what the search reached."""

from collections.abc import Iterator
from typing import Any

from adversary._domains.written import describe
from adversary._render import words
from adversary._render.layout import plain, table
from adversary._render.views import paper_table
from adversary._render.views.search import ceiling, reached
from adversary._render.words import Data

_STYLES = {"attained": "green", "approached": "green", "apart": "yellow", "refuted": "bold red"}


def show(result: Data) -> Iterator[Any]:
    paper = result["question"]["table"] == "paper"
    yield plain("Peng and Zhou's bounds" if paper else "Bounds from the literature", "bold")
    if paper:
        yield f"{words.scope(result['question'])}; seed {result['seed']}"
    yield ""
    header = ["mechanism", "objective", "bound", "reached", "gap", "share", "status", "witness"]
    yield table(header + ([] if paper else ["source"]), (line for row in result["rows"] for line in _lines(row, paper)))
    if any(row["status"] == "apart" for row in result["rows"]):
        yield from ("", "A gap may mean a loose bound or a weak search: a search gives only a lower bound.")
    if proved := [row for row in result["rows"] if row["search"].get("proof")]:
        yield from ("", *(f"{row['title']}, {row['objective']}. {ceiling(row['search'])}" for row in proved))
    if result.get("whole_table"):
        yield from ("", *paper_table.show(result["whole_table"]))
    if result["lies"]:
        yield from ("", plain("Strategyproofness: what is published, and what the search found", "bold"), "")
        yield _matrix(result["lies"])
        yield ""
        for cell in result["lies"]:
            if cell["found"]:
                lie = cell["misreport"]
                moves = f"{words.outcome(lie['outcome_before'])} to {words.outcome(lie['outcome_after'])}"
                yield (
                    f"{cell['title']}, {cell['private']}: in {describe(lie['witness'])}, {words.told(lie)}. "
                    f"The outcome moves from {moves}."
                )


def _lines(row: Data, paper: bool) -> Iterator[list[Any]]:
    search = row["search"]
    question, objective = search["question"], row["objective"]
    if not paper:
        objective += f", {question['model'].rpartition(':')[2]}, n = {question['agents']}"
        objective += f", {question['facilities']} facilities" * (question["facilities"] > 1)
        objective += ", ex-ante" * (question["lottery"] == "ex-ante")
    value = row["to_bound"]["value"]
    bound = row["bound"] if row["bound"] in ("inf", f"{float(value):g}") else f"{row['bound']} = {value:.6g}"
    yield [
        row["title"],
        objective,
        bound.replace("=", "≈") if "sqrt" in bound or len(f"{value!r}") > 8 else bound,
        reached(row["ratio"], search["limit"]),
        *_distance(row["to_bound"]),
        plain(row["status"], _STYLES[row["status"]]),
        describe(row["witness"]),
        *([] if paper else [row["source"]]),
    ]
    if printed := row["to_printed"]:
        yield ["", "", f"printed as {printed['value']}", "", *_distance(printed), "", ""]


def _distance(distance: Data) -> list[str]:
    return [f"{float(distance['gap']):.4g}", f"{float(distance['share']):.1%}"]


def _matrix(cells: list[Data]) -> Any:
    columns = list(dict.fromkeys(cell["private"] for cell in cells))
    rows: dict[str, list[Any]] = {}
    for cell in cells:
        lie, claim = cell["misreport"], "strategyproof" if cell["strategyproof"] else "manipulable"
        found = f"a lie gains {words.short(lie['gain'])}" if cell["found"] else None
        text = f"{claim}: {found or 'no lie found in ' + words.count(lie['evaluations'], 'trial')}"
        style = "" if cell["found"] != cell["strategyproof"] else "bold red"
        rows.setdefault(cell["title"], [cell["title"]]).append(plain(text, style))
    return table(["mechanism", *columns], rows.values())

"""A report in a terminal."""

import math
from collections.abc import Iterator

from adversary._features.misreport.result import lie_of
from adversary._features.misreport.story import who_reports_what
from adversary._features.search.result import supremum
from adversary._features.search.text import proof_summary
from adversary._paper.report.result import BoundRow, Distance, LieEntry, Report, Status
from adversary._paper.report.tables import setting_of
from adversary._paper.table import text as table_text
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, GridCell, Styled, bold
from adversary._results import captions

_STYLES: dict[Status, str] = {"attained": "green", "approached": "green", "apart": "yellow", "refuted": "bold red"}
_CONCLUSIONS: dict[Status, str] = {  # once the ratio that was reached is proved to be the worst
    "attained": ", so the published bound is tight",
    "approached": ", so the published bound is tight",
    "apart": ", so the published bound is loose",
    "refuted": "",
}


def show(result: Report) -> Iterator[Block]:
    if result.question.table == "paper":
        yield bold("Peng and Zhou's bounds")
        yield f"{captions.scope(result.question.scope)}; seed {result.effort.seed}"
    else:
        yield bold("Bounds from the literature")
    yield ""
    yield _bounds(result)
    settled = [row for row in result.rows if row.is_settled]
    if settled:
        yield ""
        yield bold("The worst ratio over every number of agents and groups, proved")
    for row in settled:
        yield f"{row.title}, {_objective(row, result)}: {row.worst_for_every_n}{_CONCLUSIONS[row.status]}."
    if any(row.status == "apart" and row.worst_for_every_n is None for row in result.rows):
        yield ""
        yield "A gap may mean a loose bound or a weak search: a search gives only a lower bound."
    with_proofs = [row for row in result.rows if row.search.proof is not None]
    if with_proofs:
        yield ""
    for row in with_proofs:
        yield f"{row.title}, {row.objective}. {proof_summary(row.search)}"
    if result.whole_table is not None:
        yield ""
        yield from table_text.show(result.whole_table)
    if result.lies:
        yield from _lies(result.lies)


def _objective(row: BoundRow, result: Report) -> str:
    """In the literature's table, with the model."""
    setting = row.search.question.setting
    if result.question.table == "paper":
        return row.objective
    return f"{row.objective}, {setting.model}" + (", ex-ante" if setting.lottery == "ex-ante" else "")


def _bounds(result: Report) -> Grid:
    is_paper = result.question.table == "paper"
    header = ["mechanism", "objective", "bound", "reached", "gap", "share", "status", "witness"]
    lines = [line for row in result.rows for line in _lines(row, is_paper)]
    return Grid(header if is_paper else [*header, "source"], lines)


def _lines(row: BoundRow, is_paper: bool) -> Iterator[list[GridCell]]:
    """The row, and below it the distance to a decimal that its source misprints."""
    objective = row.objective if is_paper else f"{row.objective}, {setting_of(row.search.question, ' = ')}"
    reached = terminal_text.reached(supremum(row.search), row.search.limit)
    line: list[GridCell] = [row.title, objective, _bound(row), reached, *_distance(row.to_bound)]
    line += [Styled(row.status, _STYLES[row.status]), str(row.witness)]
    yield line if is_paper else [*line, row.source]
    if row.to_printed is not None:
        yield ["", "", f"printed as {row.to_printed.value}", "", *_distance(row.to_printed), "", ""]


def _bound(row: BoundRow) -> str:
    """The bound's expression, with its value unless that says the same."""
    value = row.to_bound.value
    if value == math.inf or row.bound == f"{value:g}":
        return row.bound
    is_rounded = "sqrt" in row.bound or len(repr(value)) > 8
    return f"{row.bound} {'≈' if is_rounded else '='} {value:.6g}"


def _distance(distance: Distance) -> list[str]:
    return [f"{distance.gap:.4g}", f"{distance.share:.1%}"]


def _lies(entries: tuple[LieEntry, ...]) -> Iterator[Block]:
    rows: dict[str, list[GridCell]] = {}
    for entry in entries:
        rows.setdefault(entry.title, [entry.title]).append(_finding(entry))
    yield ""
    yield bold("Strategyproofness: what is published, and what the search found")
    yield ""
    yield Grid(["mechanism", *dict.fromkeys(entry.private for entry in entries)], list(rows.values()))
    yield ""
    for entry in entries:
        lie = lie_of(entry.misreport)
        if lie is not None:
            move = f"{terminal_text.outcome(lie.outcome_before)} to {terminal_text.outcome(lie.outcome_after)}"
            yield (
                f"{entry.title}, {entry.private}: in {lie.witness}, {who_reports_what(lie)}. "
                f"The outcome moves from {move}."
            )


def _finding(entry: LieEntry) -> Styled:
    search = entry.misreport
    if search.gain is None:
        found = f"no lie found in {terminal_text.count(search.evaluations, 'trial')}"
    else:
        found = f"a lie gains {terminal_text.short(search.gain)}"
    claim = "strategyproof" if entry.strategyproof else "manipulable"
    agrees = entry.found != entry.strategyproof
    return Styled(f"{claim}: {found}", "" if agrees else "bold red")

"""A report as tables for a paper: the bounds, the lies, and the paper's whole table."""

from adversary._features.search.result import SearchOptions, supremum
from adversary._paper.report.result import BoundRow, LieEntry, Report
from adversary._paper.table import tables as table_pages
from adversary._questions.scope import format_span
from adversary._render import tabular, terminal_text, tex
from adversary._render.tabular import MathText, Table, TableCell

_HEADER = ["mechanism", "objective", "setting", "bound", "reached", "decimal", "limit", "status", "witness", "source"]


def tables(result: Report) -> list[Table]:
    data_only = ["decimal", "source", "setting" if result.question.table == "paper" else "witness"]
    if all(row.search.limit is None for row in result.rows):
        data_only.append("limit")
    bounds = Table(_HEADER, list(map(_row, result.rows)), data_only)
    if any(row.worst_for_every_n for row in result.rows):
        rows = [[*_row(row), _expression(row.worst_for_every_n)] for row in result.rows]
        bounds = Table([*_HEADER, "for every n"], rows, data_only)
    lies = [_lies(result.lies)] if result.lies else []
    return [bounds, *lies, *([] if result.whole_table is None else table_pages.tables(result.whole_table))]


def setting_of(question: SearchOptions, equals: str = "=") -> str:
    """What sets one row of the literature's table apart from the others: `classic, n=3, ex-ante`."""
    setting = question.setting
    agents = question.scope.agents
    parts = [setting.model.rpartition(":")[2], f"n{equals}{format_span(agents[0], agents[-1])}"]
    if setting.facilities > 1:
        parts.append(f"{setting.facilities} facilities")
    if setting.lottery == "ex-ante":
        parts.append("ex-ante")
    return ", ".join(parts)


def _expression(text: str | None) -> TableCell:
    return "" if text is None else MathText(text, f"${tex.expression(text)}$")


def _row(row: BoundRow) -> list[TableCell]:
    return [
        row.title,
        row.objective,
        setting_of(row.search.question),
        _expression(row.bound),
        tabular.exact(row.ratio),
        tabular.decimal(supremum(row.search)),
        tabular.exact(row.search.limit),
        row.status,
        tabular.profile(row.witness),
        row.source,
    ]


def _lies(entries: tuple[LieEntry, ...]) -> Table:
    columns = list(dict.fromkeys(entry.private for entry in entries))
    rows: dict[str, dict[str, TableCell]] = {}
    for entry in entries:
        rows.setdefault(entry.title, {})[entry.private] = _finding(entry)
    header = ["mechanism", *(f"{private} private" for private in columns)]
    return Table(header, [[title, *(row.get(private, "") for private in columns)] for title, row in rows.items()])


def _finding(entry: LieEntry) -> TableCell:
    gain = entry.misreport.gain
    if gain is None:
        return "no lie found"
    return MathText(f"a lie gains {terminal_text.short(gain)}", f"a lie gains ${tex.rounded(gain)}$")

"""A report in a terminal: the answer, the tables behind it, and a legend."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from adversary._features.misreport.result import lie_of
from adversary._features.misreport.story import who_reports_what
from adversary._features.search.result import supremum
from adversary._features.search.text import proof_summary
from adversary._paper.report.result import BoundRow, LieEntry, Report, Status
from adversary._paper.report.tables import setting_of
from adversary._paper.table import text as table_text
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid, GridCell, Styled, bold
from adversary._results import captions

_STYLES: dict[Status, str] = {"attained": "green", "approached": "green", "apart": "yellow", "refuted": "bold red"}
_MEANINGS: dict[Status, str] = {
    "attained": "attained: a profile has just that ratio, so the bound cannot be lowered.",
    "approached": "approached: ratios tend to the bound, so it cannot be lowered.",
    "apart": "apart: all ratios found are below the bound.",
    "refuted": "refuted: a profile has a ratio above the bound.",
}


def show(result: Report) -> Iterator[Block]:
    is_paper = result.question.table == "paper"
    with_proofs = [row for row in result.rows if row.search.proof is not None]
    sections = [
        _answer(result),
        table_text.show(result.whole_table) if result.whole_table else (),
        _papers_bounds(result) if is_paper else [_literature(result.rows)],
        [f"{row.title}, {row.objective}. {proof_summary(row.search)}" for row in with_proofs],
        _lies(result.lies) if result.lies else (),
        _legend(result.rows, is_paper),
    ]
    first, *others = filter(None, map(list, sections))
    yield from first
    for section in others:
        yield ""
        yield from section


def _answer(result: Report) -> Iterator[Block]:
    counts = Counter(row.status for row in result.rows)
    tally = ", ".join(f"{counts[status]} {status}" for status in _STYLES if counts[status] or status == "refuted")
    whose = "Peng and Zhou's bounds" if result.question.table == "paper" else "Bounds from the literature"
    yield bold(f"{whose}: {tally}.")
    for row in result.rows:
        if row.is_settled and row.status == "apart":
            worst = f"{row.worst_for_every_n} is proved for every n"
            yield f"{row.title}, {row.objective}: {worst}, so the published bound is loose."
    if result.lies:
        agreeing = sum(entry.found != entry.strategyproof for entry in result.lies)
        yield f"The search agrees with {agreeing} of {len(result.lies)} claims about strategyproofness."
    missed = sum(not (entry.found or entry.strategyproof) for entry in result.lies)
    if missed:
        lies = terminal_text.count(missed, "published lie")
        yield f"It missed {lies}, which refutes nothing. Try a longer or wider search."


def _papers_bounds(result: Report) -> Iterator[Block]:
    yield bold(f"Worst ratios found ({captions.scope(result.question.scope, None)}; seed {result.effort.seed})")
    yield ""
    header = ["mechanism", "objective", "bound", "reached", "gap", "share", "status"]
    yield Grid(header, list(map(_distances, result.rows)))
    for row in result.rows:
        if row.to_printed is not None:
            printed = row.to_printed
            yield ""
            yield f"{row.title}'s bound is {row.bound}, but printed as {printed.value}."
            yield f"To that decimal the gap is {printed.gap:.4g}, and the share {printed.share:.1%}."
    yield ""
    lines = [[row.title, row.objective, str(row.witness), _for_every_n(row)] for row in result.rows]
    yield Grid(["mechanism", "objective", "worst profile found", "worst for every n"], lines)


def _distances(row: BoundRow) -> list[GridCell]:
    reached = terminal_text.reached(supremum(row.search), row.search.limit)
    distance = [f"{row.to_bound.gap:.4g}", f"{row.to_bound.share:.1%}"]
    return [row.title, row.objective, _bound(row), reached, *distance, _status(row)]


def _literature(rows: Sequence[BoundRow]) -> Grid:
    header = ["mechanism, objective", "bound", "reached", "status", "setting", "source", "profile", "worst for every n"]
    return Grid(header, list(map(_literature_line, rows)))


def _literature_line(row: BoundRow) -> list[GridCell]:
    return [
        f"{row.title}, {row.objective}",
        _bound(row),
        terminal_text.short(supremum(row.search)),
        _status(row),
        setting_of(row.search.question, " = "),
        row.source,
        str(row.witness),
        "proved" if row.worst_for_every_n else "",
    ]


def _status(row: BoundRow) -> Styled:
    return Styled(row.status, _STYLES[row.status])


def _for_every_n(row: BoundRow) -> str:
    return "not proved" if row.worst_for_every_n is None else f"{row.worst_for_every_n}, proved"


def _bound(row: BoundRow) -> str:
    """A bound with a root goes by its value, and one with n in it gets its value at the witness's size."""
    value = row.to_bound.value
    if "sqrt" in row.bound:
        return f"≈ {value:.6g}"
    return f"{row.bound} = {value:.6g}" if "n" in row.bound and value != math.inf else row.bound


def _lies(entries: Sequence[LieEntry]) -> Iterator[Block]:
    rows: dict[str, list[GridCell]] = {}
    for entry in entries:
        rows.setdefault(entry.title, [entry.title]).append(_finding(entry))
    yield bold("Strategyproof? What is published, and what the search found")
    yield ""
    columns = dict.fromkeys(f"{entry.private} private" for entry in entries)
    yield Grid(["mechanism", *columns], list(rows.values()))
    stories = list(_stories(entries))
    if stories:
        yield ""
        yield from stories


def _finding(entry: LieEntry) -> Styled:
    gain = entry.misreport.gain
    found = "no lie found" if gain is None else f"a lie gains {terminal_text.short(gain)}"
    claim = "yes" if entry.strategyproof else "no"
    agrees = entry.found != entry.strategyproof
    return Styled(f"{claim}; {found}") if agrees else Styled(f"{claim}, BUT {found}", "bold red")


def _stories(entries: Sequence[LieEntry]) -> Iterator[str]:
    """Each mechanism's first lie, and any other that refutes a claim."""
    told = set()
    for entry in entries:
        lie = lie_of(entry.misreport)
        if lie is not None and (entry.title not in told or entry.strategyproof):
            told.add(entry.title)
            move = f"{terminal_text.outcome(lie.outcome_before)} to {terminal_text.outcome(lie.outcome_after)}"
            yield f"{entry.title}: in {lie.witness}, {who_reports_what(lie)}. The outcome moves from {move}."


def _legend(rows: Sequence[BoundRow], is_paper: bool) -> Iterator[Block]:
    yield bold("Legend")
    yield from (meaning for status, meaning in _MEANINGS.items() if any(row.status == status for row in rows))
    if any(row.status == "apart" and row.worst_for_every_n is None for row in rows):
        yield "Without a proof, that may mean a loose bound or a weak search."
    if is_paper:
        yield "gap: bound - reached. share: reached / bound. Finding no lie is no proof."
        yield "half: the facility at 1/2. `adversary list` describes the other mechanisms."
        yield "A profile lists the agents' locations. α is how much a group's members crowd each other; 0 if not shown."
    yield from terminal_text.notation_key(row.witness for row in rows)

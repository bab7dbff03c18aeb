"""A worst case as a table, with a row for each number of agents."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from adversary._domains.profile import Profile
from adversary._features.search.result import WorstCase
from adversary._numbers.types import Value
from adversary._questions.ratio import Measure
from adversary._render import tabular
from adversary._render.tabular import Table, TableCell
from adversary._results.evidence import Evidence


class WitnessRow(NamedTuple):
    labels: list[TableCell]  # the first columns, which say what the row is about
    score: Value
    limit: Value | None
    evidence: Evidence
    witness: Profile[Fraction]


def tables(result: WorstCase) -> list[Table]:
    rows = [
        WitnessRow([tabular.exact(row.agents)], row.score, row.limit, result.evidence, row.witness)
        for row in result.by_agents
    ]
    return [witness_table(["agents"], result.question.measure, rows)]


def witness_table(labels: list[str], measure: Measure, rows: Sequence[WitnessRow]) -> Table:
    """A table of worst cases. On a page it leaves out the columns that would say nothing."""
    data_only = ["decimal"]
    if all(row.limit is None for row in rows):
        data_only.append("limit")
    if all(row.evidence == "exact" for row in rows):
        data_only.append("evidence")
    return Table([*labels, measure, "decimal", "limit", "evidence", "witness"], list(map(_cells, rows)), data_only)


def _cells(row: WitnessRow) -> list[TableCell]:
    supremum = row.score if row.limit is None else row.limit
    numbers = [tabular.exact(row.score), tabular.decimal(supremum), tabular.exact(row.limit)]
    return [*row.labels, *numbers, row.evidence, tabular.profile(row.witness)]

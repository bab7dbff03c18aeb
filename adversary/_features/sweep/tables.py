"""A sweep as a table, with a row for each point."""

from adversary._features.evaluate.result import score_of
from adversary._features.search.tables import WitnessRow, witness_table
from adversary._features.sweep import axis
from adversary._features.sweep.result import Sweep
from adversary._render import tabular
from adversary._render.tabular import Table


def tables(result: Sweep) -> list[Table]:
    measure = result.question.search.measure
    rows = []
    for point in result.points:
        labels = [point.title, tabular.exact(point.value)]
        rows.append(WitnessRow(labels, score_of(point.search, measure), point.limit, point.evidence, point.witness))
    return [witness_table(["mechanism", axis.short_name(result.question.over)], measure, rows)]

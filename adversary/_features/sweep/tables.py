"""A sweep as tables: for CSV a row for each point, and for a page a row for each mechanism."""

from adversary._features.evaluate.result import score_of
from adversary._features.search.tables import WitnessRow, witness_table
from adversary._features.sweep import axis, layout
from adversary._features.sweep.result import Sweep
from adversary._render import tabular
from adversary._render.tabular import Table

_PAGE = 60  # characters, which fill the text of LaTeX's article class


def tables(result: Sweep) -> list[Table]:
    *first, last = [Table(header, rows) for header, *rows in layout.parts(result, _PAGE)]
    return [_points(result)._replace(is_data=True), *first, last._replace(notes=list(layout.notes(result)))]


def _points(result: Sweep) -> Table:
    measure = result.question.search.measure
    rows = []
    for point in result.points:
        labels = [point.title, tabular.exact(point.value)]
        rows.append(WitnessRow(labels, score_of(point.search, measure), point.limit, point.evidence, point.witness))
    return witness_table(["mechanism", axis.short_name(result.question.over)], measure, rows)

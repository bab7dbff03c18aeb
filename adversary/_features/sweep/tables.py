"""A sweep as tables: one with a row for each point and its witness, and one with a row for each mechanism."""

from adversary._features.evaluate.result import score_of
from adversary._features.search.tables import WitnessRow, witness_table
from adversary._features.sweep import axis, layout
from adversary._features.sweep.result import Sweep
from adversary._render import tabular
from adversary._render.tabular import Table

_PAGE = 60  # characters, which fill the text of LaTeX's article class


def tables(result: Sweep) -> list[Table]:
    header, *rows = layout.grid(result)
    meaning = f"The worst {result.question.search.measure} that a search found, which is a lower bound."
    for_a_page = Table(header, rows, notes=[meaning, *layout.notes(result)], widest=_PAGE)
    return [_points(result)._replace(is_detail=True), for_a_page]


def _points(result: Sweep) -> Table:
    measure = result.question.search.measure
    rows = []
    for point in result.points:
        labels = [point.title, tabular.exact(point.value)]
        rows.append(WitnessRow(labels, score_of(point.search, measure), point.limit, point.evidence, point.witness))
    return witness_table(["mechanism", axis.short_name(result.question.over)], measure, rows)

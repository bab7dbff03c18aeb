"""A sweep in a terminal."""

from collections.abc import Iterator

from adversary._features.sweep import axis, layout
from adversary._features.sweep.result import Point, Sweep, SweepOptions, curves_of, supremum_at
from adversary._render import tabular, terminal_text
from adversary._render.blocks import Block, Grid, bold
from adversary._results import captions
from adversary._results.tried import own_start

_COLUMNS = 80


def show(result: Sweep) -> Iterator[Block]:
    question = result.question
    yield _heading(question)
    yield from own_start(result.effort)
    yield bold(f"Worst {question.search.measure} found:")
    for header, *rows in tabular.folded(layout.grid(result), _COLUMNS):
        yield ""
        yield Grid([cell.text for cell in header], [[cell.text for cell in row] for row in rows])
    if notes := [note.text for note in layout.notes(result)]:
        yield from ["", *notes]
    yield ""
    peaks = [max(points, key=supremum_at) for points in curves_of(result).values()]
    yield from (_peak(peak, question.over) for peak in peaks)
    yield from terminal_text.notation_key(peak.witness for peak in peaks)
    yield ""
    yield f"{terminal_text.count(result.evaluations, 'evaluation')} with seed {result.effort.seed}."
    yield "Each point is a lower bound on the worst case. --out FILE.csv has every witness."
    if any(point.search.few_agreed for point in result.points):
        yield "Warning: the marked points need a larger --budget."


def _heading(question: SweepOptions) -> str:
    varied = axis.keyword_of(question.over) or f"the {axis.in_words(question.over)}"
    swept = f"{question.at[0]}..{question.at[-1]}"
    scope = captions.scope(
        question.search.scope,
        question.search.setting,
        agents=swept if question.over == "agents" else None,
        groups=swept if question.over == "groups" else None,
    )
    return f"Varying {varied}: {captions.setting(question.search.setting)}; {scope}"


def _peak(point: Point, over: str) -> str:
    return f"{point.title} is worst at {axis.symbol_of(over)} = {point.value}, on the profile {point.witness}"

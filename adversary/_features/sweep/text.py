"""A sweep in a terminal, point by point."""

from collections.abc import Iterator

from adversary._features.sweep import axis
from adversary._features.sweep.result import Point, Sweep, SweepOptions, supremum_at
from adversary._render import terminal_text
from adversary._render.blocks import Block, Grid
from adversary._results import captions
from adversary._results.tried import own_start

_FEW_AGREED = "(?)"


def show(result: Sweep) -> Iterator[Block]:
    question = result.question
    header = ["mechanism", axis.short_name(question.over), f"worst {question.search.measure} found", "witness"]
    yield _heading(question)
    yield from own_start(result.effort)
    yield ""
    yield Grid(header, list(map(_row, result.points)))
    yield ""
    yield (
        f"{terminal_text.count(result.evaluations, 'evaluation')} with seed {result.effort.seed}. "
        "Each point is a lower bound on the worst case there."
    )
    if any(point.search.few_agreed for point in result.points):
        yield f"Warning: too few restarts agreed at points marked {_FEW_AGREED}, so they may be low. Raise --budget."


def _heading(question: SweepOptions) -> str:
    varied = axis.keyword_of(question.over) or f"the {axis.in_words(question.over)}"
    swept = f"{question.at[0]}..{question.at[-1]}"
    scope = captions.scope(
        question.search.scope,
        agents=swept if question.over == "agents" else None,
        groups=swept if question.over == "groups" else None,
    )
    return f"Varying {varied}: {captions.setting(question.search.setting)}; {scope}"


def _row(point: Point) -> list[str]:
    reached = terminal_text.reached(supremum_at(point), point.limit)
    if point.evidence == "float":
        reached += " (float evidence)"
    if point.search.few_agreed:
        reached += f" {_FEW_AGREED}"
    return [point.title, str(point.value), reached, str(point.witness)]

"""A sweep as a reader sees it, in a terminal or on a page: a row for each mechanism, and a column for each value."""

import math
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from adversary._features.sweep import axis
from adversary._features.sweep.formula import formula_of
from adversary._features.sweep.result import Point, Sweep, curves_of, supremum_at
from adversary._numbers.rationals import format_exact
from adversary._numbers.types import Value
from adversary._render import terminal_text, tex
from adversary._render.tabular import MathText

_LONGEST_FRACTION = 9  # characters
_NOT_SEARCHED = MathText("–", "--")


class _Mark(NamedTuple):
    text: str
    latex: str
    meaning: str
    applies: Callable[[Point], bool]


_MARKS = (
    _Mark("*", "*", "A limit: approached, but not attained.", lambda point: point.limit is not None),
    _Mark("~", r"\dagger", "Float evidence, not exact.", lambda point: point.evidence == "float"),
    _Mark("(?)", "?", "Too few restarts agreed, so it may be low.", lambda point: point.search.few_agreed),
)


def grid(result: Sweep) -> list[list[MathText]]:
    """The header, and then the rows."""
    values = result.question.at
    rows = [[_corner(result.question.over), *map(_number, values)]]
    for title, points in curves_of(result).items():
        cells = {point.value: _cell(point) for point in points}
        rows.append([MathText(title, tex.escape(title)), *(cells.get(value, _NOT_SEARCHED) for value in values)])
    return rows


def _corner(over: str) -> MathText:
    symbol = axis.symbol_of(over)
    return MathText(symbol, f"${symbol}$" if re.fullmatch("[A-Za-z]", symbol) else tex.escape(symbol))


def _number(x: Value) -> MathText:
    if x == math.inf or len(format_exact(x)) <= _LONGEST_FRACTION:
        return MathText(format_exact(x), f"${tex.number(x)}$")
    return MathText(f"≈{terminal_text.decimal(x)}", rf"${{\approx}}\,{tex.decimal(x, 6)}$")


def _cell(point: Point) -> MathText:
    text, latex, _ = _number(supremum_at(point))
    marks = [mark for mark in _MARKS if mark.applies(point)]
    if not marks:
        return MathText(text, latex)
    raised = "".join(mark.latex for mark in marks)
    return MathText(text + "".join(mark.text for mark in marks), f"{latex.removesuffix('$')}^{{{raised}}}$")


def notes(result: Sweep) -> Iterator[MathText]:
    """What the marks mean, and the guesses at closed forms and formulas."""
    for mark in _MARKS:
        if any(map(mark.applies, result.points)):
            yield MathText(f"{mark.text} {mark.meaning}", f"$^{{{mark.latex}}}$ {mark.meaning}")
    forms = {point.search.closed_form: supremum_at(point) for point in result.points}
    for form, value in forms.items():
        if form is not None:
            start = "A guess from its digits: "
            text, latex, _ = _number(value)
            yield MathText(f"{start}{text} is {form}.", f"{start}{latex} is ${tex.closed_form(form, stacked=False)}$.")
    if variable := axis.variable_of(result.question.over):
        yield from _formulas(result, variable)


def _formulas(result: Sweep, variable: str) -> Iterator[MathText]:
    for title, points in curves_of(result).items():
        formula = formula_of(points, variable)
        if formula is None:
            continue
        sentence = "A guess for {}: {}, which fits the {} points with {}."
        count, first = len(formula.fitted), formula.fitted[0]
        yield MathText(
            sentence.format(title, formula.text, count, f"{variable} ≥ {first}"),
            sentence.format(
                tex.escape(title), f"${tex.expression(formula.text)}$", count, rf"${variable} \ge {first}$"
            ),
        )

"""The limits, lines and labels that a user has asked for in a sweep's figure."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from adversary._errors import InputError, brief
from adversary._features.sweep import axis
from adversary._files.fields import OPTIONAL
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import to_float, to_fraction
from adversary._numbers.reading import read_number
from adversary._numbers.surds import approximate
from adversary._render import mathematics
from adversary._render.chart_options import ChartOptions
from adversary._results.result import Drawing

Limits: TypeAlias = tuple[Fraction | None, Fraction | None]  # An end that is None fits the data.

_LARGEST = 10**12  # of a limit, or of the place of a line


@dataclass(frozen=True)
class Reference:
    """A line to compare the curves with."""

    at: str  # an expression
    label: str | None  # None if the expression itself is shown


@dataclass(frozen=True, kw_only=True)
class Chart(Drawing):
    xlim: Limits = field(default=(None, None), metadata=OPTIONAL)
    ylim: Limits = field(default=(None, None), metadata=OPTIONAL)
    references: tuple[Reference, ...] = field(default=(), metadata=OPTIONAL)
    vlines: tuple[Reference, ...] = field(default=(), metadata=OPTIONAL)
    xlabel: str | None = field(default=None, metadata=OPTIONAL)
    ylabel: str | None = field(default=None, metadata=OPTIONAL)
    title: str | None = field(default=None, metadata=OPTIONAL)


def read_chart(given: ChartOptions, math: bool, over: str, saved: Chart) -> Chart:
    """The saved chart, with each option that is given in place of its own."""

    def label(name: str, before: str | None) -> str | None:
        return before if given.get(name) is None else _read_label(f"--{name}", given.get(name), math)

    def limits(name: str, before: Limits) -> Limits:
        return before if given.get(name) is None else _read_limits(f"--{name}", given.get(name))

    def lines(name: str, before: tuple[Reference, ...], variable: str | None) -> tuple[Reference, ...]:
        listed = given.get(name)
        if listed is None:
            return before
        each = listed if isinstance(listed, Sequence) and not isinstance(listed, str) else [listed]
        return tuple(_read_reference(f"--{name}", line, math, variable) for line in each)

    return dataclasses.replace(
        saved,
        xlim=limits("xlim", saved.xlim),
        ylim=limits("ylim", saved.ylim),
        references=lines("reference", saved.references, axis.variable_of(over)),
        vlines=lines("vline", saved.vlines, None),
        xlabel=label("xlabel", saved.xlabel),
        ylabel=label("ylabel", saved.ylabel),
        title=label("title", saved.title),
    )


def _read_label(option: str, text: object, math: bool) -> str:
    return mathematics.marked(str(text), option) if math else str(text)


def _read_limits(option: str, given: object) -> Limits:
    ends = given.split("..") if isinstance(given, str) else given
    if not isinstance(ends, Sequence) or len(ends) != 2:
        raise InputError(f"{option} needs two ends, as in 1..2, ..2 or 1.., not {brief(given)}.")
    low, high = (None if end is None or end == "" else to_fraction(read_number(end, option)) for end in ends)
    if any(abs(end) > _LARGEST for end in (low, high) if end is not None):
        raise InputError(f"{option} takes numbers up to 10^12. Leave an end out to fit the data.")
    if low is not None and high is not None and float(low) >= float(high):
        raise InputError(f"{option} needs its lower end first, as in 1..2, not {brief(given)}.")
    return low, high


def _read_reference(option: str, given: object, math: bool, variable: str | None) -> Reference:
    label = None
    if isinstance(given, str) and "=" in given:
        written, _, given = given.rpartition("=")
        label = _read_label(option, written.strip(), math)
    try:
        at = Expression(given)
    except InputError as error:
        raise InputError(f"{option}: {error}") from None
    if others := at.variables - {variable}:
        raise InputError(
            f"{option}: {brief(at.text)} cannot depend on {min(others)} here. Write a number in its place."
        )
    if not at.variables and abs(to_float(approximate(at.value()))) > _LARGEST:
        raise InputError(f"{option} takes numbers up to 10^12, not {brief(at.text)}.")
    return Reference(at.text, label)

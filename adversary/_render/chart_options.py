"""What a user may ask of a chart beyond its data."""

from collections.abc import Sequence
from typing import TypeAlias, TypedDict, cast

from adversary._numbers.reading import NumberLike

LimitsLike: TypeAlias = str | tuple[NumberLike | None, NumberLike | None]  # "1..2", "..2", or (1, None)


class ChartOptions(TypedDict, total=False):
    xlim: LimitsLike
    ylim: LimitsLike
    reference: NumberLike | Sequence[NumberLike]  # each an expression, after "LABEL=" if it has a label
    vline: NumberLike | Sequence[NumberLike]  # the same, for upright lines
    xlabel: str
    ylabel: str
    title: str


def take_chart_options(arguments: dict[str, object]) -> ChartOptions:
    """Removes them from a command's arguments."""
    return cast(ChartOptions, {name: arguments.pop(name) for name in ChartOptions.__annotations__ if name in arguments})

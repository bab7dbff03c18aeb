"""A family of mechanisms: a function, and the keywords whose values pick one of its members."""

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from adversary._design.keywords import Keyword, Range, X
from adversary._numbers.rationals import rational_in_code, to_fraction
from adversary._numbers.types import Rational
from adversary._questions.arguments import keywords_of, vector_like

Member: TypeAlias = tuple[Rational, ...]  # a number for each of the family's ranges
Parameters: TypeAlias = Mapping[str, Fraction | tuple[Fraction, ...]]  # a member, as its keywords' values


@dataclass(frozen=True, eq=False)
class Family:
    name: str
    function: Callable[..., object]
    keywords: tuple[Keyword, ...]
    fixed: Mapping[str, object] = field(default_factory=dict)  # other keywords, such as the name of an attribute
    by_construction: bool = False  # whether every member is known to be strategyproof
    text: str | None = None  # of its file, if it is built in

    @functools.cached_property
    def ranges(self) -> tuple[Range, ...]:
        return tuple(span for keyword in self.keywords for span in keyword.ranges)

    def _split(self, numbers: Sequence[X]) -> Iterator[tuple[Keyword, Sequence[X]]]:
        start = 0
        for keyword in self.keywords:
            yield keyword, numbers[start : start + len(keyword.ranges)]
            start += len(keyword.ranges)

    def in_order(self, numbers: Sequence[X]) -> list[X]:
        """The same member, with the numbers of each rising vector sorted."""
        return [x for keyword, own in self._split(numbers) for x in keyword.in_order(own)]

    def nearest(self, numbers: Sequence[Rational]) -> Member:
        return tuple(self.in_order([span.nearest(x) for span, x in zip(self.ranges, numbers)]))

    def parameters(self, member: Member) -> Parameters:
        values = {keyword.name: keyword.value(own) for keyword, own in self._split(member)}
        return {
            name: tuple(map(to_fraction, value)) if isinstance(value, tuple) else to_fraction(value)
            for name, value in values.items()
        }

    def with_parameters(self, parameters: Parameters) -> Callable[..., object]:
        """The member as a mechanism."""
        arguments = {
            name: tuple(map(_as_typed, value)) if isinstance(value, tuple) else _as_typed(value)
            for name, value in parameters.items()
        }
        return functools.partial(self.function, **self.fixed, **self.like_defaults(arguments))

    def with_floats(self, numbers: Sequence[float]) -> Callable[..., object]:
        """A mechanism for an optimizer to try. Whole steps are passed as ints, so that code can index with them."""
        typed = [int(x) if span.step and x.is_integer() else x for span, x in zip(self.ranges, numbers)]
        arguments = {keyword.name: keyword.value(own) for keyword, own in self._split(typed)}
        return functools.partial(self.function, **self.fixed, **self.like_defaults(arguments))

    def like_defaults(self, arguments: Mapping[str, object]) -> dict[str, object]:
        """The same values, but a vector is a list or an array if its keyword's default is one."""
        return {
            name: vector_like(self._defaults.get(name), value) if isinstance(value, tuple) else value
            for name, value in arguments.items()
        }

    @functools.cached_property
    def _defaults(self) -> Mapping[str, object]:
        return keywords_of(self.function).defaults


def _as_typed(x: Fraction) -> int | float | Fraction:
    """The number as users would have typed it, if exact runs read that back as the same fraction."""
    if x.denominator == 1:
        return int(x)
    return float(x) if rational_in_code(float(x)) == x else x

"""A finite set of values."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import cast

from adversary._domains.spaces.domain import Domain, DomainData, Encoded, NotAnElement, Reader, parts_of, shown
from adversary._domains.spaces.element import (
    Element,
    element_data,
    element_text,
    in_kind,
    is_label,
    is_numeral,
    map_numbers,
    numbers_of,
)
from adversary._errors import InputError, brief
from adversary._limits import MAX_CHOICES
from adversary._numbers.rationals import is_finite_number, rational, to_fraction
from adversary._numbers.types import N, Rational, absolute

_SHOWN = 6  # values in a message


@dataclass(frozen=True, init=False)
class Choice(Domain):
    """One of the given values: labels, numbers, or tuples of them.

    Ints stay ints, so that code can index with them. Beside a fraction they become fractions too.
    """

    values: tuple[Element[Fraction], ...]

    def __init__(self, *values: object) -> None:
        if not values:
            raise InputError("A Choice is empty. Give it its values, as in Choice(0, 1).")
        if len(values) > MAX_CHOICES:
            raise InputError(f"A Choice takes at most {MAX_CHOICES:,} values, not {len(values):,}. Use an Interval.")
        if len(values) == 1 and isinstance(values[0], list | range):
            raise InputError("A Choice takes its values one by one. Write Choice(*values).")
        elements = _in_one_kind([_read_value(value) for value in values])
        object.__setattr__(self, "values", tuple(elements))
        for index, element in enumerate(elements):
            if self._indices[element] != index:
                raise InputError(f"A Choice has the value {brief(values[index])} twice. Give each value once.")

    def __str__(self) -> str:
        texts = [element_text(value) for value in self.values[:_SHOWN]]
        if len(self.values) > _SHOWN:
            texts.append("…")
        return "{" + ", ".join(texts) + "}"

    @property
    def options(self) -> tuple[int, ...]:
        return (len(self.values),)

    @property
    def listed_numbers(self) -> frozenset[Fraction]:
        return frozenset(x for value in self.values for x in numbers_of(value) if isinstance(x, Fraction))

    def decode(self, choices: Sequence[int], coordinates: Sequence[N], zero: N) -> Element[N]:
        if type(zero) is float:
            return cast(Element[N], self._floats[choices[0]])
        value = self.values[choices[0]]
        return map_numbers(value, lambda x: in_kind(x, zero))

    def encode(self, element: Element[Rational]) -> Encoded:
        return (self._indices[element],), ()

    def read(self, raw: object, number: Reader[N]) -> Element[N]:
        index = self._index_of(raw, number)
        if is_label(self.values[index]):
            return cast(Element[N], self.values[index])
        return self.decode((index,), (), number(0))

    def _index_of(self, raw: object, number: Reader[N]) -> int:
        if is_label(raw) and raw in self._indices:
            return self._indices[raw]
        if type(raw) is float and type(number(0)) is float and raw in self._float_indices:
            return self._float_indices[raw]
        for index, value in enumerate(self.values):
            if _stands_for(raw, value, number):
                return index
        raise NotAnElement(f"{shown(raw)} is not one of {self}")

    def to_dict(self) -> DomainData:
        return {"kind": "choice", "values": [element_data(value) for value in self.values]}

    def distance(self, a: Element[N], b: Element[N]) -> N:
        """The difference, if the values are numbers."""
        if not self.has_exact_distance:
            return super().distance(a, b)
        return absolute(cast(N, a) - cast(N, b))

    @property
    def diameter(self) -> Fraction | float:
        if not self.has_exact_distance:
            return super().diameter
        values = cast(tuple[Fraction, ...], self.values)
        return max(values) - min(values)

    @cached_property
    def has_exact_distance(self) -> bool:
        return all(is_finite_number(value) for value in self.values)

    @cached_property
    def _indices(self) -> dict[object, int]:
        return {value: index for index, value in enumerate(self.values)}

    @cached_property
    def _floats(self) -> list[Element[float]]:
        return [map_numbers(value, float) for value in self.values]

    @cached_property
    def _float_indices(self) -> dict[object, int]:
        return {value: index for index, value in enumerate(self._floats)}


def _read_value(raw: object) -> Element[Fraction]:
    if isinstance(raw, tuple | list):
        return tuple(map(_read_value, raw))
    if type(raw) is str and is_numeral(raw):  # In a file it could not be told from the number.
        raise InputError(f"The label {brief(raw)} of a Choice reads as a number. Give the number, or a word.")
    if raw is None or type(raw) in (str, bool):
        return cast(str | bool | None, raw)
    if isinstance(raw, numbers.Integral):
        return int(raw)
    if is_finite_number(raw):
        return to_fraction(rational(raw))
    raise InputError(f"A Choice holds strings, finite numbers and tuples of them, not {brief(raw)}. Use one of those.")


def _in_one_kind(values: list[Element[Fraction]]) -> list[Element[Fraction]]:
    """The values, where an int becomes a Fraction if another value has a Fraction in the same place."""
    if any(isinstance(value, Fraction) for value in values):
        return [Fraction(value) if type(value) is int else value for value in values]
    rows = [value for value in values if isinstance(value, tuple)]
    if len(rows) < len(values) or len({len(row) for row in rows}) > 1 or not rows[0]:
        return values
    columns = [_in_one_kind(list(column)) for column in zip(*rows, strict=True)]
    return list(zip(*columns, strict=True))


def _stands_for(raw: object, value: Element[Fraction], number: Reader[N]) -> bool:
    """Whether `raw` is this value, perhaps as a list, as text, or in another type of number."""
    parts = parts_of(raw)
    if isinstance(value, tuple):
        if parts is None or len(parts) != len(value):
            return False
        return all(_stands_for(part, wanted, number) for part, wanted in zip(parts, value, strict=True))
    if parts is not None:
        return False
    if isinstance(value, str):
        return isinstance(raw, str) and raw == value
    if isinstance(raw, str) and raw.lower() == str(value).lower():  # as a spreadsheet writes TRUE
        return True
    if value is None or raw is None:
        return raw is value
    if isinstance(raw, int) or getattr(raw, "dtype", None) == "bool":
        return bool(raw == value)
    try:
        return number(raw) == number(Fraction(value))
    except NotAnElement:
        return False

"""An element of a domain: a number, a label, or a tuple of elements.

Numbers change their type from one run to another: float, rational, `Exact` or `Traced`. Labels never do. An int is
a label, since code indexes with it: the edge of a graph, or the facility that serves an agent.
"""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import SupportsFloat, TypeAlias, TypeVar, cast

from adversary._errors import InputError
from adversary._numbers.parsing import parse_number
from adversary._numbers.rationals import format_exact
from adversary._numbers.types import N

T = TypeVar("T")
U = TypeVar("U")

Label: TypeAlias = int | str | bool | None
Element: TypeAlias = T | Label | tuple["Element[T]", ...]
ElementData: TypeAlias = Label | list["ElementData"]  # in JSON, where a number is text such as "1/3"
Constant: TypeAlias = int | Fraction  # a number that is part of a domain; every kind of number computes with it

_WORD = re.compile(r"[^\W\d][\w-]*")
_RESERVED = re.compile(r"α|alpha|^(empty|with|true|false|none)$", re.IGNORECASE)  # in a profile's inline notation


def is_label(leaf: object) -> bool:
    """Whether this part of an element stays as it is in every run."""
    return leaf is None or isinstance(leaf, int | str)


def map_numbers(element: Element[T], number: Callable[[T], U]) -> Element[U]:
    """The same element in another number type."""
    if isinstance(element, tuple):
        return tuple(map_numbers(part, number) for part in element)
    if is_label(element):
        return cast(Label, element)
    return number(cast(T, element))


def numbers_of(element: Element[T]) -> Iterator[T]:
    """The numbers in the element, from left to right."""
    if isinstance(element, tuple):
        for part in element:
            yield from numbers_of(part)
    elif not is_label(element):
        yield cast(T, element)


def element_data(element: Element[SupportsFloat]) -> ElementData:
    """The element as JSON holds it. `Domain.parse` reads it back."""
    if isinstance(element, tuple):
        return [element_data(part) for part in element]
    if is_label(element):
        return cast(Label, element)
    return format_exact(cast(SupportsFloat, element))


def element_text(element: Element[SupportsFloat]) -> str:
    """The element as a user would type it: `1/3`, `left` or `(2, 1/4)`."""
    return data_text(element_data(element))


def data_text(data: ElementData) -> str:
    """Like `element_text`, from the JSON form. A label that is more than a plain word stands in quotes."""
    if isinstance(data, list):
        return f"({', '.join(map(data_text, data))}{',' * (len(data) == 1)})"
    if not isinstance(data, str) or (_WORD.fullmatch(data) and not _RESERVED.search(data)) or is_numeral(data):
        return str(data)
    return repr(data)


def is_numeral(text: str) -> bool:
    """Whether the text reads as a number."""
    try:
        parse_number(text)
    except InputError:
        return False
    return True


def in_kind(constant: Constant, zero: N) -> N:
    """The constant as a number of the same type as `zero`."""
    if type(zero) is float:  # Adding a Fraction to a float gives the same, but slowly.
        return cast(N, float(constant))
    return zero + cast(int, constant)

"""Looking inside Python's functions."""

from collections.abc import Iterator
from contextlib import suppress
from types import CellType, CodeType


def nested_code(code: CodeType) -> Iterator[CodeType]:
    """The code itself, and that of every function, class and comprehension inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested_code(constant)


def held_by(cell: CellType) -> list[object]:
    """The value of a closure's cell in a list, or an empty list if it has none yet."""
    with suppress(ValueError):
        return [cell.cell_contents]
    return []


def closure_values(function: object) -> list[object]:
    """The values in the closure of a function. Other objects have none."""
    cells = getattr(function, "__closure__", None) or ()
    return [value for cell in cells for value in held_by(cell)]

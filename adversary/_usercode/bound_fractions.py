"""Fractions that are bound to a function's keywords, in its runs on floats.

They stay fractions as long as the code takes them, since it may ask for a numerator. But `numpy.sqrt` takes none.
"""

import functools
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from adversary._usercode.copying.state import is_array

Function = Callable[..., object]


def with_floats_if_needed(function: Function, prepare: Callable[[Function], Function] = lambda f: f) -> Function:
    """`prepare(function)`, which is called again with floats for the bound fractions if it refuses a type."""
    with_fractions = prepare(function)
    if not isinstance(function, functools.partial) or not any(map(_has_fraction, function.keywords.values())):
        return with_fractions
    rounded = {name: _rounded(value) for name, value in function.keywords.items()}
    with_floats = prepare(functools.partial(function, **rounded))

    def with_either(*arguments: object) -> object:
        with suppress(TypeError):
            return with_fractions(*arguments)
        return with_floats(*arguments)

    return with_either


def _has_fraction(value: object) -> bool:
    if is_array(value):
        return value.dtype == object and _has_fraction(value.tolist())
    return any(map(_has_fraction, value)) if isinstance(value, tuple | list) else isinstance(value, Fraction)


def _rounded(value: object) -> object:
    """The value with floats in place of its fractions."""
    if not _has_fraction(value):
        return value
    if is_array(value):
        import numpy

        return numpy.array(_rounded(value.tolist()))
    if isinstance(value, tuple | list) and type(value) in (tuple, list):
        return type(value)(map(_rounded, value))
    return float(value) if isinstance(value, Fraction) else value

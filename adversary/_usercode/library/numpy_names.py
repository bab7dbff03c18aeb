"""What the copy finds under each of numpy's names. Most functions are numpy's own, run on arrays of objects."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from adversary._numbers.watch import jogged, watch
from adversary._usercode import reals
from adversary._usercode.library import arrays, numpy_functions
from adversary._usercode.library.builtin import StandIn, standing_for


def stand_in(value: object) -> object:
    if isinstance(value, np.ufunc):
        return _Ufunc(value)
    if value is np.finfo:
        return _Limits
    if value is np.float64 or value is np.float32:
        return _FLOATS[value]
    if callable(value) and not isinstance(value, type):
        return _on_objects(numpy_functions.STAND_INS.get(value, value))
    return arrays.adopted(value)


def _to_real(x: Any = 0) -> object:
    return arrays.real_array(x) if np.ndim(x) else reals.real(x)


_FLOATS: dict[object, StandIn] = {kind: standing_for(kind, _to_real) for kind in (np.float64, np.float32)}


class _Limits:
    """`np.finfo`, with its floats as the fractions that they are."""

    def __init__(self, dtype: Any) -> None:
        self._limits = np.finfo(dtype.real if isinstance(dtype, StandIn) else dtype)

    def __getattr__(self, name: str) -> object:
        value = getattr(self._limits, name)
        return reals.adopted(Fraction(float(value))) if isinstance(value, np.floating) else value


class _Ufunc:
    def __init__(self, ufunc: np.ufunc) -> None:
        self._ufunc = ufunc

    def __call__(self, *inputs: object, **keywords: object) -> object:
        return _noting_floats(arrays.apply(self._ufunc, "__call__", *inputs, **keywords))

    def __getattr__(self, method: str) -> object:
        return partial(arrays.apply, self._ufunc, method)


def _noting_floats(answer: object) -> object:
    """A finite float in the answer has been rounded, or it would be an exact number."""
    entries = answer.flat if isinstance(answer, np.ndarray) else [answer]
    if any(isinstance(x, float) and math.isfinite(x) for x in entries):
        reals.note_rounding()
        if watch.jog is not None:
            return _jogged(answer)
    return answer


def _jogged(answer: object) -> object:
    if isinstance(answer, np.ndarray):
        return np.array([_jogged(x) for x in answer.flat], answer.dtype).reshape(answer.shape)
    return jogged(answer) if isinstance(answer, float) else answer


def _is_real_type(argument: object) -> bool:
    return isinstance(argument, StandIn) and arrays.is_real_type(argument)


def _on_objects(function: Callable[..., object]) -> Callable[..., object]:
    """The function, with objects wherever floats are asked for."""

    def call(*arguments: object, **keywords: object) -> object:
        wants_reals = arrays.is_real_type(keywords.get("dtype")) or any(map(_is_real_type, arguments))
        if wants_reals:
            arguments = tuple(object if _is_real_type(argument) else argument for argument in arguments)
            if "dtype" in keywords:
                keywords["dtype"] = object
        answer = function(*arguments, **keywords)
        if wants_reals and isinstance(answer, np.ndarray) and not all(map(reals.is_ours, answer.flat)):
            return arrays.real_array(answer)
        return _noting_floats(arrays.adopted(answer))

    return call

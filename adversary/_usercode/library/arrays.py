"""numpy's arrays over the reals: where the unchanged code has an array of floats, the copy has one of objects."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from adversary._usercode import reals
from adversary._usercode.library import ordering, standard
from adversary._usercode.library.builtin import StandIn
from adversary._usercode.reals import Scalar, real


def is_real_type(dtype: Any) -> bool:
    """Whether it names floats that are precise enough to stand for the reals."""
    if isinstance(dtype, StandIn):
        dtype = dtype.real
    return dtype is not None and np.dtype(dtype).kind == "f" and np.dtype(dtype).itemsize >= 4


def each(function: Callable[..., object], *arrays: object) -> np.ndarray:
    """The function of each element, in an array of objects."""
    plain = [np.asarray(array, dtype=object) for array in arrays]
    with np.errstate(all="ignore"):
        found = np.frompyfunc(function, len(plain), 1)(*plain)
    return np.asarray(found, dtype=object)


def real_array(values: object) -> np.ndarray:
    """What `np.array(values, dtype=float)` is over the reals."""
    return each(real, values).view(Array)


def adopted_array(array: np.ndarray) -> np.ndarray:
    """The array as an `Array`, with our numbers for its floats."""
    if type(array) not in (np.ndarray, Array):
        raise TypeError(type(array).__name__)  # A masked array would lose its mask, and a matrix its product.
    if array.dtype.kind == "f":
        return each(reals.adopted, array).view(Array)
    if array.dtype.kind == "O" and _is_mixed(array):
        return real_array(array)
    return array if type(array) is Array else array.view(Array)


def _is_mixed(array: np.ndarray) -> bool:
    """Whether it holds numbers, not all of them ours, which numpy would have made into floats."""
    others = [x for x in array.flat if not reals.is_ours(x)]
    if not all(isinstance(x, int | float | np.number | np.bool_) for x in others):
        return False
    return any(not isinstance(x, float) or reals.adopted(x) is not x for x in others)


def _has_plain_numbers(value: object) -> bool:
    """Whether it is a number or an array of them, with some that are not ours."""
    return not reals.is_ours(value) and _is_mixed(np.asarray(value, dtype=object))


def adopted(answer: object) -> object:
    """What numpy has returned, with our numbers for its floats."""
    if isinstance(answer, np.ndarray):
        return adopted_array(answer)
    if type(answer) in (tuple, list) and isinstance(answer, tuple | list):
        return type(answer)(map(adopted, answer))
    return reals.adopted(float(answer)) if isinstance(answer, np.floating) else reals.adopted(answer)


def _quotient(top: Scalar, bottom: Scalar) -> object:
    """Division as numpy has it, with infinities and NaN in place of an error."""
    if bottom != 0:
        return reals.divide(top, bottom)
    if top == 0 or standard.is_nan(top):
        return math.nan
    return math.inf if top > 0 else -math.inf


def _stepping(step: Callable[[Scalar], int]) -> Callable[[Scalar], object]:
    return lambda x: real(step(x)) if standard.is_finite(x) else x


def _extreme(is_better: Callable[[Scalar, Scalar], bool]) -> Callable[[Scalar, Scalar], Scalar]:
    return lambda a, b: b if standard.is_nan(b) or (not standard.is_nan(a) and is_better(b, a)) else a


# The ufuncs that numpy cannot apply to objects as it does to floats.
_TO_REALS: dict[np.ufunc, Callable[..., object]] = {
    np.true_divide: _quotient,
    np.sqrt: lambda x: math.nan if x < 0 else real(standard.square_root(x)),
    np.fabs: lambda x: abs(real(x)),
    np.floor: _stepping(math.floor),
    np.ceil: _stepping(math.ceil),
    np.trunc: _stepping(int),
    np.rint: _stepping(round),
    np.heaviside: lambda x, at_zero: real(at_zero if x == 0 else x > 0),
    np.copysign: standard.copysign,
    np.hypot: standard.hypot,
    np.minimum: _extreme(lambda a, b: a < b),
    np.maximum: _extreme(lambda a, b: a > b),
    np.fmod: standard.fmod,
}
_TO_BOOLS: dict[np.ufunc, Callable[..., object]] = {
    np.isnan: standard.is_nan,
    np.isinf: standard.is_infinite,
    np.isfinite: standard.is_finite,
}
_OF_INTEGERS = np.true_divide, np.sqrt, np.fabs, np.heaviside
_LOGICAL = np.logical_and, np.logical_or, np.logical_xor, np.logical_not


def apply(ufunc: np.ufunc, method: str, *inputs: object, **keywords: Any) -> object:
    """A ufunc, or one of its methods such as `reduce`."""
    arrays = [np.asarray(x) for x in inputs]
    if is_real_type(keywords.get("dtype")):
        del keywords["dtype"]
        arrays[0] = np.asarray(real_array(arrays[0]))
    if isinstance(keywords.get("where"), Array):
        keywords["where"] = np.asarray(keywords["where"])  # An `Array` would bring numpy back here.
    targets = keywords.pop("out", None)
    if targets is not None:
        targets = targets if isinstance(targets, tuple) else (targets,)
        keywords["out"] = tuple(map(np.asarray, targets))
    has_objects = any(array.dtype.kind == "O" for array in arrays)
    if has_objects and ufunc in _TO_BOOLS:
        return adopted(each(_TO_BOOLS[ufunc], *arrays).astype(bool)[()])
    if has_objects and ufunc in _LOGICAL:
        arrays = [array.astype(bool) for array in arrays]
    elif ufunc in _TO_REALS and (has_objects or ufunc in _OF_INTEGERS):
        ufunc = np.frompyfunc(_TO_REALS[ufunc], ufunc.nin, 1, identity=None)
    with np.errstate(invalid="ignore"):
        answer = getattr(ufunc, method)(*arrays, **keywords)
    if targets is not None:
        return targets[0]
    return real(answer) if has_objects and type(answer) is int else adopted(answer)


class Array(np.ndarray):
    """Any array of the copy. Integers and bools keep their own types."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: object, **keywords: object) -> object:
        return apply(ufunc, method, *inputs, **keywords)

    def __setitem__(self, index: Any, value: Any) -> None:
        """Among reals, an integer becomes a real. Otherwise the next call would copy the array, and not view it."""
        if self.dtype.kind == "O" and self.size and reals.is_ours(self.flat[0]) and _has_plain_numbers(value):
            value = real_array(value)[()]
        super().__setitem__(index, value)

    def astype(self, dtype: Any, *arguments: Any, **keywords: Any) -> np.ndarray:
        return real_array(self) if is_real_type(dtype) else super().astype(dtype, *arguments, **keywords)

    def argsort(self, *arguments: Any, **keywords: Any) -> np.ndarray:
        return adopted_array(ordering.argsort(self, *arguments, **keywords))

    def argpartition(self, *arguments: Any, **keywords: Any) -> np.ndarray:
        return adopted_array(ordering.argpartition(self, *arguments, **keywords))

    def sort(self, *arguments: Any, **keywords: Any) -> None:
        self[...] = ordering.sort(self, *arguments, **keywords)

    def argmin(self, *arguments: Any, out: None = None, **keywords: Any) -> Any:  # type: ignore[override]
        return adopted(ordering.first_extreme(np.argmin, self, *arguments, **keywords))

    def argmax(self, *arguments: Any, out: None = None, **keywords: Any) -> Any:  # type: ignore[override]
        return adopted(ordering.first_extreme(np.argmax, self, *arguments, **keywords))

    def clip(self, min: object = None, max: object = None, out: Any = None) -> Any:  # type: ignore[override]
        raised = self.copy() if min is None else apply(np.maximum, "__call__", self, min)
        return apply(np.minimum, "__call__", raised, raised if max is None else max, out=out)

    def round(self, decimals: int = 0, out: None = None) -> np.ndarray:  # type: ignore[override]
        if self.dtype.kind != "O":
            return super().round(decimals)
        return real_array(each(lambda x: round(x, decimals), self))

    def mean(self, axis: Any = None, dtype: object = None, out: None = None, **keywords: Any) -> object:  # type: ignore[override]
        sums = real_array(self).sum(axis, initial=0, **keywords)
        return apply(np.true_divide, "__call__", sums, np.ones(self.shape, int).sum(axis, **keywords))

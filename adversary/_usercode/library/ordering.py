"""numpy's functions that put numbers in order, with the ties and NaNs where numpy puts those of floats.

On objects, numpy's sorts are stable and know no NaN. On floats they need not be stable, even for four numbers. So
numpy is given floats that are in the same order as our numbers.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from adversary._usercode.library import standard


def nan_mask(array: np.ndarray) -> np.ndarray:
    """Where an array of objects holds NaN."""
    return np.array([isinstance(x, float) and math.isnan(x) for x in array.flat], dtype=bool).reshape(array.shape)


def _ranks(row: np.ndarray) -> list[float]:
    """Floats that compare as the numbers of the row do."""
    ranks = [0.0 if standard.is_finite(x) else float(x) for x in row]
    finite = [index for index, x in enumerate(row) if standard.is_finite(x)]
    for below, above in pairwise(sorted(finite, key=row.__getitem__)):
        ranks[above] = ranks[below] + (row[below] < row[above])
    return ranks


def _on_ranks(function: Callable[..., np.ndarray], array: np.ndarray, axis: int | None, **options: Any) -> np.ndarray:
    """The indices that `argsort` or `argpartition` gives for floats in the order of the array's numbers."""
    if array.size and all(map(standard.is_number, array.flat)):
        array = np.apply_along_axis(_ranks, axis or 0, array.ravel() if axis is None else array)
    return function(array, axis=axis, **options)


def argsort(a: object, axis: int | None = -1, kind: Any = None, *, stable: bool | None = None) -> np.ndarray:
    array = np.asarray(a)
    if stable:
        kind = "stable"
    is_stable = kind in ("stable", "mergesort")
    if array.dtype.kind != "O" or (is_stable and not nan_mask(array).any()):  # Then a tie needs no cell of its own.
        return np.argsort(array, axis, kind)
    return _on_ranks(np.argsort, array, axis, kind=kind)


def argpartition(a: object, kth: Any, axis: int | None = -1) -> np.ndarray:
    array = np.asarray(a)
    if array.dtype.kind != "O":
        return np.argpartition(array, kth, axis)
    return _on_ranks(np.argpartition, array, axis, kth=kth)


def sort(a: object, axis: int | None = -1, kind: Any = None) -> np.ndarray:
    array = np.asarray(a)
    if not nan_mask(array).any():
        return np.sort(array, axis, kind)
    return np.take_along_axis(array.ravel() if axis is None else array, argsort(array, axis, "stable"), axis)


def first_extreme(function: Callable[..., Any], a: object, axis: int | None = None, **options: Any) -> Any:
    """`np.argmin` or `np.argmax`. Both find the first NaN, if there is one."""
    array = np.asarray(a)
    found = function(array, axis, **options)
    if array.dtype.kind != "O":
        return found
    missing = nan_mask(array)
    return np.where(missing.any(axis, **options), missing.argmax(axis, **options), found)[()]

"""The functions of numpy that insist on floats, written again over the reals.

Each takes the usual arguments only. Any other raises a TypeError, and the code is then run on floats.
"""

import bisect
import math
from collections.abc import Callable
from functools import partial

import numpy as np

from adversary._usercode.library import ordering, standard
from adversary._usercode.library.arrays import Array, adopted_array, each, real_array
from adversary._usercode.reals import Scalar, is_ours, real


def _reals(values: object) -> list[Scalar]:
    return list(real_array(values).flat)


def _reducing(
    function: Callable[[list[Scalar]], object], values: object, axis: int | None, keepdims: bool = False
) -> object:
    """The function of all the values, or of each row along the axis."""
    array = real_array(values)
    if axis is None:
        shape = (1,) * array.ndim if keepdims else ()
        found = np.full(shape, function(list(array.flat)), dtype=object)
        return found[()]
    rows = np.moveaxis(np.asarray(array), axis, -1)
    found = np.array([function(list(rows[index])) for index in np.ndindex(rows.shape[:-1])], dtype=object)
    found = found.reshape(rows.shape[:-1])
    return np.expand_dims(found, axis) if keepdims else found[()]


def _quantile_of(xs: list[Scalar], share: Scalar, method: str) -> object:
    if not 0 <= share <= 1:
        raise ValueError("Quantiles must be in the range [0, 1]")
    if not xs or any(map(standard.is_nan, xs)):
        return math.nan
    xs = sorted(xs)
    rank = share * (len(xs) - 1)
    low = xs[math.floor(rank)]
    high = xs[math.ceil(rank)]
    match method:
        case "linear":
            if low is high:
                return low
            if not (standard.is_finite(low) and standard.is_finite(high)):
                raise TypeError("between infinities")  # numpy's median and quantile differ there.
            return low + (high - low) * (rank - math.floor(rank))
        case "lower":
            return low
        case "higher":
            return high
        case "nearest":
            return xs[round(rank)]
        case "inverted_cdf":
            return xs[max(math.ceil(share * len(xs)) - 1, 0)]
        case "midpoint":
            return (low + high) / 2
    raise TypeError(method)


def quantile(
    a: object, q: object, axis: int | None = None, *, method: str = "linear", keepdims: bool = False
) -> object:
    def at(share: Scalar) -> object:
        return _reducing(lambda xs: _quantile_of(xs, share, method), a, axis, keepdims)

    shares = real_array(q)
    return np.array([at(share) for share in shares], dtype=object) if shares.ndim else at(real(shares.item()))


def percentile(
    a: object, q: object, axis: int | None = None, *, method: str = "linear", keepdims: bool = False
) -> object:
    return quantile(a, real_array(q) / 100, axis, method=method, keepdims=keepdims)


def median(a: object, axis: int | None = None, *, keepdims: bool = False) -> object:
    return quantile(a, standard.HALF, axis, keepdims=keepdims)


def _ignoring_nan(function: Callable[[list[Scalar]], object]) -> Callable[..., object]:
    def on_rest(xs: list[Scalar]) -> object:
        rest = [x for x in xs if not standard.is_nan(x)]
        return function(rest) if rest else math.nan

    return lambda a, axis=None: _reducing(on_rest, a, axis)


def mean(a: object, axis: int | None = None, *, keepdims: bool = False) -> object:
    return real_array(a).mean(axis, keepdims=keepdims)


def average(a: object, axis: int | None = None, weights: object = None) -> object:
    return np.average(real_array(a), axis, None if weights is None else real_array(weights))


def linspace(start: Scalar, stop: Scalar, num: int = 50, endpoint: bool = True, dtype: type = object) -> object:
    steps = max(num - 1 if endpoint else num, 1)
    step = (real(stop) - start) / steps  # as numpy has it, so that a point counts as rounded where numpy's is
    points = [real(start) + step * k for k in range(num)]
    return np.array(list(map(math.floor, points)) if np.dtype(dtype).kind in "iu" else points, dtype=dtype)


def arange(*ends: Scalar, dtype: type | None = None) -> object:
    if all(isinstance(end, int | np.integer) for end in ends):
        return np.arange(*map(int, ends), dtype=dtype)
    start = ends[0] if len(ends) > 1 else real(0)
    stop = ends[1] if len(ends) > 1 else ends[0]
    step = ends[2] if len(ends) > 2 else real(1)
    if np.dtype(dtype or object).kind != "O":
        raise TypeError(dtype)  # numpy would round the step.
    count = math.ceil((real(stop) - start) / step)
    return np.array([real(start) + step * k for k in range(count)], dtype=object)


def rounded(a: object, decimals: int = 0) -> object:
    return adopted_array(np.asarray(a)).round(decimals)[()]


def isclose(a: object, b: object, rtol: object = "1e-5", atol: object = "1e-8") -> object:
    def is_close(x: Scalar, y: Scalar) -> bool:
        if not (standard.is_finite(x) and standard.is_finite(y)):
            return x == y
        return abs(x - y) <= real(atol) + real(rtol) * abs(y)

    return each(is_close, a, b).astype(bool)[()]


def nan_to_num(x: object, *, nan: object = 0, posinf: object = None, neginf: object = None) -> object:
    def replaced(value: Scalar) -> object:
        if standard.is_finite(value):
            return value
        if standard.is_nan(value):
            return real(nan)
        given = posinf if value > 0 else neginf
        return np.nan_to_num(float(value)) if given is None else real(given)

    array = np.asarray(x)
    return each(replaced, array)[()] if array.dtype.kind in "Of" else array[()]


def clip(a: object, a_min: object = None, a_max: object = None, out: object = None, **bounds: object) -> object:
    """Newer versions of numpy also call the bounds `min` and `max`."""
    return adopted_array(np.asarray(a)).view(Array).clip(out=out, **{"min": a_min, "max": a_max, **bounds})


def interp(x: object, xp: object, fp: object) -> object:
    knots = _reals(xp)
    heights = _reals(fp)
    if knots != sorted(knots):
        raise TypeError("knots that do not rise")

    def at(point: Scalar) -> Scalar:
        k = bisect.bisect_right(knots, point)
        if k in (0, len(knots)):
            return heights[max(k - 1, 0)]
        return heights[k - 1] + (heights[k] - heights[k - 1]) * (point - knots[k - 1]) / (knots[k] - knots[k - 1])

    return each(at, x)[()]


def digitize(x: object, bins: object, right: bool = False) -> object:
    edges = _reals(bins)
    if edges != sorted(edges):
        raise TypeError("falling bins")
    return np.searchsorted(real_array(edges), real_array(x)[()], "left" if right else "right")


def bincount(x: list[int], weights: object = None, minlength: int = 0) -> object:
    counts = np.bincount(x, minlength=minlength)
    if weights is None:
        return counts
    totals = [real(0)] * len(counts)
    for index, weight in zip(x, _reals(weights), strict=True):
        totals[index] += weight
    return real_array(totals)


def norm(x: object, ord: float | None = None, axis: int | None = None, keepdims: bool = False) -> object:
    def of_vector(xs: list[Scalar]) -> object:
        if ord is None or ord == 2:
            return standard.square_root(standard.total(x * x for x in xs))
        if ord not in (1, math.inf):
            raise TypeError(ord)
        return standard.total(map(abs, xs)) if ord == 1 else max(map(abs, xs))

    if axis is None and ord is not None and real_array(x).ndim != 1:
        raise TypeError("the norm of a matrix")
    return _reducing(of_vector, x, axis, keepdims)


STAND_INS: dict[object, Callable[..., object]] = {
    np.quantile: quantile,
    np.percentile: percentile,
    np.median: median,
    np.mean: mean,
    np.average: average,
    np.nanmin: _ignoring_nan(min),
    np.nanmax: _ignoring_nan(max),
    np.nanmean: _ignoring_nan(standard.mean),
    np.nanmedian: _ignoring_nan(median),
    np.linspace: linspace,
    np.arange: arange,
    np.round: rounded,
    np.around: rounded,
    np.isclose: isclose,
    np.allclose: lambda *arguments, **keywords: bool(np.asarray(isclose(*arguments, **keywords)).all()),
    np.nan_to_num: nan_to_num,
    np.clip: clip,
    np.sort: ordering.sort,
    np.argsort: ordering.argsort,
    np.argpartition: ordering.argpartition,
    np.argmin: partial(ordering.first_extreme, np.argmin),
    np.argmax: partial(ordering.first_extreme, np.argmax),
    np.interp: interp,
    np.digitize: digitize,
    np.bincount: bincount,
    np.linalg.norm: norm,
    np.empty: np.zeros,  # Its leftovers would be read as numbers.
    np.empty_like: np.zeros_like,
    np.isscalar: lambda x: is_ours(x) or np.isscalar(x),
}

"""`math`, `statistics` and `operator` over the reals: the functions that would otherwise go through floats."""

import math
import numbers
import operator
import statistics
from collections.abc import Callable, Iterable

from adversary._numbers.watch import jogged
from adversary._usercode import blindfold
from adversary._usercode.reals import Scalar, adopted, divide, is_ours, note_rounding, power, real, typed

HALF = real("0.5")


def total(xs: Iterable[object]) -> Scalar:
    return sum(map(real, xs), real(0))


def square_root(x: Scalar) -> object:
    if x < 0:
        raise ValueError("math domain error")
    return power(x, HALF)


def is_close(a: Scalar, b: Scalar, *, rel_tol: object = typed(1e-9), abs_tol: object = 0) -> bool:
    if not (is_finite(a) and is_finite(b)):
        return a == b
    return abs(a - b) <= max(real(rel_tol) * max(abs(a), abs(b)), real(abs_tol))


def is_number(x: object) -> bool:
    return is_ours(x) or isinstance(x, numbers.Real)


def _classifying(test: Callable[[float], bool]) -> Callable[[Scalar], bool]:
    return lambda x: test(0.0 if is_ours(x) else float(x))


is_finite = _classifying(math.isfinite)
is_infinite = _classifying(math.isinf)
is_nan = _classifying(math.isnan)


def copysign(size: Scalar, sign: Scalar) -> Scalar:
    return -abs(real(size)) if sign < 0 else abs(real(size))


def fmod(x: Scalar, y: Scalar) -> Scalar:
    return real(x) - y * int(divide(x, y))


def distance(p: Iterable[Scalar], q: Iterable[Scalar]) -> object:
    return hypot(*(a - b for a, b in zip(p, q, strict=True)))


def hypot(*xs: Scalar) -> object:
    return square_root(total(x * x for x in xs))


def variance(data: Iterable[Scalar], lost_degrees: int) -> Scalar:
    xs = list(data)
    if len(xs) <= lost_degrees:
        raise statistics.StatisticsError("too few data points for a variance")
    centre = mean(xs)
    return total((x - centre) ** 2 for x in xs) / (len(xs) - lost_degrees)


def mean(data: Iterable[Scalar], weights: Iterable[Scalar] | None = None) -> Scalar:
    xs = list(data)
    if not xs:
        raise statistics.StatisticsError("mean requires at least one data point")
    if weights is None:
        return total(xs) / len(xs)
    shares = list(weights)
    return total(x * share for x, share in zip(xs, shares, strict=True)) / total(shares)


def _statistics_mean(data: Iterable[Scalar]) -> object:
    """A whole mean of integers is an integer."""
    xs = list(data)
    found = mean(xs)
    return int(found) if all(isinstance(x, int) for x in xs) and found == int(found) else found


def _of_sorted(median: Callable[..., object]) -> Callable[[object], object]:
    """A median, which a proof thus knows to ignore the order of the agents."""
    return lambda data: adopted(median(blindfold.BUILTINS["sorted"](data)))


def _rounding(function: Callable[..., float]) -> Callable[..., float]:
    def rounded(*arguments: object) -> float:
        answer = function(*arguments)
        note_rounding()
        return jogged(answer)

    return rounded


_IRRATIONAL = (
    *(math.exp, math.exp2, math.expm1, math.log, math.log2, math.log10, math.log1p, math.cbrt),
    *(math.sin, math.cos, math.tan, math.asin, math.acos, math.atan, math.atan2, math.radians, math.degrees),
    *(math.sinh, math.cosh, math.tanh, math.asinh, math.acosh, math.atanh),
    *(math.erf, math.erfc, math.gamma, math.lgamma),
)

STAND_INS: dict[object, object] = {
    **{function: _rounding(function) for function in _IRRATIONAL},
    math.fsum: total,
    math.fabs: lambda x: abs(real(x)),
    math.sqrt: square_root,
    math.pow: lambda x, y: real(power(x, y)),
    math.copysign: copysign,
    math.hypot: hypot,
    math.dist: distance,
    math.fmod: fmod,
    math.modf: lambda x: (real(x) - int(x), real(int(x))),
    math.isclose: is_close,
    math.isfinite: is_finite,
    math.isinf: is_infinite,
    math.isnan: is_nan,
    statistics.mean: _statistics_mean,
    statistics.median: _of_sorted(statistics.median),
    statistics.median_low: _of_sorted(statistics.median_low),
    statistics.median_high: _of_sorted(statistics.median_high),
    statistics.fmean: mean,
    statistics.variance: lambda data: variance(data, 1),
    statistics.pvariance: lambda data: variance(data, 0),
    statistics.stdev: lambda data: square_root(variance(data, 1)),
    statistics.pstdev: lambda data: square_root(variance(data, 0)),
    operator.truediv: divide,
    operator.pow: power,
}

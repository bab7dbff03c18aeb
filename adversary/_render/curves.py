"""A function on [0, 1], sampled into a few points that can be saved and drawn."""

from collections import deque
from collections.abc import Callable, Iterable
from itertools import islice, pairwise
from typing import TypeAlias

from gmpy2 import mpq

from adversary import _cutoff
from adversary._numbers.infinity import is_infinite
from adversary._numbers.types import Rational
from adversary._usercode.errors import FunctionError

Curve: TypeAlias = tuple[tuple[float, float | None], ...]  # points to join; a height of None is a break
Function: TypeAlias = Callable[[Rational], float | None]
_Sample: TypeAlias = tuple[Rational, float | None]

_GRID = 48
_MOST_KINKS = 48
_MOST_SAMPLES = 900
_FINEST = mpq(1, 2**14)  # A curve that is still not straight over this distance has a jump.
_STRAIGHT = 1e-3  # as a share of a curve's range


def sample_curve(function: Function, kinks: Iterable[Rational]) -> Curve:
    """Samples a grid and the likely `kinks`, and then more finely wherever the curve is not straight."""
    xs = {mpq(k, _GRID) for k in range(_GRID + 1)} | set(islice(kinks, _MOST_KINKS))
    known = {x: value_or_none(function, x) for x in sorted(xs)}
    heights = [y for y in known.values() if y is not None] or [0.0]
    slack = _STRAIGHT * (max(heights) - min(heights)) + 1e-12
    unsure = deque(pairwise(known))  # the coarse pieces first
    while unsure:
        low, high = unsure.popleft()
        middle = (low + high) / 2
        if high - low < _FINEST:
            if _jumps(known[low], known[high], slack):
                known[middle] = None
        elif len(known) < _MOST_SAMPLES:
            known[middle] = value_or_none(function, middle)
            if not _is_straight(known[low], known[middle], known[high], slack):
                unsure += [(low, middle), (middle, high)]
    return tuple(_rounded(x, y) for x, y in _corners(sorted(known.items()), slack / 100))


def sample_points(function: Function, xs: Iterable[Rational]) -> Curve:
    """The function at these points alone, with a break after each."""
    return tuple(point for x in sorted(xs) for point in (_rounded(x, value_or_none(function, x)), _rounded(x, None)))


def value_or_none(function: Function, x: Rational) -> float | None:
    """None if users' code fails at x, or gives infinity. The result stands, and its curve just has a gap."""
    _cutoff.check()
    try:
        height = function(x)
    except FunctionError:
        return None
    return None if is_infinite(height) else height


def _jumps(left: float | None, right: float | None, slack: float) -> bool:
    return left is not None and right is not None and abs(left - right) > 10 * slack


def _is_straight(left: float | None, middle: float | None, right: float | None, slack: float) -> bool:
    if left is None or middle is None or right is None:
        return left is None and middle is None and right is None
    return abs(middle - (left + right) / 2) <= slack


def _corners(points: list[_Sample], slack: float) -> list[_Sample]:
    """The points that neither lie on a straight piece nor inside a gap."""
    kept = points[:1]
    for (x, y), (next_x, next_y) in pairwise(points[1:]):
        last_x, last_y = kept[-1]
        if y is None or last_y is None or next_y is None:
            is_needed = y is not None or last_y is not None
        else:
            slope_before = (y - last_y) / float(x - last_x)
            slope_after = (next_y - y) / float(next_x - x)
            is_needed = abs(slope_before - slope_after) > slack
        if is_needed:
            kept.append((x, y))
    return kept + points[-1:]


def _rounded(x: Rational, y: float | None) -> tuple[float, float | None]:
    return round(float(x), 6), None if y is None else float(f"{y:.6g}")

"""The best point of a segment.

The steps use lines and parabolas through sampled values. On exact numbers they therefore land exactly on a crossing of
two costs, or on a mean. The loss is infinite where an outcome is not allowed, and bisection finds that border.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from operator import itemgetter
from typing import TypeAlias

from adversary._models.optimum.envelope import lowest_between_sites
from adversary._numbers.exact import Exact
from adversary._numbers.infinity import is_infinite
from adversary._numbers.rationals import snap
from adversary._numbers.types import N, Rational

_Sample: TypeAlias = tuple[N, N]  # a loss, and the point that has it

_GRID = 12  # A thorough search also tries these fractions of the segment, in case the costs bend away from the sites.
_loss_of = itemgetter(0)


def along_line(parts_at: Callable[[N], Sequence[N]], sites: list[N], most_sites: int, thorough: bool) -> _Sample[N]:
    """The least loss found, and where: at the sites, then in the gaps between the best.

    The loss is the largest of `parts_at`. The sites are in order, include both ends, and are where it may bend.
    """

    def loss(y: N) -> N:
        return max(parts_at(y))

    sites = _around_best(loss, sites, most_sites)
    parts = [parts_at(y) for y in sites]
    moving = _moving(parts)
    if moving is not None:  # The others only hide where these are least. Another slot may lower them afterwards.
        return along_line(lambda y: _only(moving, parts_at(y)), sites, most_sites, thorough)
    samples = list(zip(map(max, parts), sites))
    best = min(samples)
    further = []
    if thorough or is_infinite(best[0]):
        further = [sites[0] + (sites[-1] - sites[0]) * k / _GRID for k in range(1, _GRID)]
    if len(parts[0]) > 1 and not any(is_infinite(value) for value, _ in samples):
        further.append(lowest_between_sites(sites, parts)[1])
    if further:
        samples += [(loss(y), y) for y in sorted({*further}.difference(sites))]
        samples.sort(key=itemgetter(1))
        best = min(samples)
    for left, right in _promising_gaps(samples, best[0], thorough):
        best = min(best, _within_any_gap(loss, left, right, thorough), key=_loss_of)
    if thorough:  # Where curved costs cross, the steps only come close.
        simple = sorted({_simplified(best[1], 10.0**-digits) for digits in (3, 6, 9)})
        best = min([*((loss(y), y) for y in simple if sites[0] <= y <= sites[-1]), best], key=_loss_of)
    return best


def _moving(parts: list[Sequence[N]]) -> list[int] | None:
    """The parts that differ between the sites, unless all do or none."""
    count = len(parts[0])
    if count == 1 or any(len(each) != count for each in parts):
        return None
    moving = [k for k, values in enumerate(zip(*parts)) if values.count(values[0]) < len(values)]
    return moving if 0 < len(moving) < count else None


def _only(indices: list[int], parts: Sequence[N]) -> Sequence[N]:
    return [parts[k] for k in indices] if len(parts) > indices[-1] else parts


def _around_best(loss: Callable[[N], N], sites: list[N], most: int) -> list[N]:
    """At most so many neighbouring sites. Of more, we try every k-th and close in on the best."""
    while len(sites) > most:
        stride = -(-len(sites) // (most // 2))
        best = min([*range(0, len(sites), stride), len(sites) - 1], key=lambda index: loss(sites[index]))
        sites = sites[max(best - stride, 0) : best + stride + 1]
    return sites


def _promising_gaps(samples: list[_Sample[N]], least: N, thorough: bool) -> list[tuple[_Sample[N], _Sample[N]]]:
    gaps = list(pairwise(samples))
    if thorough or not gaps:
        return sorted(gaps, key=min)[:16]
    widest = max(gaps, key=lambda gap: gap[1][1] - gap[0][1])
    return [gap for gap in gaps if min(gap)[0] == least or gap is widest]


def _within_any_gap(loss: Callable[[N], N], left: _Sample[N], right: _Sample[N], thorough: bool) -> _Sample[N]:
    """The least loss found between two samples, of which either may be infinite."""
    if is_infinite(left[0]) and is_infinite(right[0]):
        return left
    if is_infinite(left[0]):
        left = _border(loss, right, left[1], thorough)
    elif is_infinite(right[0]):
        right = _border(loss, left, right[1], thorough)
    return _within_gap(loss, left, right, thorough) if left[1] < right[1] else left


def _border(loss: Callable[[N], N], start: _Sample[N], outside: N, thorough: bool) -> _Sample[N]:
    """The last finite loss on the way from the start to `outside`. If the loss does not fall that way, the start."""
    at_start, y = start
    is_exact = type(y) is Exact
    if not loss(y + (outside - y) / (10**15 if is_exact else 10**6)) < at_start:
        return start
    last = start
    for _ in range(64 if is_exact else 50 if thorough else 30):
        middle = (last[1] + outside) / 2
        at_middle = loss(middle)
        if is_infinite(at_middle):
            outside = middle
        else:
            last = at_middle, middle
    simple = _simplified(last[1], abs(outside - last[1]))
    is_beyond_start = (simple - y) * (outside - y) > 0 and abs(simple - y) <= abs(outside - y)
    return min((loss(simple), simple), last, key=_loss_of) if is_beyond_start else last


def _simplified(y: N, tolerance: object) -> N:
    """A simple fraction near y, in the same kind of number."""
    number: Callable[..., N] = type(y)
    simple: Callable[..., Rational] = snap  # Floats and `Exact` numbers both have the `as_integer_ratio` that it needs.
    return number(simple(y, tolerance))


def _within_gap(loss: Callable[[N], N], left: _Sample[N], right: _Sample[N], thorough: bool) -> _Sample[N]:
    """Cutting planes: intersect the tangents at both ends, and keep the side on which the loss still falls."""
    at_a, a = left
    at_b, b = right
    best = min(left, right)
    is_exact = type(a) is Exact
    h = (b - a) / (10**15 if is_exact else 10**6)  # the step over which a slope is taken
    if not is_exact and float(h) < 4e-16 * float(max(-a, b)) + 1e-100:  # too narrow for floats to take a slope
        return best
    slope_a = (loss(a + h) - at_a) / h
    if slope_a >= 0:
        return best
    slope_b = (at_b - loss(b - h)) / h
    if slope_b <= 0:
        return best
    for step in range(40 if thorough else 6):
        y = (at_b - at_a + slope_a * a - slope_b * b) / (slope_a - slope_b)
        if is_exact and _has_too_many_digits(y, h):
            y = _simplified(y, h)  # Curved costs would double the digits at each step.
        if not a < y < b:
            y = (a + b) / 2
        at_y = loss(y)
        if is_infinite(at_y):
            return min(best, _border(loss, (at_a, a), y, thorough), _border(loss, (at_b, b), y, thorough))
        best = min(best, (at_y, y))
        off_tangent = at_y - at_a - slope_a * (y - a)
        if not off_tangent or (not is_exact and abs(float(off_tangent)) <= 1e-9 * float(b - a)):
            break
        # The parabola through the three samples has this curvature, and its lowest point at `vertex`.
        secant = (at_y - at_a) / (y - a)
        curvature = ((at_b - at_y) / (b - y) - secant) / (b - a)
        if curvature > 0 and step < 8:
            vertex = (a + y - secant / curvature) / 2
            if a < vertex < b:
                at_vertex = loss(vertex)
                best = min(best, (at_vertex, vertex))
                off_parabola = at_vertex - at_y + curvature * ((y - vertex) * (y - vertex))
                if _is_zero(off_parabola) and not _is_zero(y - vertex):
                    break
        if min(y - a, b - y) <= 4 * h:
            break
        slope = (loss(y + h) - at_y) / h
        if is_infinite(slope):
            break
        if slope < 0:
            a = y
            at_a = at_y
            slope_a = slope
        else:
            b = y
            at_b = at_y
            slope_b = slope
    return best


def _has_too_many_digits(y: object, step: object) -> bool:
    if isinstance(y, Exact) and isinstance(step, Exact):
        return y.denominator > max(step.denominator, 10**20) ** 3
    return False


def _is_zero(x: N) -> bool:
    """Whether x is 0, or as a float within rounding of it."""
    return not x if type(x) is Exact else abs(float(x)) <= 1e-14

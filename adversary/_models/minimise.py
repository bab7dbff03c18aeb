"""The best outcome of a model that does not come with its own optimum.

Whatever is returned is feasible, so a miss can only understate a ratio. The steps use lines and parabolas through
sampled values. On exact numbers they therefore land exactly on a crossing of two costs, or on a mean.
"""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import combinations, combinations_with_replacement, pairwise
from math import comb

from adversary._domains.outcome import Place
from adversary._numbers.exact import Exact
from adversary._numbers.rationals import snap
from adversary._numbers.types import N, Rational

_GRID = 12  # a thorough search also starts from these fractions, in case the costs bend away from the agents


def minimise(loss: Callable[[Place[N]], N], facilities: int, one: N, kinks: Iterable[N], thorough: bool) -> Place[N]:
    """The place with the least loss found. `kinks` are where the loss may bend, such as the agents' locations.

    `one` is 1, as a float or as an `Exact` number.
    """
    sites = sorted({one * 0, one, *kinks})
    if facilities == 1:
        return _along_line(loss, sites, one, thorough)[1]
    candidates = sites
    if thorough and comb(len(sites) ** 2 // 2 + facilities, facilities) <= 500:
        candidates = sorted({*sites, *((a + b) / 2 for a, b in combinations(sites, 2))})
    starts = sorted((loss(place), place) for place in _placements(candidates, facilities, thorough))
    best_starts = starts[:2] if thorough else starts[:1]
    _, place = min(_descend(loss, start, sites, one, thorough) for start in best_starts)
    return place


def _placements(sites: list[N], facilities: int, thorough: bool) -> Iterable[tuple[N, ...]]:
    """Places to start from, few enough to try: the middles of runs of sites, and then the sites themselves."""
    inner = sites[1:-1] or sites
    for span in (sites, inner, sites[1:], sites[:-1]):
        if len(span) >= facilities and comb(len(span) - 1, facilities - 1) <= 50:
            for cuts in combinations(range(1, len(span)), facilities - 1):
                yield tuple((span[a] + span[b - 1]) / 2 for a, b in pairwise((0, *cuts, len(span))))
    while comb(len(sites) + facilities - 1, facilities) > (600 if thorough else 60) and len(sites) > 2:
        sites = [*sites[:-1:2], sites[-1]]
    yield from combinations_with_replacement(sites, facilities)


def _descend(
    loss: Callable[[Place[N]], N], start: tuple[N, tuple[N, ...]], sites: list[N], one: N, thorough: bool
) -> tuple[N, tuple[N, ...]]:
    """Move one facility at a time. The facilities may differ in kind, so their order is tried reversed too."""
    reversed_place = start[1][::-1]
    least, place = min(start, (loss(reversed_place), reversed_place))
    for _ in range(3 if thorough else 0):
        before = least
        for k in range(len(place)):
            left = place[:k]
            right = place[k + 1 :]
            value, y = _along_line(partial(_loss_between, loss, left, right), sites, one, thorough=False, steps=12)
            if value < least:
                least = value
                place = (*left, y, *right)
        if least == before:
            break
    return least, place


def _loss_between(loss: Callable[[Place[N]], N], left: tuple[N, ...], right: tuple[N, ...], y: N) -> N:
    return loss((*left, y, *right))


def _along_line(loss: Callable[[N], N], sites: list[N], one: N, thorough: bool, steps: int = 6) -> tuple[N, N]:
    """The least loss found for one facility, and its location: at the sites, then in the gaps between the best."""
    if thorough:
        sites = sorted({*sites, *(one * k / _GRID for k in range(1, _GRID))})
    samples = [(loss(y), y) for y in sites]
    best = min(samples)
    gaps = list(pairwise(samples))
    if thorough:
        gaps = sorted(gaps, key=min)[:16]
    else:
        widest = max(gaps, key=lambda gap: gap[1][1] - gap[0][1])
        gaps = [gap for gap in gaps if min(gap)[0] == best[0] or gap is widest]
    for left, right in gaps:
        best = min(best, _within_gap(loss, left, right, 40 if thorough else steps), key=lambda sample: sample[0])
    if thorough:  # Where curved costs cross, the steps only come close.
        near = [(loss(y), y) for y in {_simplified(best[1], 10.0**-digits) for digits in (3, 6, 9)}]
        best = min([*near, best], key=lambda sample: sample[0])
    return best


def _simplified(y: N, tolerance: object) -> N:
    """A simple fraction near y, in the same kind of number."""
    number: Callable[..., N] = type(y)
    simple: Callable[..., Rational] = snap  # Floats and `Exact` numbers both have the `as_integer_ratio` that it needs.
    return number(simple(y, tolerance))


def _within_gap(loss: Callable[[N], N], left: tuple[N, N], right: tuple[N, N], steps: int) -> tuple[N, N]:
    """Cutting planes: intersect the tangents at both ends, and keep the side on which the loss still falls."""
    at_a, a = left
    at_b, b = right
    best = min(left, right)
    is_exact = type(a) is Exact
    h = (b - a) / (10**15 if is_exact else 10**6)  # the step over which a slope is taken
    if not is_exact and float(h) < 4e-16 * float(b) + 1e-100:  # too narrow for floats to take a slope
        return best
    slope_a = (loss(a + h) - at_a) / h
    if slope_a >= 0:
        return best
    slope_b = (at_b - loss(b - h)) / h
    if slope_b <= 0:
        return best
    for step in range(steps):
        y = (at_b - at_a + slope_a * a - slope_b * b) / (slope_a - slope_b)
        if is_exact and _has_too_many_digits(y, h):
            y = _simplified(y, h)  # Curved costs would double the digits at each step.
        if not a < y < b:
            y = (a + b) / 2
        at_y = loss(y)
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

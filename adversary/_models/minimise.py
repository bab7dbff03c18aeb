"""The best outcome of a model that does not come with its own optimum.

Whatever is returned is feasible, so a miss can only understate a ratio. The steps use lines and parabolas through
sampled values. On exact numbers they therefore land exactly on a crossing of two costs, or on a mean.
"""

from collections.abc import Callable, Iterable
from itertools import combinations, combinations_with_replacement, pairwise
from math import comb

from adversary._domains.outcome import Place
from adversary._numbers.exact import Exact
from adversary._numbers.rationals import snap
from adversary._numbers.types import Number

_GRID = 12  # a thorough search also starts from these fractions, in case the costs bend away from the agents


def minimise(
    loss: Callable[[Place], Number], facilities: int, one: Number, marks: Iterable[Number], thorough: bool
) -> Place:
    """`marks` are where the loss may bend, such as the agents' locations. `one` gives the number type."""
    sites = sorted({one * 0, one, *marks})
    if facilities == 1:
        return _along_line(loss, sites, one, thorough)[1]
    spots = sites
    if thorough and comb(len(sites) ** 2 // 2 + facilities, facilities) <= 500:
        spots = sorted({*sites, *((a + b) / 2 for a, b in combinations(sites, 2))})
    starts = sorted((loss(place), place) for place in _placements(spots, facilities, thorough))
    return min(_descend(loss, start, sites, one, thorough) for start in starts[: 2 if thorough else 1])[1]


def _placements(sites: list[Number], facilities: int, thorough: bool) -> Iterable[tuple[Number, ...]]:
    """Ways to put the facilities on sites; few enough to try. Beside them, the middles of a split into runs."""
    inner = sites[1:-1] or sites
    for span in (sites, inner, sites[1:], sites[:-1]):
        if len(span) >= facilities and comb(len(span) - 1, facilities - 1) <= 50:
            for cuts in combinations(range(1, len(span)), facilities - 1):
                yield tuple((span[a] + span[b - 1]) / 2 for a, b in pairwise((0, *cuts, len(span))))
    while comb(len(sites) + facilities - 1, facilities) > (600 if thorough else 60) and len(sites) > 2:
        sites = [*sites[:-1:2], sites[-1]]
    yield from combinations_with_replacement(sites, facilities)


def _descend(
    loss: Callable[[Place], Number], best: tuple[Number, Place], sites: list[Number], one: Number, thorough: bool
) -> tuple[Number, Place]:
    """Move one facility at a time. The facilities may differ in kind, so their order is tried reversed too."""
    best = min(best, (loss(best[1][::-1]), best[1][::-1]))
    for _ in range(3 if thorough else 0):
        before = best[0]
        for k in range(len(best[1])):
            left, right = best[1][:k], best[1][k + 1 :]
            value, y = _along_line(lambda y, left=left, right=right: loss((*left, y, *right)), sites, one, False, 12)
            if value < best[0]:
                best = value, (*left, y, *right)
        if best[0] == before:
            break
    return best


def _along_line(
    loss: Callable[..., Number], sites: list[Number], one: Number, thorough: bool, steps: int = 6
) -> tuple[Number, Number]:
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
        near = [(loss(y), y) for y in {type(one)(snap(best[1], 10.0**-digits)) for digits in (3, 6, 9)}]
        best = min([*near, best], key=lambda sample: sample[0])
    return best


def _within_gap(
    loss: Callable[[Number], Number], left: tuple[Number, Number], right: tuple[Number, Number], steps: int
) -> tuple[Number, Number]:
    """Cutting planes: intersect the tangents at both ends, and keep the side on which the loss still falls."""
    (at_a, a), (at_b, b) = left, right
    best = min(left, right)
    h = (b - a) / (10**15 if type(a) is Exact else 10**6)
    if type(a) is not Exact and h < 4e-16 * b + 1e-100:  # too narrow for floats to take a slope
        return best
    slope_a = (loss(a + h) - at_a) / h
    if slope_a >= 0 or (slope_b := (at_b - loss(b - h)) / h) <= 0:
        return best
    for step in range(steps):
        y = (at_b - at_a + slope_a * a - slope_b * b) / (slope_a - slope_b)
        if type(y) is Exact and y.denominator > max(h.denominator, 10**20) ** 3:
            y = Exact(snap(y, h))  # Curved costs would double the digits at each step.
        if not a < y < b:
            y = (a + b) / 2
        at_y = loss(y)
        best = min(best, (at_y, y))
        if abs(at_y - at_a - slope_a * (y - a)) <= (0 if type(y) is Exact else 1e-9 * (b - a)):
            break
        bend = ((at_b - at_y) / (b - y) - (at_y - at_a) / (y - a)) / (b - a)
        if bend > 0 and step < 8 and a < (vertex := (a + y - (at_y - at_a) / (y - a) / bend) / 2) < b:
            at_vertex = loss(vertex)
            best = min(best, (at_vertex, vertex))
            if abs(at_vertex - at_y + bend * (y - vertex) ** 2) <= (0 if type(y) is Exact else 1e-14) < abs(y - vertex):
                break
        if min(y - a, b - y) <= 4 * h:
            break
        slope = (loss(y + h) - at_y) / h
        if slope < 0:
            at_a, a, slope_a = at_y, y, slope
        else:
            at_b, b, slope_b = at_y, y, slope
    return best

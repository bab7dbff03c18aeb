"""The dual simplex method in floats, for the linear programs of a cell.

They have a dozen variables and take a few pivots. Handing one to scipy costs ten times as much as solving it here.
An answer is only a proposal: it is made exact and replayed.
"""

from collections.abc import Sequence
from operator import neg, sub
from typing import NamedTuple

from adversary import _cutoff

_MET = 1e-12  # A row that is violated by less is met.
_ALMOST_MET = 1e-7  # If no pivot can repair so small a violation, it is put down to rounding.
_LEAST_PIVOT = 1e-9


class Row(NamedTuple):
    """The sum of coefficient · x[index] over the terms is at least `floor`. No coefficient is much above 1."""

    terms: Sequence[tuple[int, float]]
    floor: float

    def at(self, x: Sequence[float]) -> float:
        total = 0.0
        for index, coefficient in self.terms:
            total += coefficient * x[index]
        return total


def minimize(costs: Sequence[float], rows: Sequence[Row], highs: Sequence[float]) -> list[float] | None:
    """The cheapest x between 0 and `highs` that meets the rows. None if there is none, or the pivots go in circles.

    It starts at the cheapest corner of the box, and keeps the edges that leave its vertex, none of which goes down in
    cost. Each pivot follows the edge that repairs the most violated row most cheaply.
    """
    size = len(costs)
    x = [high if cost < 0 else 0.0 for cost, high in zip(costs, highs)]
    edges = [[0.0] * i + [-1.0 if cost < 0 else 1.0] + [0.0] * (size - i - 1) for i, cost in enumerate(costs)]
    prices = list(map(abs, costs))  # of a unit step along each edge
    floors = [*(row.floor for row in rows), *[0.0] * size, *(-high for high in highs)]  # The box's sides are rows too.
    for _ in range(20 * size):
        _cutoff.check()
        violations = list(map(sub, floors, [*[row.at(x) for row in rows], *x, *map(neg, x)]))
        violation = max(violations)
        if violation < _MET:
            return x
        worst = violations.index(violation)
        upper, index = divmod(worst - len(rows), size)
        row = rows[worst] if worst < len(rows) else Row([(index, -1.0 if upper else 1.0)], floors[worst])
        slopes = list(map(row.at, edges))
        repairs = [(prices[k] / slope, -slope, k) for k, slope in enumerate(slopes) if slope > _LEAST_PIVOT]
        if not repairs:
            if violation > _ALMOST_MET:
                return None
            floors[worst] -= violation
            continue
        price, _, chosen = min(repairs)
        edge = [step / slopes[chosen] for step in edges[chosen]]
        x = [value + violation * step for value, step in zip(x, edge)]
        for k, slope in enumerate(slopes):
            if slope:  # The other edges are tilted to keep that row tight.
                edges[k] = [own - slope * step for own, step in zip(edges[k], edge)]
                prices[k] = max(prices[k] - slope * price, 0.0)
        edges[chosen] = edge
        prices[chosen] = price
    return None

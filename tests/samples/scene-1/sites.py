from adversary import Model
from adversary.domains import Interval

sites = Model(
    cost=lambda p, i, y: p.attributes["weight"][i] * abs(p.locations[i] - y),
    attributes={"weight": Interval(1, 3)},
    candidates=lambda p: [0, 1],
)


def heavier_side(p):
    return int(sum(w * (2 * x - 1) for w, x in zip(p.attributes["weight"], p.locations)) > 0)

"""Results to draw in models with a space, attributes or outcomes of their own."""

import math
from fractions import Fraction as F
from functools import cache
from random import Random

import adversary
from adversary import Lottery, Model, Profile
from adversary._results.loading import result_from_dict
from adversary._results.result import with_drawing
from adversary.domains import Choice, Cycle, Graph, Interval, Line, PerAgent, Plane

AWKWARD = "=a_b & 5% $x"
STAR = Graph([("hub", leg, 1) for leg in "abc"])
TANGLE = Graph([(0, 1, 1), (1, 2, 2), (2, 0, "1/2"), (2, AWKWARD, 3), (0, 1, 2), (AWKWARD, AWKWARD, 1)])
TOWNS = Choice("north", AWKWARD, "south")


def apart(p, i, y):
    return p.space.distance(p.locations[i], y)


def on(space, **more):
    return Model(cost=apart, space=space, **more)


WEIGHTED = Model(
    cost=lambda p, i, y: p.attributes["weight"][i] * apart(p, i, y),
    attributes={"weight": Interval(1, 3)},
)
SHOPS = Model(
    cost=lambda p, i, y: sum(abs(p.locations[i] - y[k]) for k in p.attributes["needs"][i]),
    attributes={"needs": Choice((0,), (1,), (0, 1))},
    outcome=(Interval(), Interval()),
)
HALLS = Model(
    cost=lambda p, i, y: abs(p.locations[i] - y[y[2][i]]),
    outcome=(Interval(), Interval(), PerAgent(Choice(0, 1))),
    feasible=lambda p, y: 2 * sum(y[2]) == len(p.locations),
)
ONE_OF_TWO = Model(
    utility=lambda p, i, y: (p.attributes["likes"][i] == y[0]) * (1 - abs(p.locations[i] - y[1])),
    attributes={"likes": Choice("park", AWKWARD)},
    outcome=(Choice("park", AWKWARD), Interval()),
)
SITES = on(Interval(), candidates=lambda p: [0, F(1, 3), 1])
IN_REACH = Model(cost=lambda p, i, y: apart(p, i, y) if apart(p, i, y) <= 1 else math.inf, space=Interval(-1, 2))


def first(p):
    return p.locations[0]


def any_agent(p):
    return Lottery([(F(1, len(p.locations)), x) for x in p.locations])


def mean(p):
    return sum(p.locations) / len(p.locations)


def weighted_mean(p):
    weights = p.attributes["weight"]
    return sum(w * x for w, x in zip(weights, p.locations)) / sum(weights)


def mean_in_y(p):
    xs, ys = zip(*p.locations)
    return sorted(xs)[len(xs) // 2], sum(ys) / len(ys)


def halfway_out(p):
    edge, along = max(p.locations, key=lambda point: point[1])
    return edge, along / 2


def end_points(p):
    order = sorted(range(len(p.locations)), key=lambda i: p.locations[i])
    right = set(order[len(order) // 2 :])
    return min(p.locations), max(p.locations), tuple(int(i in right) for i in range(len(order)))


def by_demand(p):
    """A facility goes to the last agent who needs it alone."""
    needs = p.attributes["needs"]
    return tuple(max((x for x, need in zip(p.locations, needs) if need == (k,)), default=0) for k in (0, 1))


def nearest_to_mean(p):
    return min([0, F(1, 3), 1], key=lambda y: abs(y - mean(p)))


def random_shares(n, seed=0):
    rng = Random(seed)
    return [F(int(997 * rng.betavariate(2, 4)), 997) for _ in range(n)]


def _evaluate(mechanism, model, locations, groups=None, objective="social", facilities=1, **attributes):
    profile = Profile(locations, groups, attributes=attributes)
    return adversary.evaluate(mechanism, profile, model=model, objective=objective, facilities=facilities)


def _lie(mechanism, model, locations, private="location", **attributes):
    profile = Profile(locations, attributes=attributes)
    return adversary.find_misreport(mechanism, profile=profile, model=model, private=private, budget=150)


CASES = {
    "cycle": lambda: _evaluate(any_agent, on(Cycle()), [0, "1/4", "1/4", "5/8"]),
    "star": lambda: _evaluate(first, on(STAR), [(0, 1), (1, 1), (2, "1/2"), (0, 0)], [0, 0, 1, 1]),
    "tangle": lambda: _evaluate(first, on(TANGLE), [(3, 2), (4, 1), (5, "1/2"), (1, 2), (0, 0)]),
    "plane": lambda: _evaluate(mean_in_y, on(Plane(1)), [(0, 0), (1, "1/4"), ("1/2", 1), ("1/2", 1)]),
    "one agent": lambda: _evaluate(first, on(Plane()), [(1, 0)]),
    "line": lambda: _evaluate(mean, on(Line()), [-7, "5/2", 40], objective="max"),
    "nodes": lambda: _evaluate(first, on(Choice(*range(5))), [0, 3, 4], objective="max"),
    "towns": lambda: _evaluate(
        first, Model(cost=lambda p, i, y: int(p.locations[i] != y), space=TOWNS), [AWKWARD, "north", "north"]
    ),
    "weights": lambda: _evaluate(first, WEIGHTED, [0, 0, "1/20", 1, 1], weight=[1, "3/2", 1, 3, 3]),
    "needs": lambda: _evaluate(by_demand, SHOPS, [0, "1/2", "1/2", 1], needs=[(0,), (0, 1), (1,), (0,)]),
    "halls": lambda: _evaluate(end_points, HALLS, [0, "1/2", "2/3", 1], objective="max"),
    "one of two": lambda: _evaluate(lambda p: ("park", 0.5), ONE_OF_TWO, [0, 1, 1], likes=["park", AWKWARD, AWKWARD]),
    "sites": lambda: _evaluate(lambda p: 0, SITES, ["1/6", "2/3"], objective="max"),
    "infinite": lambda: _evaluate(first, IN_REACH, [-1, "1/2"]),
    "crowd on the cycle": lambda: _evaluate(first, on(Cycle()), [*random_shares(200), *["3/4"] * 100], [0, 1] * 150),
    "lie about a weight": lambda: _lie(weighted_mean, WEIGHTED, [0, 1], "weight", weight=[1, 2]),
    "lie about needs": lambda: _lie(by_demand, SHOPS, ["1/4", 1], "needs", needs=[(1,), (0, 1)]),
    "lie on the cycle": lambda: _lie(mean, on(Cycle()), ["1/4", "1/2"]),
    "lie on a star": lambda: _lie(halfway_out, on(STAR), [(1, "1/2"), (2, "3/4")]),
    "lie in the plane": lambda: _lie(mean_in_y, on(Plane()), [(0, 0), ("1/2", "1/2"), (1, "1/4")]),
    "lie in halls": lambda: _lie(end_points, HALLS, [0, "1/4", "1/3", 1]),
    "lie from infinity": lambda: _lie(mean, IN_REACH, [0, 2, 2]),
    "lie among sites": lambda: _lie(nearest_to_mean, SITES, [0, "1/4"]),
}


@cache
def case(name):
    """As it is read back from a file that `--data` wrote."""
    return result_from_dict(with_drawing(CASES[name]()).to_dict())

"""A user's models with domains of their own, and mechanisms for them."""

import math
from fractions import Fraction

from adversary import Lottery, Model
from adversary.domains import Choice, Cycle, Graph, Interval, Line, PerAgent, Plane


def distance(p, i, y):
    return p.space.distance(p.locations[i], y)


def weighted_distance(p, i, y):
    return p.attributes["weight"][i] * distance(p, i, y) if p.attributes["kind"][i] != "far, far away" else 0


def within_reach(p, i, y):
    return distance(p, i, y) if distance(p, i, y) < 2 else math.inf


KINDS = Choice("near", "far, far away", (0, 1), True)

ring = Model(cost=distance, space=Cycle())
plane = Model(cost=distance, space=Plane())
line = Model(cost=within_reach, space=Line())
roads = Model(
    cost=weighted_distance,
    space=Graph([("hub", "a", 1), ("hub", "b", Fraction(1, 2)), ("hub", 3, 2)]),
    attributes={"weight": Interval(1, 3), "kind": KINDS},
)
sites = Model(cost=distance, parameters={"a": (0, 1)}, candidates=lambda p: [p.parameters["a"], 1])
offices = Model(
    cost=lambda p, i, y: p.attributes["weight"][i] * distance(p, i, y),
    space=Plane(1),
    attributes={"weight": Interval(1, 3)},
    candidates=lambda p: p.locations,
)
halls = Model(
    cost=lambda p, i, y: distance(p, i, y[y[2][i]]),
    outcome=(Interval(), Interval(), PerAgent(Choice(0, 1))),
    feasible=lambda p, y: 2 * sum(y[2]) == len(p.locations),
)


def first(p):
    return p.locations[0]


def anyone(p):
    return Lottery([(Fraction(1, len(p.locations)), x) for x in p.locations])


def heaviest(p):
    weights = p.attributes["weight"]
    return p.locations[weights.index(max(weights))]


def nearest_site(p):
    return min([p.parameters["a"], 1], key=lambda site: abs(site - min(p.locations)))


def by_turns(p):
    return p.locations[0], p.locations[1], [i % 2 for i in range(len(p.locations))]

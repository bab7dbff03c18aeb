"""Settings from the facility-location literature, each written as a user would write it."""

import math
from fractions import Fraction
from itertools import combinations, combinations_with_replacement

from adversary import Lottery, Model
from adversary.domains import Choice, Cycle, Graph, Interval, Line, PerAgent, Plane

HALF = Fraction(1, 2)


def distance(p, i, y):
    return p.space.distance(p.locations[i], y)


def sum_of_distances(p, i, y):
    return distance(p, i, y[0]) + distance(p, i, y[1])


def left_median(xs):
    return sorted(xs)[(len(xs) - 1) // 2]


def median(p):
    return left_median(p.locations)


# Candidate sites: the facility goes to a or to b.


def both_sites(p):
    return sorted([p.parameters["a"], p.parameters["b"]])


sites = Model(cost=distance, parameters={"a": (0, 1), "b": (0, 1)}, candidates=both_sites)


def cand_left(p):
    return min(both_sites(p), key=lambda site: abs(site - min(p.locations)))


def spike(p):
    a, b = both_sites(p)
    n = len(p.locations)
    votes = sum(1 for x in p.locations if abs(x - a) <= abs(x - b))
    chance = Fraction(votes, 2 * (n - votes)) if 2 * votes <= n else Fraction(3, 2) - Fraction(n, 2 * votes)
    return Lottery([(chance, a), (1 - chance, b)])


# Two facilities, at two different agents.

at_agents = Model(
    cost=sum_of_distances, outcome=(Interval(), Interval()), candidates=lambda p: combinations(sorted(p.locations), 2)
)


def median_right(p):
    xs = sorted(p.locations)
    middle = (len(xs) - 1) // 2
    return xs[middle], xs[middle + 1]


# Two facilities, at least d apart.

apart = Model(
    cost=sum_of_distances,
    outcome=(Interval(), Interval()),
    parameters={"d": (0, 1)},
    feasible=lambda p, y: abs(y[0] - y[1]) >= p.parameters["d"],
)


def mindist_rule(p):
    d, low, high = p.parameters["d"], min(p.locations), max(p.locations)
    if d <= high - low:
        return low, high
    first = min(low, 1 - d)
    return first, first + d


# Two facilities that each serve half of the agents.

halls = Model(
    cost=lambda p, i, y: distance(p, i, y[y[2][i]]),
    outcome=(Interval(), Interval(), PerAgent(Choice(0, 1))),
    feasible=lambda p, y: 2 * sum(y[2]) == len(p.locations),
    valid=lambda p: len(p.locations) % 2 == 0,
)


def halves(p):
    order = sorted(range(len(p.locations)), key=lambda i: p.locations[i])
    return [int(2 * order.index(i) >= len(order)) for i in range(len(order))]


def innerpoint(p):
    xs = sorted(p.locations)
    return xs[len(xs) // 2 - 1], xs[len(xs) // 2], halves(p)


def endpoint(p):
    return min(p.locations), max(p.locations), halves(p)


# Agents want one facility, the other, or the nearer of both.

NEEDS = Choice((0,), (1,), (0, 1))


def nearest_needed(p, i, y):
    return min(distance(p, i, y[k]) for k in p.attributes["needs"][i])


optional = Model(cost=nearest_needed, attributes={"needs": NEEDS}, outcome=(Interval(), Interval()))


def llyz(p):
    xs = sorted(p.locations)
    pairs = combinations_with_replacement(xs, 2)
    left, right = min(pairs, key=lambda y: sum(min(abs(x - y[0]), abs(x - y[1])) for x in xs))
    options = [(left, left), (left, right), (right, left), (right, right)]
    return min(options, key=lambda y: sum(nearest_needed(p, i, y) for i in range(len(xs))))


# Agents like or dislike the facility.

dual = Model(
    utility=lambda p, i, y: 1 - distance(p, i, y) if p.attributes["taste"][i] == "likes" else distance(p, i, y),
    attributes={"taste": Choice("likes", "dislikes")},
)


def dual_vote(p):
    for_zero = sum((x <= HALF) == (taste == "likes") for x, taste in zip(p.locations, p.attributes["taste"]))
    return 0 if 2 * for_zero >= len(p.locations) else 1


# One of two facilities is built. The outcome says which, and where.

limited = Model(
    utility=lambda p, i, y: 1 - distance(p, i, y[1]) if y[0] in p.attributes["needs"][i] else 0,
    attributes={"needs": NEEDS},
    outcome=(Choice(0, 1), Interval()),
)


def middle(p):
    return max((0, 1), key=lambda k: sum(k in needs for needs in p.attributes["needs"])), HALF


# Fractional preferences: an agent's weight is on the first facility, and the rest on the second.


def fractional_utility(p, i, y):
    weight = p.attributes["weight"][i]
    return 1 - weight * distance(p, i, y[0]) - (1 - weight) * distance(p, i, y[1])


fractional = Model(utility=fractional_utility, attributes={"weight": Interval()}, outcome=(Interval(), Interval()))


def both_half(p):
    return HALF, HALF


def weighted_median(xs, weights):
    so_far = 0
    for i in sorted(range(len(xs)), key=lambda i: xs[i]):
        so_far += weights[i]
        if 2 * so_far >= sum(weights):
            break
    return xs[i]


def frac_opt(p):
    weights = p.attributes["weight"]
    return weighted_median(p.locations, weights), weighted_median(p.locations, [1 - w for w in weights])


# Weights from 1 to 3.

weighted = Model(cost=distance, attributes={"weight": Interval(1, 3)})


def weighted_sum(p, costs):
    return sum(weight * cost for weight, cost in zip(p.attributes["weight"], costs))


# A line of 5 nodes, each with room for one agent and for one facility.

NODES = Choice(0, 1, 2, 3, 4)


def wanting(p, facility):
    return [x for x, needs in zip(p.locations, p.attributes["needs"]) if facility in needs]


nodes = Model(
    cost=lambda p, i, y: sum(distance(p, i, y[k]) for k in p.attributes["needs"][i]),
    space=NODES,
    attributes={"needs": NEEDS},
    outcome=(NODES, NODES),
    feasible=lambda p, y: y[0] != y[1],
    valid=lambda p: len(set(p.locations)) == len(p.locations) and bool(wanting(p, 0)) and bool(wanting(p, 1)),
)


def two_extremes(p):
    first, second = min(wanting(p, 0)), max(wanting(p, 1))
    if first != second:
        return first, second
    return (first, second - 1) if second > 0 else (first + 1, second)


# The cycle, a star, the plane and the real line.

cycle = Model(cost=distance, space=Cycle())
star = Model(cost=distance, space=Graph([("hub", leg, 1) for leg in "abc"]))
plane = Model(cost=distance, space=Plane())
line = Model(cost=distance, space=Line())


def pcd(p):
    """Each of an odd number of agents is drawn with the length of the arc that faces it."""
    xs = sorted(p.locations)
    n = len(xs)
    arcs = [b - a for a, b in zip(xs, [*xs[1:], xs[0] + 1])]
    return Lottery([(arcs[(i + n // 2) % n], x) for i, x in enumerate(xs)])


def star_rd(p):
    return Lottery([(Fraction(1, len(p.locations)), x) for x in p.locations])


def cm(p):
    xs, ys = zip(*p.locations)
    return left_median(xs), left_median(ys)


def cm_meany(p):
    xs, ys = zip(*p.locations)
    return left_median(xs), sum(ys) / len(ys)


def wide_lrm(p):
    low, high = min(p.locations), max(p.locations)
    margin = (high - low) / 4
    return Lottery(
        [(Fraction(1, 6), low - margin), (Fraction(2, 3), (low + high) / 2), (Fraction(1, 6), high + margin)]
    )


# The envy ratio: the highest utility over the lowest.

classic = Model(cost=distance)


def envy(p, costs):
    return (1 - min(costs)) / (1 - max(costs)) if max(costs) < 1 else math.inf


def half(p):
    return HALF


def lrm_const(p):
    step = math.sqrt(5) / 2 - 1
    return Lottery([(Fraction(2, 5), 0.5 - step), (Fraction(1, 5), HALF), (Fraction(2, 5), 0.5 + step)])

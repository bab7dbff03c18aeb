"""Models for the tests of lower bounds on lotteries."""

import math

from adversary import Model
from adversary.domains import Choice, Interval, Line


def distance(p, i, y):
    return abs(p.locations[i] - y)


# The first agent's cost counts three times, so the order of the agents matters.
senior = Model(cost=lambda p, i, y: distance(p, i, y) * (3 if i == 0 else 1))

# The same only once the agents are far apart, which the first profile need not show.
sometimes_senior = Model(
    cost=lambda p, i, y: distance(p, i, y) * (3 if i == 0 and max(p.locations) - min(p.locations) > 0.5 else 1)
)

# A toll for crossing 1/2 makes the cost jump.
toll = Model(cost=lambda p, i, y: distance(p, i, y) + (0.25 if (y < 0.5) != (p.locations[i] < 0.5) else 0))

# The facility stays out of the middle.
lake = Model(cost=distance, feasible=lambda p, y: y <= 0.25 or y > 0.75)

# No agent goes farther than 3/4.
reach = Model(cost=lambda p, i, y: distance(p, i, y) if distance(p, i, y) <= 0.75 else math.inf)

wide = Model(cost=distance, space=Interval(-2, 3))

# Curved costs are served if the outcomes are finitely many.
squares = Model(cost=lambda p, i, y: (p.locations[i] - y) ** 2, outcome=Choice(0, 0.5, 1))

# Each agent wants the facility at twice its location, but it must go to the leftmost report: every mechanism has a lie.
forced = Model(cost=lambda p, i, y: abs(2 * p.locations[i] - y), candidates=lambda p: [min(p.locations)])

# Each whole third of the way costs 1 more.
fares = Model(cost=lambda p, i, y: distance(p, i, y) + int(3 * distance(p, i, y)))

# Far out on the line, where no search looks, there is an outcome that is always optimal.
far_out = Model(cost=lambda p, i, y: distance(p, i, y[0]) + 1 if y[0] < 10**7 else 1, outcome=(Line(), Choice(0, 1)))

curved = Model(cost=lambda p, i, y: (p.locations[i] - y) ** 2)
rooted = Model(cost=lambda p, i, y: math.sqrt(distance(p, i, y) + 2))

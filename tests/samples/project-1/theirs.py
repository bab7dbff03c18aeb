"""A user's own code. The stored results hold this file's hash, so it must never change."""

import math

from their_helpers import between

from adversary import Lottery, Model


def rule(profile, share=0.5):
    return between(min(profile.locations), max(profile.locations), share)


def coin(profile):
    return Lottery([(0.5, min(profile.locations)), (0.5, max(profile.locations))])


def root(profile):
    return math.sqrt(sum(x * x for x in profile.locations) / len(profile.locations))


def thin(profile):
    return 0 if 2 * profile.locations[1] ** 2 == 1 else profile.locations[0]


def uphill(profile, agent, y):
    x = profile.locations[agent]
    return (1 + profile.parameters["slope"]) * (y - x) if y > x else x - y


hill = Model(cost=uphill, parameters={"slope": (0, 1)})


def spread(profile, values):
    return max(values) + 0.1 * min(values)


def lemma(profile, value, y):
    return value(profile, y), 0.9

import numpy as np

from adversary import Model


def cost(profile, agent, y):
    """Distance, but free within walking range."""
    d = np.abs(y - profile.locations[agent])
    return d * ~(d <= 0.25)


def cost_plain(profile, agent, y):
    d = abs(y - profile.locations[agent])
    return d * (not d <= 0.25)


walk, walk_plain = Model(cost=cost), Model(cost=cost_plain)


def fare(profile, agent, y):
    """Distance, with a surcharge outside walking range."""
    d = np.abs(y - profile.locations[agent])
    return d * (1 + 0.45 * ~(d <= 0.25))


def fare_plain(profile, agent, y):
    d = abs(y - profile.locations[agent])
    return d * (1 + 0.45 * (not d <= 0.25))


bus, bus_plain = Model(cost=fare), Model(cost=fare_plain)


def inverse(profile, agent, y):
    return np.minimum(1, 0.1 / np.abs(y - profile.locations[agent]))


signal = Model(utility=inverse)

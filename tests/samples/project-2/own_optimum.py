"""A model whose own `optimum` can be beaten."""

from adversary import Model


def leftmost(p):
    return min(p.locations)


model = Model(cost=lambda p, i, y: abs(p.locations[i] - y), optimum=lambda p, objective: leftmost(p))

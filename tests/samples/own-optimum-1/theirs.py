from adversary import Model


def distance(profile, agent, y):
    return abs(profile.locations[agent] - y)


def leftmost(profile, objective=None):
    return min(profile.locations)


wrong = Model(cost=distance, optimum=leftmost)

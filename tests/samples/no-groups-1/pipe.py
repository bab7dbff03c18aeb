from adversary import Model

pipe = Model(cost=lambda p, i, y: abs(p.locations[i] - y) + y / len(p.locations), groups=False)


def leftmost(profile):
    return min(profile.locations)


def clamp(profile, point):
    """The point, moved between the agents."""
    return min(max(point, min(profile.locations)), max(profile.locations))

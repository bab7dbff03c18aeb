import sys

EPS = sys.float_info.epsilon


def majority(profile):
    """Obnoxious facility; an agent at 1/2 counts as left."""
    left = sum(x < 0.5 + EPS for x in profile.locations)
    return 1 if 2 * left >= len(profile.locations) else 0


def ends(profile):
    """Leftmost agent; the guard can never fire, since locations are at most 1."""
    xs = [x for x in profile.locations if x < 1 + EPS]
    return min(xs) if xs else 0.5


def snapped(profile):
    """Leftmost agent, but a report at the centre (within EPS) drags the facility to the far end."""
    for x in profile.locations:
        if 0.5 - EPS < x < 0.5 + EPS:
            return max(profile.locations)
    return min(profile.locations)

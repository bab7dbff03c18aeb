"""Mechanisms for two facilities with capacities. The left half of the agents, rounded up, go to the first."""

from adversary import Profile


def _served_by(profile: Profile) -> list[int]:
    order = sorted(range(len(profile.locations)), key=lambda agent: profile.locations[agent])
    left_half = set(order[: (len(order) + 1) // 2])
    return [0 if agent in left_half else 1 for agent in range(len(order))]


def innerpoint(profile: Profile) -> tuple[float, float, list[int]]:
    """For --model capacitated: each half of the agents is served at its innermost member."""
    xs = sorted(profile.locations)
    last_on_left = (len(xs) - 1) // 2
    return xs[last_on_left], xs[min(last_on_left + 1, len(xs) - 1)], _served_by(profile)


def endpoint(profile: Profile) -> tuple[float, float, list[int]]:
    """For --model capacitated: each half of the agents is served at its outermost member."""
    return min(profile.locations), max(profile.locations), _served_by(profile)

"""Mechanisms for agents who only want to be near a facility."""

from adversary import Lottery, Profile


def mean(profile: Profile) -> float:
    """The average location."""
    return sum(profile.locations) / len(profile.locations)


def left_right_middle(profile: Profile) -> Lottery:
    """Each outermost agent with probability 1/4, and their midpoint with 1/2."""
    low, high = min(profile.locations), max(profile.locations)
    return Lottery([(1 / 4, low), (1 / 2, (low + high) / 2), (1 / 4, high)])


def random_dictator(profile: Profile) -> Lottery:
    """A uniformly random agent."""
    return Lottery((1 / len(profile.locations), x) for x in profile.locations)


def extremes(profile: Profile) -> tuple[float, float]:
    """Two facilities, at the outermost agents."""
    return min(profile.locations), max(profile.locations)


def proportional(profile: Profile) -> Lottery:
    """Two facilities: at a random agent, then at another in proportion to the distance from the first."""
    xs, draws = profile.locations, []
    for first in xs:
        total = sum(abs(x - first) for x in xs)
        if total == 0:
            return Lottery([(1, (first, first))])
        draws += [(abs(second - first) / total / len(xs), (first, second)) for second in xs]
    return Lottery(draws)


def largest_group_median(profile: Profile) -> float:
    """The left median of the largest group, with ties to the first group."""
    largest = max(range(len(profile.alphas)), key=profile.groups.count)
    members = sorted(x for x, group in zip(profile.locations, profile.groups) if group == largest)
    return members[(len(members) - 1) // 2]

"""The literature as a researcher would write it for themselves: no optimum is supplied, and nothing is built in."""

from adversary import Lottery, Model


def distance(profile, agent, outcome):
    facilities = outcome if isinstance(outcome, tuple) else (outcome,)
    return min(abs(y - profile.locations[agent]) for y in facilities)


def is_accurate(profile):
    return profile.parameters["p"] == (min(profile.locations) + max(profile.locations)) / 2


def congested_cost(profile, agent, y):
    group = profile.groups[agent]
    rivals = [x for k, x in enumerate(profile.locations) if k != agent and profile.groups[k] == group]
    return abs(y - profile.locations[agent]) + profile.alphas[group] * sum(1 - abs(y - x) for x in rivals)


classic = Model(cost=distance)
congested = Model(cost=congested_cost, alphas=True)
obnoxious = Model(utility=distance)
utility = Model(utility=lambda profile, agent, y: 1 - distance(profile, agent, y))
prediction = Model(cost=distance, parameters={"p": (0, 1)})
accurate = Model(cost=distance, parameters={"p": (0, 1)}, valid=is_accurate)


def social(profile, values):
    return sum(values)


def max_(profile, values):
    return max(values)


def min_(profile, values):
    return min(values)


def sum_of_squares(profile, values):
    return sum(value**2 for value in values)


def _groups(profile, values):
    return [[value for value, g in zip(values, profile.groups) if g == j] for j in set(profile.groups)]


def max_group_total(profile, values):
    return max(sum(group) for group in _groups(profile, values))


def max_group_average(profile, values):
    return max(sum(group) / len(group) for group in _groups(profile, values))


def med(profile):
    return sorted(profile.locations)[(len(profile.locations) - 1) // 2]


def left(profile):
    return min(profile.locations)


def mean(profile):
    return sum(profile.locations) / len(profile.locations)


def left_right_middle(profile):
    lo, hi = min(profile.locations), max(profile.locations)
    return Lottery([(0.25, lo), (0.5, 0.5 * (lo + hi)), (0.25, hi)])


def random_dictator(profile):
    return Lottery([(1 / len(profile.locations), x) for x in profile.locations])


def extremes(profile):
    return [min(profile.locations), max(profile.locations)]


def proportional(profile):
    xs = profile.locations
    if min(xs) == max(xs):
        return xs[0], xs[0]
    return Lottery([(1 / len(xs) * abs(a - b) / sum(abs(a - x) for x in xs), (a, b)) for a in xs for b in xs])


def far_end(profile):
    return int(sum(x <= 0.5 for x in profile.locations) >= len(profile.locations) / 2)


def largest_group_median(profile):
    groups = [
        sorted(x for x, g in zip(profile.locations, profile.groups) if g == j) for j in sorted(set(profile.groups))
    ]
    largest = max(groups, key=len)
    return largest[(len(largest) - 1) // 2]


def clamped_prediction(profile):
    return sorted([min(profile.locations), profile.parameters["p"], max(profile.locations)])[1]


def twin(bound):
    """The keywords that put a published bound in this file's terms."""
    names = globals()
    objective = bound.objective.replace("-", "_")
    return {
        "mechanism": names[bound.mechanism],
        "objective": names.get(objective) or names[f"{objective}_"],
        "model": names[bound.model.rpartition(":")[2]],
    }

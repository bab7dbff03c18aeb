"""Plans to try at one value of t. They know nothing of any model: agents go somewhere, or join some group."""

import dataclasses
from collections.abc import Iterator
from random import Random

from adversary._domains.profile import Profile, group_sizes
from adversary._lower.adaptive.plans import Argument, Move, Plan, last_profile, profiles_along
from adversary._lower.families import NEAR_THE_CAP
from adversary._lower.problem import BoundProblem
from adversary._lower.regions import Line
from adversary._lower.reports import clusters, random_fraction
from adversary._numbers.types import ONE, ZERO, Rational

_MAX_MOVES = 6  # in one plan
_STOPS = 6  # places that are tried on an agent's way to t
_TO_T: Line = (ONE, ZERO)


def plain_proposals(problem: BoundProblem, argument: Argument, plan: Plan, t: Rational) -> Iterator[Argument]:
    """Each plan's mirror image; and each cluster sent to t, or to another group or value, at once or after `plan`.

    Like every proposal, each is an argument with one plan, whose root may have other alphas.
    """
    root = argument.root
    for other in reversed(argument.plans):
        yield Argument(root, (mirrored(problem, root, other),))
    for before in dict.fromkeys([(), plan]):
        profile = last_profile(root, before, t)
        for cluster in clusters(profile):
            yield Argument(root, ((*before, Move(cluster, location=_TO_T)),))
            yield from _regroupings(problem, root, before, profile, cluster, NEAR_THE_CAP)
            yield from (Argument(root, ((*before, move),)) for move in _other_values(problem, profile, cluster))


def extensions(
    problem: BoundProblem, root: Profile[Rational], plan: Plan, t: Rational, rng: Random
) -> list[list[Argument]]:
    """The plan with one more move, by a whole cluster or by one agent. Each list has the moves of one sort."""
    profile = last_profile(root, plan, t)
    sorts = []
    for cluster in clusters(profile):
        for agents in dict.fromkeys([cluster, cluster[:1]]):
            home = root.locations[agents[0]]
            offset = _random_share(rng)
            shares = [(k + offset) / _STOPS for k in range(_STOPS)]
            towards_t = [_TO_T, *((share, (1 - share) * home) for share in shares)]
            elsewhere = [*((ZERO, end) for end in problem.span), _random_location(problem, root, home, rng)]
            for locations in (towards_t, elsewhere):
                sorts.append([Argument(root, ((*plan, Move(agents, location=line)),)) for line in locations])
            for share in (NEAR_THE_CAP, _random_share(rng), ONE / rng.randint(5, 16)):
                sorts.append(list(_regroupings(problem, root, plan, profile, agents, share)))
            sorts.append([Argument(root, ((*plan, move),)) for move in _other_values(problem, profile, agents)])
    return sorts


def _regroupings(
    problem: BoundProblem,
    root: Profile[Rational],
    plan: Plan,
    profile: Profile[Rational],
    agents: tuple[int, ...],
    share: Rational,
) -> Iterator[Argument]:
    """The plan, which ends in `profile`, and then these agents in another group. A new group's α gets this share."""
    for group in _other_groups(problem, profile, agents[0]):
        longer = (*plan, Move(agents, group=group))
        is_new = group not in root.groups and all(move.group != group for move in plan)
        if root.alphas[group] or not is_new or not problem.setting.model.alphas:
            yield Argument(root, (longer,))
        if is_new and problem.setting.model.alphas:
            yield Argument(_with_alpha(problem, root, longer, group, share), (longer,))


def random_proposal(problem: BoundProblem, root: Profile[Rational], plan: Plan, t: Rational, rng: Random) -> Argument:
    """The plan with some moves more, and perhaps some fewer."""
    moves = list(plan)
    while moves and (len(moves) >= _MAX_MOVES or rng.random() < 0.3):
        del moves[rng.choice([-1, rng.randrange(len(moves))])]
    for _ in range(rng.choice([1, 1, 2])):
        position = len(moves) if rng.random() < 0.7 else rng.randint(0, len(moves))
        move = _random_move(problem, last_profile(root, tuple(moves[:position]), t), root, rng)
        moves.insert(position, move)
        if move.group is not None and move.group not in root.groups and rng.random() < 0.7:
            root = _with_alpha(problem, root, tuple(moves), move.group, rng.choice([NEAR_THE_CAP, _random_share(rng)]))
    return Argument(root, (tuple(moves),))


def mirrored(problem: BoundProblem, root: Profile[Rational], plan: Plan) -> Plan:
    """The plan with left and right exchanged. A whole cluster stays a whole cluster."""
    from_left = sorted(clusters(root), key=lambda cluster: root.locations[cluster[0]])
    opposite = dict(zip(from_left, reversed(from_left)))
    opposite_agent = {
        agent: other[k % len(other)] for cluster, other in opposite.items() for k, agent in enumerate(cluster)
    }
    both_ends = problem.span[0] + problem.span[1]
    moves = []
    for move in plan:
        agents = opposite.get(move.agents) or tuple(sorted({opposite_agent[agent] for agent in move.agents}))
        if move.location is not None:
            slope, constant = move.location
            move = move._replace(location=(slope, both_ends * (1 - slope) - constant))
        moves.append(move._replace(agents=agents))
    return tuple(moves)


def _random_move(problem: BoundProblem, profile: Profile[Rational], root: Profile[Rational], rng: Random) -> Move:
    """A whole cluster, one of its agents, or some of them, give another report."""
    cluster = rng.choice(clusters(profile))
    count = rng.choice([len(cluster), len(cluster), 1, rng.randint(1, len(cluster))])
    agents = cluster[:count]
    with_other_values = _other_values(problem, profile, agents)
    if with_other_values and rng.random() < 0.3:
        return rng.choice(with_other_values)
    groups = _other_groups(problem, profile, agents[0])
    if groups and rng.random() < 0.4:
        return Move(agents, group=rng.choice(groups))
    return Move(agents, location=_random_location(problem, root, root.locations[agents[0]], rng))


def _random_location(problem: BoundProblem, root: Profile[Rational], home: Rational, rng: Random) -> Line:
    """t itself, a point between t and a landmark, a landmark, any fixed point, a reflection, or t shifted."""
    low, high = problem.span
    landmark = rng.choice([home, home, home, low, high, rng.choice(root.locations)])
    share = _random_share(rng)
    options: list[Line] = [
        _TO_T,
        (share, (1 - share) * landmark),
        (ZERO, rng.choice([low, high, *root.locations])),
        (ZERO, low + share * (high - low)),
        (2 * ONE, -landmark),
        (-ONE, 2 * landmark),
        (ONE, rng.choice([-1, 1]) * random_fraction(rng) * (high - low)),
    ]
    return rng.choices(options, [4, 8, 3, 1, 1, 0.5, 1])[0]


def _other_groups(problem: BoundProblem, profile: Profile[Rational], agent: int) -> list[int]:
    """The groups that the agent may claim. Of the empty ones with the same α, the first stands for all."""
    if not problem.hides_group:
        return []
    empty = {alpha: group for group, alpha in reversed([*enumerate(profile.alphas)]) if group not in profile.groups}
    return sorted({*profile.groups, *empty.values()} - {profile.groups[agent]})


def _other_values(problem: BoundProblem, profile: Profile[Rational], agents: tuple[int, ...]) -> list[Move]:
    """The moves in which these agents, who are alike, claim another value of a private attribute."""
    return [
        Move(agents, attribute=(name, value))
        for name, plain in problem.hidden_attributes.items()
        for value in dict.fromkeys([*plain, *profile.attributes[name]])
        if value != profile.attributes[name][agents[0]]
    ]


def _with_alpha(
    problem: BoundProblem, root: Profile[Rational], plan: Plan, group: int, share: Rational
) -> Profile[Rational]:
    """The root in which a group's α is at this share of the range that its sizes along the plan leave it."""
    sizes = [group_sizes(profile)[group] for profile in (root, *profiles_along(root, plan, ZERO))]
    low, high = problem.alpha_range(min(sizes), max(sizes))
    alphas = (*root.alphas[:group], low + share * (high - low), *root.alphas[group + 1 :])
    return dataclasses.replace(root, alphas=alphas)


def _random_share(rng: Random) -> Rational:
    """A fraction strictly between 0 and 1."""
    denominator = rng.randint(2, 12)
    return Rational(rng.randrange(1, denominator), denominator)

"""Arguments that are smaller than a given one, and may be as strong."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations

from adversary._lower.adaptive.plans import Argument, Move, Plan
from adversary._lower.problem import BoundProblem
from adversary._lower.reports import of_agents


def smaller(problem: BoundProblem, argument: Argument) -> Iterator[Argument]:
    """The argument without a plan, a move, an agent of a move, one or two agents, or a group; or with lower labels."""
    root, plans = argument
    for k in range(len(plans)):
        yield Argument(root, (*plans[:k], *plans[k + 1 :]))
    for k, plan in enumerate(plans):
        for shorter in _shorter(plan):
            yield Argument(root, (*plans[:k], shorter, *plans[k + 1 :]))
    n = len(root.groups)
    for dropped in [*({agent} for agent in range(n)), {0, n - 1}]:
        if n - len(dropped) in problem.scope.agents:
            yield _with_agents(argument, [agent for agent in range(n) if agent not in dropped])
    groups = range(len(root.alphas))
    for one, other in permutations(groups, 2):
        if len(groups) - 1 in problem.scope.groups:
            yield _relabelled(argument, [group for group in groups if group != one], {one: other})
        yield _relabelled(argument, [{one: other, other: one}.get(group, group) for group in groups], {})


def _shorter(plan: Plan) -> Iterator[Plan]:
    for k, move in enumerate(plan):
        if len(plan) > 1:
            yield (*plan[:k], *plan[k + 1 :])
        for agent in move.agents if len(move.agents) > 1 else ():
            others = tuple(other for other in move.agents if other != agent)
            yield (*plan[:k], move._replace(agents=others), *plan[k + 1 :])


def _with_agents(argument: Argument, kept: Sequence[int]) -> Argument:
    old, plans = argument

    def renumbered(plan: Plan) -> Plan:
        moves = (move._replace(agents=tuple(kept.index(a) for a in move.agents if a in kept)) for move in plan)
        return tuple(move for move in moves if move.agents)

    return Argument(of_agents(old, kept), tuple(filter(None, map(renumbered, plans))))


def _relabelled(argument: Argument, kept: Sequence[int], joined: Mapping[int, int]) -> Argument:
    """The argument with these groups in this order. The members of any other are in the group that it has `joined`."""
    old, plans = argument
    labels = {group: kept.index(joined.get(group, group)) for group in range(len(old.alphas))}
    root = dataclasses.replace(
        old, groups=tuple(labels[group] for group in old.groups), alphas=tuple(old.alphas[group] for group in kept)
    )

    def relabelled(move: Move) -> Move:
        return move if move.group is None else move._replace(group=labels[move.group])

    return Argument(root, tuple(tuple(map(relabelled, plan)) for plan in plans))

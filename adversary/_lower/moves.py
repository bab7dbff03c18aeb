"""The changes of reports by which a chain leads away from a profile."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple, TypeAlias

from adversary._domains.profile import Profile, with_report
from adversary._lower.problem import BoundProblem
from adversary._numbers.types import ONE, ZERO, Rational

_DETOURS = 4  # how many random pairs of moves are tried


class Move(NamedTuple):
    """These agents change their reports to this location and group, one after another."""

    agents: tuple[int, ...]
    location: Rational
    group: int


Moves: TypeAlias = tuple[Move, ...]


def single_moves(problem: BoundProblem, profile: Profile[Rational], y: Rational) -> Iterator[Move]:
    """Each way in which a whole cluster, or one of its agents, goes to y, to an end or to another group."""
    clusters: dict[tuple[Rational, int], list[int]] = defaultdict(list)
    for agent, report in enumerate(zip(profile.locations, profile.groups)):
        clusters[report].append(agent)
    for (x, group), agents in clusters.items():
        reports = []
        if problem.hides_location:
            reports += [(other, group) for other in dict.fromkeys((y, ZERO, ONE)) if other != x]
        if problem.hides_group:
            reports += [(x, other) for other in range(len(profile.alphas)) if other != group]
        for movers in dict.fromkeys([tuple(agents), (agents[0],)]):
            for report in reports:
                yield Move(movers, *report)


def detours(problem: BoundProblem, profile: Profile[Rational], y: Rational, rng: Random) -> Iterator[Moves]:
    """A few random pairs of moves."""
    moves = list(single_moves(problem, profile, y))
    for first in rng.sample(moves, min(len(moves), _DETOURS)):
        _, halfway = lies_along(profile, [first])[-1]
        second = rng.choice(list(single_moves(problem, halfway, y)))
        yield first, second


def lies_along(profile: Profile[Rational], moves: Sequence[Move]) -> list[tuple[int, Profile[Rational]]]:
    """The moves as one lie after another: the agent who tells each, and the profile that it leads to."""
    lies = []
    for agents, location, group in moves:
        for agent in agents:
            profile = with_report(profile, agent, location, group)
            lies.append((agent, profile))
    return lies

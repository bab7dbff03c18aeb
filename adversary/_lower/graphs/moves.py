"""The changes of reports by which a chain leads away from a profile."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple, TypeAlias

from adversary._domains.profile import Profile, with_report
from adversary._domains.spaces.element import Element
from adversary._lower.problem import BoundProblem
from adversary._lower.regions import contains
from adversary._lower.reports import clusters
from adversary._numbers.types import Rational

_DETOURS = 4  # how many random pairs of moves are tried


class Move(NamedTuple):
    """These agents change their reports to this location and group, and perhaps one attribute, one after another."""

    agents: tuple[int, ...]
    location: Rational
    group: int
    attribute: tuple[str, Element[Rational]] | None = None  # its name and its value


Moves: TypeAlias = tuple[Move, ...]


def single_moves(problem: BoundProblem, profile: Profile[Rational], y: Rational) -> Iterator[Move]:
    """Each way in which a cluster, or one of its agents, goes to y, to an end, to another group or another value."""
    targets = dict.fromkeys(x for x in (y, *problem.span) if contains(problem.space, x))
    for agents in clusters(profile):
        first = agents[0]
        stay = Move(agents, profile.locations[first], profile.groups[first])
        moves = []
        if problem.hides_location:
            moves += [stay._replace(location=other) for other in targets if other != stay.location]
        if problem.hides_group:
            moves += [stay._replace(group=other) for other in range(len(profile.alphas)) if other != stay.group]
        for name, values in problem.hidden_attributes.items():
            moves += [
                stay._replace(attribute=(name, other)) for other in values if other != profile.attributes[name][first]
            ]
        for movers in dict.fromkeys([agents, (first,)]):
            yield from (move._replace(agents=movers) for move in moves)


def detours(problem: BoundProblem, profile: Profile[Rational], y: Rational, rng: Random) -> Iterator[Moves]:
    """A few random pairs of moves."""
    moves = list(single_moves(problem, profile, y))
    for first in rng.sample(moves, min(len(moves), _DETOURS)):
        _, halfway = lies_along(profile, [first])[-1]
        if seconds := list(single_moves(problem, halfway, y)):  # On the cycle, all agents may be at the one target.
            yield first, rng.choice(seconds)


def lies_along(profile: Profile[Rational], moves: Sequence[Move]) -> list[tuple[int, Profile[Rational]]]:
    """The moves as one lie after another: the agent who tells each, and the profile that it leads to."""
    lies = []
    for agents, location, group, attribute in moves:
        for agent in agents:
            profile = with_report(profile, agent, location, group, dict([attribute] if attribute else []))
            lies.append((agent, profile))
    return lies

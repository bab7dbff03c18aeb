"""Chains: a web grows by the lies that rule out a place which the filter still allows, until no place is left."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from adversary._domains.profile import Profile
from adversary._lower.narrowing import narrow
from adversary._lower.problem import LieGraph, Link, Problem
from adversary._lower.regions import Region, contains, length
from adversary._lower.task import BoundTask, Finding
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, ZERO, Rational

_FIRST_RISE = mpq(1, 8)
_NEIGHBOURS = 2  # A new profile is linked to this many earlier ones for each agent, and to the rest only at the end.
_LOOK_AHEAD = 3  # branches between two looks at the places that are still to come
_DETOURS = 4  # random pairs of moves that are tried when no single move helps


class Move(NamedTuple):
    """These agents change their reports, one after another."""

    agents: tuple[int, ...]
    location: Rational
    group: int


class Branch(NamedTuple):
    moves: tuple[Move, ...]
    path: list[Profile]
    left: Region  # of the profile where it starts


def climb(gauge: BoundTask, seed: LieGraph, floor: Rational, rng: Random) -> Finding | None:
    """The highest ratio, above `floor`, that chains grown from the seed's first profile rule out."""
    least = mpq(16, max(gauge.problem.max_profiles, 40) ** 2)  # A smaller rise is not worth a longer argument.
    found, rise = None, least
    while rise >= least:
        ratio = min(snap(floor + rise, rise / 4), gauge.target)
        if (web := Chain(gauge, seed, ratio, rng).grown()) is None:
            rise /= 2
            continue
        floor = gauge.measure(web, ratio, least / 16)
        rise = rise if found else _FIRST_RISE
        gauge.offer(found := Finding(floor, web))
    return found


class Chain:
    """A web that grows from its first profile, the root, in order to rule out one ratio."""

    def __init__(self, gauge: BoundTask, seed: LieGraph, ratio: Rational, rng: Random) -> None:
        self._gauge, self._ratio, self._rng, self._seed = gauge, ratio, rng, seed
        self._numbers: dict[Profile, int] = {}
        self._alike: dict[tuple[int, Hashable], list[int]] = defaultdict(list)
        self._links: list[Link] = []
        self._regions: list[Region] = []
        self._branches = 0
        self._origin: Rational | None = None  # the first place that was ruled out

    def grown(self) -> LieGraph | None:
        """None if some place cannot be ruled out, or there is no room left."""
        path = list(dict.fromkeys(self._seed.profiles))
        while not self._add(path):
            branch = self._next_branch()
            if branch is None or len(self._regions) + len(path := branch.path) > self._gauge.room(self._seed):
                return None
        return LieGraph(tuple(self._numbers), tuple(self._links))

    def _add(self, path: Sequence[Profile]) -> bool:
        """Whether a contradiction follows."""
        gauge, numbers = self._gauge, self._numbers
        gauge.charge(len(path) + len(self._links) // 4)
        for profile in path:
            number = numbers[profile] = len(numbers)
            self._regions.append(gauge.landscape(profile).allowed(self._ratio))
            for key in gauge.problem.unchanged_by_lies(profile):
                self._links += [Link(other, number, key[0]) for other in _nearest(self._alike[key])]
                self._alike[key].append(number)
        new = [numbers[profile] for profile in reversed(path)]
        changed = dict.fromkeys([*new, *(p for p, q, _ in self._links if q in new)])
        return narrow(list(map(gauge.landscape, numbers)), self._links, self._regions, changed)[0] is not None

    def _next_branch(self) -> Branch | None:
        """The branch that rules out most, among those that rule out one chosen place.

        That place is first a middle, where most starts fail, and then the nearest one left, so that no gaps stay.
        """
        region = self._regions[0]
        if self._origin is None:
            (low, _), (high, _) = max(region, key=lambda part: part[1][0] - part[0][0])
            self._origin = snap((low + high) / 2, (high - low) / 8)
            return self._against(self._origin)
        ends = [(x, far) for (low, _), (high, _) in region for x, far in ((low, high), (high, low))]
        x, far = min(ends, key=lambda end: abs(end[0] - self._origin))
        self._branches += 1
        if self._branches % _LOOK_AHEAD == 0 and not all(map(self._against, ((x + far) / 2, far + (x - far) / 64))):
            return None  # The chain would only creep towards a place that it cannot rule out.
        y = snap(x + (far - x) / 10**6, abs(far - x) / 10**7)
        found = self._against(y)
        if found is None or found.moves[-1].location != y or x == far:
            return found
        # A move to y rules out places on both sides of y. One that lands farther on wastes less, and can be rounder.
        beyond = [end - y for part in found.left for end, _ in part if (end - y) * (far - y) > 0]
        reach = min([*beyond, far - y], key=abs)
        aims = (max(ZERO, min(ONE, snap(y + reach * share, abs(reach) / 10))) for share in (mpq(9, 10), mpq(1, 2)))
        plans = ((*found.moves[:-1], found.moves[-1]._replace(location=aim)) for aim in aims)
        return self._best(plans, y) or found

    def _against(self, y: Rational) -> Branch | None:
        problem, root = self._gauge.problem, self._seed.profiles[0]
        single = self._best(((move,) for move in _moves(problem, root, y)), y)
        return single or self._best(_detours(problem, root, y, self._rng), y)

    def _best(self, plans: Iterable[tuple[Move, ...]], y: Rational) -> Branch | None:
        useful = [branch for branch in map(self._tried, plans) if branch and not contains(branch.left, y)]
        before = length(self._regions[0])
        return max(useful, key=lambda branch: (before - length(branch.left)) / len(branch.path), default=None)

    def _tried(self, moves: tuple[Move, ...]) -> Branch | None:
        """What the moves would leave of the root's region, judged by their own profiles and the neighbours."""
        gauge, known, root = self._gauge, list(self._numbers), self._seed.profiles[0]
        steps = _path(root, moves)
        gauge.charge(len(steps) + 1)
        path = [profile for profile in dict.fromkeys(profile for _, profile in steps) if profile not in self._numbers]
        if not path or not all(map(gauge.problem.admits, path)):
            return None
        profiles = [root, *(profile for _, profile in steps)]
        links = [Link(k, k + 1, agent) for k, (agent, _) in enumerate(steps)]
        for k, (agent, profile) in enumerate(steps, 1):
            for other in self._alike.get(gauge.problem.unchanged_by_lies(profile)[agent], [])[-1:]:
                if other:
                    links.append(Link(k, len(profiles), agent))
                    profiles.append(known[other])
        landscapes = list(map(gauge.landscape, profiles))
        regions = [
            self._regions[self._numbers[profile]] if profile in self._numbers else landscape.allowed(self._ratio)
            for profile, landscape in zip(profiles, landscapes)
        ]
        return Branch(moves, path, regions[0] if narrow(landscapes, links, regions)[0] is None else [])


def _nearest(numbers: list[int]) -> list[int]:
    """The first, and the latest."""
    return numbers[:1] + numbers[1:][-_NEIGHBOURS:]


def _moves(problem: Problem, profile: Profile, y: Rational) -> Iterator[Move]:
    """A whole cluster, or one of its agents, goes to y, to an end or to another group."""
    clusters = defaultdict(list)
    for agent, kind in enumerate(zip(profile.locations, profile.groups)):
        clusters[kind].append(agent)
    for (x, group), agents in clusters.items():
        reports = [(to, group) for to in dict.fromkeys((y, ZERO, ONE)) if to != x and problem.hides_location]
        reports += [(x, to) for to in range(len(profile.alphas)) if to != group and problem.hides_group]
        for who in dict.fromkeys([tuple(agents), (agents[0],)]):
            yield from (Move(who, *report) for report in reports)


def _detours(problem: Problem, profile: Profile, y: Rational, rng: Random) -> Iterator[tuple[Move, ...]]:
    moves = list(_moves(problem, profile, y))
    for move in rng.sample(moves, min(len(moves), _DETOURS)):
        yield move, rng.choice(list(_moves(problem, _path(profile, [move])[-1][1], y)))


def _path(profile: Profile, moves: Sequence[Move]) -> list[tuple[int, Profile]]:
    locations, groups, path = list(profile.locations), list(profile.groups), []
    for agents, location, group in moves:
        for agent in agents:
            locations[agent], groups[agent] = location, group
            path.append((agent, Profile(locations, groups, profile.alphas, profile.parameters)))
    return path

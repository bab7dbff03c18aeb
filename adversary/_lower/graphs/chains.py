"""Chains: a graph grows by the lies that rule out a place which the filter still allows, until no place is left."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from adversary._domains.profile import Profile
from adversary._lower.graphs.graph_bound import GraphBound
from adversary._lower.graphs.moves import Moves, detours, lies_along, single_moves
from adversary._lower.graphs.narrowing import narrow
from adversary._lower.graphs.task import BoundTask
from adversary._lower.problem import LieGraph, Link, LinkKey
from adversary._lower.regions import Region, contains, length
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, ZERO, Rational, Score, is_finite

_FIRST_RISE = mpq(1, 8)  # how much higher the next ratio is, after a first chain has succeeded
_LATEST_NEIGHBOURS = 2  # A new profile is linked to few earlier ones for each agent, and to the rest only at the end.
_LOOK_AHEAD = 3  # After this many extensions, a chain checks that it can also rule out places farther on.


def climb(task: BoundTask, seed: LieGraph, floor: Score, rng: Random) -> GraphBound | None:
    """The highest ratio above `floor` that a chain grown from the seed rules out, with that chain."""
    least_rise = mpq(16, max(task.problem.max_profiles, 40) ** 2)  # A smaller one is not worth a longer argument.
    rise = least_rise
    found = None
    while rise >= least_rise and is_finite(floor):
        ratio = snap(floor + rise, rise / 4)
        if is_finite(task.target):
            ratio = min(ratio, task.target)
        graph = Chain(task, seed, ratio, rng).grow()
        if graph is None:
            rise /= 2
            continue
        if found is None:
            rise = _FIRST_RISE
        floor = task.measure(graph, ratio, least_rise / 16)
        found = GraphBound(floor, graph)
        task.offer(found)
    return found


class Extension(NamedTuple):
    """A path of lies from a chain's root, which the chain may gain."""

    moves: Moves
    profiles: list[Profile[Rational]]  # those on the path that are new to the chain
    left: Region  # what it leaves of the root's region


class Chain:
    """A graph that grows from its first profile, the root, in order to rule out one ratio."""

    def __init__(self, task: BoundTask, seed: LieGraph, ratio: Rational, rng: Random) -> None:
        self._task = task
        self._seed = seed
        self._root = seed.profiles[0]
        self._ratio = ratio
        self._rng = rng
        self._numbers: dict[Profile[Rational], int] = {}
        self._sharing: dict[LinkKey, list[int]] = defaultdict(list)  # the numbers of the profiles with each key
        self._links: list[Link] = []
        self._regions: list[Region] = []  # where the facility may still go on each profile
        self._extensions = 0
        self._origin: Rational | None = None  # the first place that was ruled out

    def grow(self) -> LieGraph | None:
        """The graph that rules the ratio out. None if some place cannot be ruled out, or it takes too many profiles."""
        is_ruled_out = self._add(self._seed.distinct_profiles())
        while not is_ruled_out:
            extension = self._next_extension()
            if extension is None:
                return None
            if len(self._regions) + len(extension.profiles) > self._task.max_profiles(self._seed):
                return None
            is_ruled_out = self._add(extension.profiles)
        return LieGraph(tuple(self._numbers), tuple(self._links))

    def _add(self, profiles: Sequence[Profile[Rational]]) -> bool:
        """Adds new profiles and narrows the regions. Returns whether some profile has no place left."""
        task = self._task
        task.spend(len(profiles) + len(self._links) // 4)
        for profile in profiles:
            number = len(self._numbers)
            self._numbers[profile] = number
            self._regions.append(task.curves(profile).allowed(self._ratio))
            for agent, key in enumerate(task.problem.link_keys(profile)):
                earlier = self._sharing[key]
                first_and_latest = earlier[:1] + earlier[1:][-_LATEST_NEIGHBOURS:]
                self._links += [Link(other, number, agent) for other in first_and_latest]
                earlier.append(number)
        new = [self._numbers[profile] for profile in reversed(profiles)]
        linked_to_new = [first for first, second, _ in self._links if second in new]
        curves = list(map(task.curves, self._numbers))
        emptied, _ = narrow(curves, self._links, self._regions, changed=dict.fromkeys(new + linked_to_new))
        return emptied is not None

    def _next_extension(self) -> Extension | None:
        """The extension that rules out most, among those that rule out one chosen place.

        The first such place is the middle of the root's longest interval, since a hopeless chain mostly fails there.
        Each later one is the allowed place nearest to the first, so that no small intervals stay behind.
        """
        intervals = [(low, high) for (low, _), (high, _) in self._regions[0]]
        origin = self._origin
        if origin is None:
            low, high = max(intervals, key=lambda interval: interval[1] - interval[0])
            self._origin = snap((low + high) / 2, (high - low) / 8)
            return self._ruling_out(self._origin)
        both_ways = [ends for low, high in intervals for ends in ((low, high), (high, low))]
        near, far = min(both_ways, key=lambda ends: abs(ends[0] - origin))
        self._extensions += 1
        if self._extensions % _LOOK_AHEAD == 0:
            still_to_come = ((near + far) / 2, far + (near - far) / 64)
            if not all(map(self._ruling_out, still_to_come)):
                return None  # The chain would only creep towards a place that it cannot rule out.
        y = snap(near + (far - near) / 10**6, abs(far - near) / 10**7)
        found = self._ruling_out(y)
        if found is None or found.moves[-1].location != y or near == far or not self._task.problem.hides_location:
            return found
        return self._landing_farther(found, y, far) or found

    def _landing_farther(self, found: Extension, y: Rational, far: Rational) -> Extension | None:
        """The extension with its last move, which goes to y, taken on towards `far`, if y is still ruled out then.

        A move to y rules out places on both sides of y. One that lands farther on wastes less, and can be rounder.
        """
        beyond = [end - y for segment in found.left for end, _ in segment if (end - y) * (far - y) > 0]
        reach = min([*beyond, far - y], key=abs)
        *earlier, last = found.moves
        problem = self._task.problem
        options = []
        for share in (mpq(9, 10), mpq(1, 2)):
            location = snap(y + reach * share, abs(reach) / 10)
            options.append(
                (*earlier, last._replace(location=problem.location_at(max(ZERO, min(ONE, problem.share_of(location))))))
            )
        return self._best_of(options, y)

    def _ruling_out(self, y: Rational) -> Extension | None:
        """An extension that rules out y on the root: by one move if that is enough, else by two."""
        problem = self._task.problem
        single = self._best_of(((move,) for move in single_moves(problem, self._root, y)), y)
        return single or self._best_of(detours(problem, self._root, y, self._rng), y)

    def _best_of(self, options: Iterable[Moves], y: Rational) -> Extension | None:
        """Of the options that rule out y, the one that rules out most for each profile that it adds."""
        useful = [each for each in map(self._extension, options) if each and not contains(each.left, y)]
        before = length(self._regions[0])
        return max(useful, key=lambda each: (before - length(each.left)) / len(each.profiles), default=None)

    def _extension(self, moves: Moves) -> Extension | None:
        """What the moves would add and leave. None if they add no profile, or one that is not admitted."""
        lies = lies_along(self._root, moves)
        self._task.spend(len(lies) + 1)
        on_path = dict.fromkeys(profile for _, profile in lies)
        new = [profile for profile in on_path if profile not in self._numbers]
        if not new or not all(map(self._task.problem.admits, new)):
            return None
        return Extension(moves, new, self._left_of_root(lies))

    def _left_of_root(self, lies: Sequence[tuple[int, Profile[Rational]]]) -> Region:
        """What a path of lies leaves of the root's region, judged by its own profiles and their latest neighbours."""
        task = self._task
        known = list(self._numbers)
        profiles = [self._root, *(profile for _, profile in lies)]
        links = [Link(k, k + 1, agent) for k, (agent, _) in enumerate(lies)]
        for k, (agent, profile) in enumerate(lies, 1):
            neighbours = self._sharing.get(task.problem.link_keys(profile)[agent])
            if neighbours and neighbours[-1] != 0:  # The root is there already.
                links.append(Link(k, len(profiles), agent))
                profiles.append(known[neighbours[-1]])
        curves = list(map(task.curves, profiles))
        regions = [
            self._regions[self._numbers[profile]] if profile in self._numbers else own.allowed(self._ratio)
            for profile, own in zip(profiles, curves)
        ]
        emptied, _ = narrow(curves, links, regions)
        return regions[0] if emptied is None else []

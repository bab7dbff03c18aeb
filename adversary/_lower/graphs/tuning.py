"""Keeps a graph's links, and moves its locations, alphas and parameters so as to raise its bound."""

import dataclasses
from collections.abc import Mapping, Sequence
from random import Random

from gmpy2 import mpq

from adversary._domains.profile import Profile, group_sizes
from adversary._domains.spaces.element import Element
from adversary._domains.spaces.interval import Interval
from adversary._lower.families import NEAR_THE_CAP
from adversary._lower.graphs.graph_bound import GraphBound
from adversary._lower.graphs.task import BoundTask
from adversary._lower.problem import BoundProblem, LieGraph
from adversary._lower.shares import as_share, off_the_cap
from adversary._numbers.rationals import rational, snap
from adversary._numbers.types import ZERO, Rational, Score, is_finite
from adversary._search.optimizers.optimizer import Optimizer

_MAX_TUNABLE = 16  # An optimizer is too slow on graphs of more profiles.
_OPTIMIZER_PRECISION = mpq(1, 2**12)  # how closely a bound is measured for an optimizer
_LARGEST_BOUND = 10**6  # An optimizer cannot work with an infinite bound.
_ROUND_NUMBERS = {mpq(k, d) for d in range(1, 6) for k in range(d + 1)}
_TOLERANCES = [mpq(1, d) for d in (8, 16, 32, 64, 256, 1024)]


def is_tunable(graph: LieGraph) -> bool:
    """Whether the graph is small enough for its locations to be moved."""
    return len(graph.profiles) <= _MAX_TUNABLE


def attribute_numbers(
    problem: BoundProblem, profiles: Sequence[Profile[Rational]]
) -> dict[tuple[str, Rational], tuple[Rational, Rational]]:
    """Each value that an attribute on an interval takes, after that attribute's name, with the interval's ends."""
    return {
        (name, x): (rational(domain.low), rational(domain.high))
        for name, domain in problem.setting.model.attributes.items()
        if isinstance(domain, Interval)
        for x in sorted({x for profile in profiles for x in profile.attributes[name]})
    }


def with_numbers(
    profile: Profile[Rational], renumbered: Mapping[tuple[str, Rational], Rational]
) -> dict[str, tuple[Element[Rational], ...]]:
    """The profile's attributes, with other values for those of `attribute_numbers`."""
    return {name: tuple(renumbered.get((name, x), x) for x in xs) for name, xs in profile.attributes.items()}


class GraphCoordinates:
    """A graph's numbers as a point in the unit cube.

    The point lists each distinct location, then each α, each parameter, and each distinct value of the attributes
    that are intervals. Each is given as a share of its range.
    """

    def __init__(self, problem: BoundProblem, graph: LieGraph) -> None:
        self._problem = problem
        self._graph = graph
        self._locations = sorted({x for profile in graph.profiles for x in profile.locations})
        first = graph.profiles[0]
        sizes_of_each_group = zip(*map(group_sizes, graph.profiles))
        self._ranges = [problem.alpha_range(min(sizes), max(sizes)) for sizes in sizes_of_each_group]
        self._ranges += [problem.parameter_ranges[name] for name in first.parameters]
        self._numbers = attribute_numbers(problem, graph.profiles)
        self._ranges += self._numbers.values()
        values = [*first.alphas, *first.parameters.values(), *(x for _, x in self._numbers)]
        shares = [(x - low) / (high - low) if low < high else ZERO for x, (low, high) in zip(values, self._ranges)]
        self.point = [*map(problem.share_of, self._locations), *shares]  # of the graph as it is
        self.alphas = range(len(self._locations), len(self._locations) + len(first.alphas))  # their indices

    def graph_at(self, point: Sequence[Rational]) -> LieGraph | None:
        """The graph with the numbers of this point, or None if one of its profiles is not admitted."""
        moved = dict(zip(self._locations, map(self._problem.location_at, point)))
        shares = point[len(self._locations) :]
        values = [low + share * (high - low) for share, (low, high) in zip(shares, self._ranges)]
        m = len(self.alphas)
        alphas = tuple(values[:m])
        parameters = dict(zip(self._graph.profiles[0].parameters, values[m:]))
        renumbered = dict(zip(self._numbers, values[m + len(parameters) :]))
        profiles = []
        for old in self._graph.profiles:
            locations = tuple([moved[x] for x in old.locations])
            attributes = with_numbers(old, renumbered)
            new = dataclasses.replace(
                old, locations=locations, alphas=alphas, parameters=parameters, attributes=attributes
            )
            if not self._problem.admits(new):
                return None
            profiles.append(new)
        return LieGraph(tuple(profiles), self._graph.links)


def optimize(task: BoundTask, found: GraphBound, optimizer: Optimizer, allowance: int, rng: Random) -> GraphBound:
    """The graph after an optimizer has moved its numbers and they have been rounded, if that is better."""
    coordinates = GraphCoordinates(task.problem, found.graph)
    stop_at = task.evaluations + allowance
    best_bound = found.bound
    best_point = coordinates.point

    def is_allowance_spent() -> bool:
        task.spend()  # Even a point that gives no valid graph counts, so that the run ends.
        return task.evaluations >= stop_at

    def loss(floats: list[float]) -> float:
        nonlocal best_bound, best_point
        point = off_the_cap(coordinates.alphas, [as_share(x) for x in floats])
        graph = coordinates.graph_at(point)
        bound: Score = ZERO if graph is None else task.measure(graph, precision=_OPTIMIZER_PRECISION)
        if bound > best_bound:
            best_bound = bound
            best_point = point
        return -float(bound if bound <= _LARGEST_BOUND else _LARGEST_BOUND)

    optimizer.minimize(loss, [float(x) for x in coordinates.point], rng, until=is_allowance_spent)
    for tolerance in _TOLERANCES:
        rounded = off_the_cap(coordinates.alphas, [snap(x, tolerance) for x in best_point])
        found = _improvement(task, found, coordinates.graph_at(rounded)) or found
    return found


def polish(task: BoundTask, found: GraphBound) -> GraphBound:
    """Moves one number at a time to a round one, for as long as that gives a better graph."""
    while rounder := _round_each_number(task, found):
        found = rounder
    if is_finite(task.target) and found.bound < task.target:
        _approach_the_caps(task, found.graph)
    return found


def _round_each_number(task: BoundTask, start: GraphBound) -> GraphBound | None:
    """One pass over the numbers; in a long chain, only over the alphas. None if it changes nothing."""
    coordinates = GraphCoordinates(task.problem, start.graph)
    point = list(coordinates.point)
    found = start
    movable = range(len(point)) if is_tunable(start.graph) else coordinates.alphas
    for k in movable:
        options = {*_ROUND_NUMBERS, *(snap(point[k], tolerance) for tolerance in _TOLERANCES)}
        if k in coordinates.alphas:
            options.add(NEAR_THE_CAP)
        options.discard(point[k])
        for option in sorted(options):
            graph = coordinates.graph_at([*point[:k], option, *point[k + 1 :]])
            if better := _improvement(task, found, graph):
                found = better
                point[k] = option
    return None if found is start else found


def _approach_the_caps(task: BoundTask, graph: LieGraph) -> None:
    """Offers the graph with its alphas as near their caps as it takes to reach the target, if that does reach it."""
    coordinates = GraphCoordinates(task.problem, graph)
    for digits in range(4, 13):
        nearer = coordinates.graph_at(off_the_cap(coordinates.alphas, coordinates.point, 1 - mpq(1, 10**digits)))
        if nearer and task.refute(nearer, task.target):
            task.offer(GraphBound(task.target, nearer))


def _improvement(task: BoundTask, found: GraphBound, graph: LieGraph | None) -> GraphBound | None:
    """The graph with its bound if it beats `found`, else None. One that is as good is offered to the task too."""
    rival = task.measure_if_as_good(graph, found.bound)
    if rival is None:
        return None
    task.offer(rival)
    return rival if task.is_better(rival, found) else None

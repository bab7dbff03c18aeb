"""What a task of the search does. Each strategy offers its graphs to the task, until that has spent its allowance."""

from collections.abc import Callable
from random import Random
from typing import Literal, TypeAlias

from adversary._domains.profile import Profile
from adversary._lower import families
from adversary._lower.graphs import chains, tuning
from adversary._lower.graphs.graph_bound import GraphBound
from adversary._lower.graphs.task import BoundTask
from adversary._lower.problem import BoundProblem, LieGraph
from adversary._numbers.types import ONE, Rational, Score, is_finite
from adversary._search.optimizers.optimizer import Optimizer

BoundStrategy: TypeAlias = Literal["start", "scan", "grow", "improve"]

_SCAN_PRECISION = ONE / 128  # how closely a scan measures a bound, and so the least that counts as better
_FROM_A_START = 0.3  # how often a family or a chain grows from one of the user's profiles
_LEFT_FOR_TUNING = 0.55  # of a scan's allowance


def start(task: BoundTask, best: GraphBound | None, optimizer: Optimizer, rng: Random) -> None:
    """Measures the user's own profiles as they are, then tunes them, and grows a chain from each."""
    problem = task.problem
    graphs = [problem.graph(profiles) for profiles in problem.start_families()]
    found = [_offer_minimal(task, graph, ONE) for graph in graphs if task.refute(graph, ONE + _SCAN_PRECISION)]
    for each in found:
        _tune(task, each, optimizer, rng)
    for profile in problem.starts:
        _climb(task, LieGraph((profile,), ()), task.best, rng)


def scan(task: BoundTask, best: GraphBound | None, optimizer: Optimizer, rng: Random) -> None:
    """Tunes the best of some random families. It ignores `best`, since a weak graph may tune to a strong one."""
    found = None
    floor: Score = ONE + _SCAN_PRECISION
    while found is None or task.left > task.allowance * _LEFT_FOR_TUNING:
        task.spend()
        graph = _random_family(task.problem, rng)
        if graph is not None and task.refute(graph, floor):
            found = GraphBound(task.measure(graph, floor, _SCAN_PRECISION), graph)
            floor = found.bound + _SCAN_PRECISION if is_finite(found.bound) else found.bound
    _tune(task, _offer_minimal(task, found.graph, found.bound), optimizer, rng)


def grow(task: BoundTask, best: GraphBound | None, optimizer: Optimizer, rng: Random) -> None:
    """Grows chains from random profiles, from the best graph, and from its profiles with other numbers of agents."""
    while True:
        task.spend()
        leader = task.best if task.best and task.is_better(task.best, best) else best
        seed = _random_seed(task.problem, leader, rng)
        if task.problem.admits(seed.profiles[0]):
            _climb(task, seed, leader, rng)


def improve(task: BoundTask, best: GraphBound | None, optimizer: Optimizer, rng: Random) -> None:
    """Works on the best graph of the earlier rounds, and then grows chains."""
    if best is not None and tuning.is_tunable(best.graph):
        _tune(task, best, optimizer, rng)
    elif best is not None:  # A long chain may have been cut short by the end of its task.
        best = tuning.polish(task, best)
        root = families.plainest(best.graph.profiles, rng)
        _climb(task, LieGraph((root,), ()), best, rng)
    grow(task, best, optimizer, rng)


STRATEGIES: dict[BoundStrategy, Callable[[BoundTask, GraphBound | None, Optimizer, Random], None]] = {
    "start": start,
    "scan": scan,
    "grow": grow,
    "improve": improve,
}


def _random_family(problem: BoundProblem, rng: Random) -> LieGraph | None:
    """Profiles that differ in what is private, or None if the draw gives none."""
    base = _random_start(problem, rng) or families.random_profile(problem, rng, small=True)
    if problem.hidden_attributes and (rng.random() < 0.5 or not (problem.hides_location or problem.hides_group)):
        return families.attribute_grid(problem, base, rng)
    if not problem.hides_group or (problem.hides_location and rng.random() < 0.6):
        return families.grid(problem, base, rng)
    return families.assignments(problem, base)


def _random_start(problem: BoundProblem, rng: Random) -> Profile[Rational] | None:
    """Now and then, one of the user's own profiles."""
    return rng.choice(problem.starts) if problem.starts and rng.random() < _FROM_A_START else None


def _random_seed(problem: BoundProblem, leader: GraphBound | None, rng: Random) -> LieGraph:
    """What a chain grows from: a random profile, a variation of one of the leader's, or all of those reordered."""
    if own := _random_start(problem, rng):
        return LieGraph((own,), ())
    draw = rng.random()
    if leader is None or draw < 0.4:
        return LieGraph((families.random_profile(problem, rng),), ())
    profiles = leader.graph.profiles
    if draw < 0.9 or not tuning.is_tunable(leader.graph):
        return LieGraph((families.varied(problem, profiles, rng),), ())
    return problem.graph(rng.sample(profiles, len(profiles)))


def _climb(task: BoundTask, seed: LieGraph, leader: GraphBound | None, rng: Random) -> None:
    """Grows chains from the seed, and offers the best if it beats the leader's bound."""
    floor = ONE if leader is None else leader.bound
    if found := chains.climb(task, seed, floor, rng):
        _offer_minimal(task, found.graph, found.bound)


def _tune(task: BoundTask, found: GraphBound, optimizer: Optimizer, rng: Random) -> None:
    """Rounds the graph's numbers, lets the optimizer move them if the graph is small, and offers the result."""
    found = tuning.polish(task, found)
    if tuning.is_tunable(found.graph):
        found = tuning.optimize(task, found, optimizer, task.left * 2 // 3, rng)
        found = tuning.polish(task, found)
    _offer_minimal(task, task.problem.graph(found.graph.distinct_profiles()), found.bound)


def _offer_minimal(task: BoundTask, graph: LieGraph, at_least: Score) -> GraphBound:
    """Measures a graph that rules out `at_least`, cuts it down to what its bound needs, and offers and returns that."""
    bound = task.measure(graph, at_least)
    found = GraphBound(bound, task.minimal_part(graph, bound))
    task.offer(found)
    return found

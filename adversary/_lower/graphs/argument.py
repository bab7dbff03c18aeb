"""From the search's best graph to the answer: a minimal set of profiles, its exact bound, and steps to follow."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._lower import families
from adversary._lower.curves.cost_curves import CostCurves
from adversary._lower.graphs.graph_bound import GraphBound
from adversary._lower.graphs.narrowing import NarrowingStep, allowed_regions, leading_to, narrow, take_step
from adversary._lower.graphs.solver import GraphSolver
from adversary._lower.graphs.tidying import tidied
from adversary._lower.problem import BoundProblem, LieGraph
from adversary._lower.regions import Endpoint, Region
from adversary._numbers.types import ONE, Rational, Score
from adversary._runs.deadline import Deadline

_TRIES_FOR_A_VALID_PROFILE = 2_000
_STARTS_FOR_THE_SOLVER = 5  # sets of the user's profiles


class ProvedBound(NamedTuple):
    """A lower bound that z3 has confirmed, with the argument for it."""

    bound: Score
    is_sharp: bool  # whether these profiles rule out no higher ratio
    is_minimal: bool  # whether z3 found that each of them is needed
    profiles: Sequence[Profile[Rational]]  # in the order in which the steps mention them
    curves: Sequence[CostCurves]  # of each profile
    steps: Sequence[NarrowingStep] | None  # None if only the solver finds the contradiction


def prove_bound(problem: BoundProblem, best: GraphBound | None, deadline: Deadline) -> ProvedBound:
    """Has z3 decide the search's best graph. Past the deadline it still decides, but neither sharpens nor shrinks."""
    best = _with_starts(problem, best, deadline)
    best = _trivial_bound(problem) if best is None else tidied(problem, best, deadline)
    solver = GraphSolver(problem, best.graph.distinct_profiles())
    if deadline.passed() and solver.rules_out(best.bound):
        bound = best.bound
        is_sharp = False
    else:
        bound, is_sharp = solver.largest(best.bound)
    needed, is_minimal = _needed_profiles(solver, bound, deadline)
    graph = solver.graph.only(needed)
    curves = [solver.curves[number] for number in sorted(needed)]
    steps = _steps(graph, curves, bound)

    mentioned = [number for step in steps or () for number in (step.other, step.profile)]
    order = list(dict.fromkeys([*mentioned, *range(len(needed))]))
    if steps is not None:
        steps = [step._replace(profile=order.index(step.profile), other=order.index(step.other)) for step in steps]
    profiles = [graph.profiles[number] for number in order]
    return ProvedBound(bound, is_sharp, is_minimal, profiles, [curves[number] for number in order], steps)


def _with_starts(problem: BoundProblem, best: GraphBound | None, deadline: Deadline) -> GraphBound | None:
    """The user's own profiles if z3 finds them stronger than the best. The filter may miss what they show."""
    for profiles in problem.start_families()[:_STARTS_FOR_THE_SOLVER]:
        if len(profiles) <= problem.max_profiles and not deadline.passed():
            solver = GraphSolver(problem, profiles)
            bound, _ = solver.largest(ONE)
            if bound > (ONE if best is None else best.bound):
                best = GraphBound(bound, solver.graph)
    return best


def _needed_profiles(solver: GraphSolver, bound: Score, deadline: Deadline) -> tuple[set[int], bool]:
    """The indices of profiles that still rule the bound out, and whether z3 found that each of them is needed."""
    needed = set(range(len(solver.curves)))
    is_minimal = True
    for number in sorted(needed, reverse=True):
        if len(needed) == 1:
            break
        is_spare = None if deadline.passed() else solver.rules_out(bound, needed - {number})
        if is_spare is None:
            is_minimal = False
        elif is_spare:
            needed -= {number}
    return needed, is_minimal


def replay_steps(
    steps: Sequence[NarrowingStep], curves: Sequence[CostCurves], bound: Score
) -> Iterator[tuple[Endpoint, Region]]:
    """The limit that each step finds and the region that it leaves, up to the first step that leaves none."""
    regions = allowed_regions(curves, bound)
    for step in steps:
        limit, left = take_step(step, curves, regions)
        regions[step.profile] = left
        yield limit, left
        if not left:
            return


def _steps(graph: LieGraph, curves: Sequence[CostCurves], bound: Score) -> list[NarrowingStep] | None:
    """The filter's steps to a contradiction, less any that are not needed. None if it finds no contradiction."""
    if any(own.is_approximate for own in curves):
        return None
    emptied, steps = narrow(curves, graph.links, allowed_regions(curves, bound))
    if emptied is None:
        return None
    steps = _depth_first(leading_to(emptied, steps))
    for k in reversed(range(len(steps))):
        fewer = steps[:k] + steps[k + 1 :]
        regions = [left for _, left in replay_steps(fewer, curves, bound)]
        if k < len(steps) and regions and not regions[-1]:
            steps = fewer[: len(regions)]
    return steps


def _depth_first(steps: list[NarrowingStep]) -> list[NarrowingStep]:
    """The steps, so ordered that each comes right after those that it rests on. The filter takes them breadth first."""
    if not steps:
        return []
    latest: dict[int, int] = {}  # for each profile, the last step so far that narrowed it
    rests_on = []
    for k, step in enumerate(steps):
        rests_on.append([latest[number] for number in (step.other, step.profile) if number in latest])
        latest[step.profile] = k
    ordered: dict[int, NarrowingStep] = {}
    pending = [len(steps) - 1]
    while pending:
        if missing := [k for k in rests_on[pending[-1]] if k not in ordered]:
            pending += missing
        else:
            k = pending.pop()
            ordered[k] = steps[k]
    return list(ordered.values())


def _trivial_bound(problem: BoundProblem) -> GraphBound:
    """The bound of 1, on any one profile that the problem admits."""
    rng = Random(0)
    for _ in range(_TRIES_FOR_A_VALID_PROFILE):
        profile = families.random_profile(problem, rng, small=True)
        if problem.admits(profile):
            return GraphBound(ONE, problem.graph([profile]))
    raise InputError(
        f"None of the {_TRIES_FOR_A_VALID_PROFILE:,} profiles tried was valid. "
        "Widen the scope, or check the model's valid function. A lower bound takes no profile on which it needs floats."
    )

"""From the search's best web to the answer: a minimal set of profiles, its exact bound, and steps to follow."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._lower import families
from adversary._lower.cost_curves import CostCurves
from adversary._lower.narrowing import Step, leading_to, narrow, start, take
from adversary._lower.problem import LieGraph, Problem
from adversary._lower.regions import End, Region
from adversary._lower.solver import Solver
from adversary._lower.task import Finding
from adversary._lower.tidying import tidied
from adversary._numbers.types import ONE, Rational
from adversary._runs.runner import Deadline

_TRIES_FOR_A_VALID_PROFILE = 2_000


class Argument(NamedTuple):
    bound: Rational
    is_sharp: bool  # whether these profiles rule out no higher ratio
    is_minimal: bool  # whether z3 found that each of them is needed
    profiles: Sequence[Profile]
    curves: Sequence[CostCurves]
    steps: Sequence[Step] | None  # None if only the solver finds the contradiction


def conclude(problem: Problem, best: Finding | None, deadline: Deadline) -> Argument:
    """Past the deadline it still decides, but neither sharpens nor shrinks."""
    best = Finding(ONE, problem.graph([_any_profile(problem)])) if best is None else tidied(problem, best, deadline)
    solver = Solver(problem, list(dict.fromkeys(best.graph.profiles)))
    hurried = deadline.passed() and solver.rules_out(best.bound)
    bound, is_sharp = (best.bound, False) if hurried else solver.largest(best.bound)
    kept, is_minimal = set(range(len(solver.curves))), True
    for number in sorted(kept, reverse=True):
        if len(kept) > 1:
            spare = None if deadline.passed() else solver.rules_out(bound, kept - {number})
            kept -= {number} if spare else set()
            is_minimal &= spare is not None
    web, landscapes = solver.graph.only(kept), [solver.curves[p] for p in sorted(kept)]
    steps = _steps(web, landscapes, bound)
    mentioned = [p for step in steps or () for p in (step.other, step.profile)]
    order = list(dict.fromkeys([*mentioned, *range(len(kept))]))
    steps = steps and [
        step._replace(profile=order.index(step.profile), other=order.index(step.other)) for step in steps
    ]
    return Argument(
        bound, is_sharp, is_minimal, [web.profiles[p] for p in order], [landscapes[p] for p in order], steps
    )


def follow(steps: Sequence[Step], landscapes: Sequence[CostCurves], bound: Rational) -> Iterator[tuple[End, Region]]:
    """What each step finds, and the region that it leaves."""
    regions = start(landscapes, bound)
    for step in steps:
        level, regions[step.profile] = take(step, landscapes, regions)
        yield level, regions[step.profile]
        if not regions[step.profile]:
            return


def _steps(web: LieGraph, landscapes: Sequence[CostCurves], bound: Rational) -> list[Step] | None:
    """Steps to a contradiction, without those that it can do without."""
    if any(landscape.is_rough for landscape in landscapes):
        return None
    stuck, steps = narrow(landscapes, web.links, start(landscapes, bound))
    if stuck is None:
        return None
    steps = _one_thread_at_a_time(leading_to(stuck, steps))
    for k in reversed(range(len(steps))):
        fewer = steps[:k] + steps[k + 1 :]
        regions = [left for _, left in follow(fewer, landscapes, bound)]
        if k < len(steps) and regions and not regions[-1]:
            steps = fewer[: len(regions)]
    return steps


def _one_thread_at_a_time(steps: list[Step]) -> list[Step]:
    """Each step comes right after those that it rests on. The filter takes them breadth first."""
    latest: dict[int, int] = {}
    rests_on = []
    for k, step in enumerate(steps):
        rests_on.append([latest[p] for p in (step.other, step.profile) if p in latest])
        latest[step.profile] = k
    order: dict[int, Step] = {}
    pending = list(range(len(steps)))[-1:]
    while pending:
        if missing := [k for k in rests_on[pending[-1]] if k not in order]:
            pending += missing
        else:
            k = pending.pop()
            order[k] = steps[k]
    return list(order.values())


def _any_profile(problem: Problem) -> Profile:
    rng = Random(0)
    for _ in range(_TRIES_FOR_A_VALID_PROFILE):
        if problem.admits(profile := families.random_profile(problem, rng, small=True)):
            return profile
    raise InputError(
        f"None of the {_TRIES_FOR_A_VALID_PROFILE:,} profiles tried was valid. "
        "Widen the scope, or check the model's valid function."
    )

"""The ways in which a task spends its evaluations. Each goes on until the task's allowance ends it."""

from typing import Literal, TypeAlias

from adversary._lower.lotteries.certificate import least_ratio
from adversary._lower.lotteries.growing import grow, within_reach
from adversary._lower.lotteries.program import Solution
from adversary._lower.lotteries.seeds import own_seeds, random_seed, with_another_agent
from adversary._lower.lotteries.task import Found, LotteryTask, better
from adversary._lower.lotteries.tuning import optimize, polish
from adversary._search.optimizers.optimizer import Optimizer

Strategy: TypeAlias = Literal["own", "seed", "grow", "tune", "polish"]

_OWN_AT_ONCE = 300  # of the user's profiles. Any more are added where the solution can be attacked.


def from_own_profiles(task: LotteryTask) -> None:
    """Solves each family of the user's profiles."""
    for family, profiles in own_seeds(task):
        solution = task.solve(family, profiles[:_OWN_AT_ONCE])
        for start in range(_OWN_AT_ONCE, len(profiles), _OWN_AT_ONCE):
            if solution is not None:
                attacked = task.attacked(solution, profiles[start : start + _OWN_AT_ONCE])
                solution = task.solve(family, [*solution.needed, *attacked]) or solution


def from_random_seeds(task: LotteryTask) -> None:
    """Grows many sets for a short while, and goes on with one that is as good as the best so far."""
    polished = set()  # the bounds, since another set with the same one is most likely the same in disguise
    while True:
        best = task.best
        is_varied = best is not None and best.bound > 1 and task.rng.random() < 0.2
        family, profiles = with_another_agent(task, best) if best and is_varied else random_seed(task)
        solution = task.solve(family, within_reach(task, family, profiles))
        if solution is None:
            continue
        if family.has_endless_lies:
            solution = grow(task, solution, patience=3, novelty=task.rng.choice([0.1, 0.3, 0.6]))
        if _is_promising(task, solution) and round(solution.bound, 6) not in polished:
            polished.add(round(solution.bound, 6))
            polish(task, grow(task, solution, patience=5, novelty=0.5))


def _is_promising(task: LotteryTask, solution: Solution) -> bool:
    least = float(least_ratio(task.problem.setting))
    return task.best is not None and solution.bound - least > 0.7 * (task.best.bound - least) + 1e-6


def by_growing(task: LotteryTask, start: Found) -> None:
    """Grows a set that was found before, and polishes it whenever it stalls. If it cannot grow, starts afresh."""
    solution = _resumed(task, start)
    while solution is not None:
        grown = grow(task, solution, patience=15, novelty=task.rng.choice([0.2, 0.5, 0.8]))
        if better(solution, grown) is not solution:
            grown = polish(task, grown)
        elif not grown.system.family.has_endless_lies:
            break
        solution = grown
    from_random_seeds(task)


def by_tuning(task: LotteryTask, start: Found, optimizer: Optimizer) -> None:
    """Lets an optimizer move the numbers of a set that was found before, and goes on as `by_growing` does."""
    solution = _resumed(task, start)
    while solution is not None:
        solution = polish(task, optimize(task, solution, optimizer, task.left // 2))
        solution = grow(task, solution, patience=6, novelty=0.4)
        if not solution.system.family.has_endless_lies:
            from_random_seeds(task)


def by_polishing(task: LotteryTask, start: Found) -> None:
    """Only makes a set that was found before easier to read."""
    solution = _resumed(task, start)
    if solution is not None:
        polish(task, solution)


def _resumed(task: LotteryTask, start: Found) -> Solution | None:
    family, profiles = start.in_family(task.problem)
    return task.solve(family, task.usable(family, profiles))

"""The outer search: rounds of independent tasks, each of which tries to beat the best web of the rounds before."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count
from random import Random
from typing import NamedTuple

from adversary._cutoff import OutOfTime
from adversary._lower import chains, families, tuning
from adversary._lower.problem import LieGraph, Problem
from adversary._lower.task import BoundTask, Finding, Spent, finding_from_data
from adversary._numbers.rationals import to_float
from adversary._numbers.types import ONE, Rational
from adversary._runs.runner import Data, Deadline, Runner
from adversary._search.effort import Effort

_ROUGHLY = ONE / 128
_SECONDS_TO_CONCLUDE = 3
_STRETCH = 40  # Tasks are as long as they are for webs of this many profiles, and longer for larger ones.


class Harvest(NamedTuple):
    best: Finding | None
    evaluations: int


def _keep(gauge: BoundTask, web: LieGraph, low: Rational) -> Finding:
    """Measures a web that rules out `low`, and cuts it down to what its bound needs."""
    bound = gauge.measure(web, low)
    gauge.offer(finding := Finding(bound, gauge.core(web, bound)))
    return finding


def _scan(gauge: BoundTask, best: Finding | None, optimizer: str, rng: Random) -> None:
    """The best of some random families, tuned. It starts from nothing, since a weak web may tune to a strong one."""
    problem, found = gauge.problem, None
    while found is None or gauge.left > gauge.allowance * 0.55:
        gauge.charge(1)
        base = families.random_profile(problem, rng, small=True)
        regroup = problem.hides_group and not (problem.hides_location and rng.random() < 0.6)
        web = families.assignments(problem, base) if regroup else families.grid(problem, base, rng)
        floor = (ONE if found is None else found.bound) + _ROUGHLY
        if web is not None and gauge.refute(web, floor):
            found = Finding(gauge.measure(web, floor, _ROUGHLY), web)
    _tune(gauge, _keep(gauge, found.graph, found.bound), optimizer, rng)


def _tune(gauge: BoundTask, best: Finding, optimizer: str, rng: Random) -> None:
    best = tuning.polish(gauge, best)
    if len(best.graph.profiles) <= tuning.TUNABLE:
        best = tuning.polish(gauge, tuning.optimize(gauge, best, optimizer, gauge.left * 2 // 3, rng))
    _keep(gauge, gauge.problem.graph(list(dict.fromkeys(best.graph.profiles))), best.bound)


def _grow(gauge: BoundTask, best: Finding | None, optimizer: str, rng: Random) -> None:
    """Chains from random profiles, from the best web, and from its profiles with other numbers of agents."""
    problem = gauge.problem
    while True:
        gauge.charge(1)
        lead = gauge.best if gauge.best and gauge.best.beats(best, gauge.target) else best
        dice = rng.random()
        if lead is None or dice < 0.4:
            seed = LieGraph((families.random_profile(problem, rng),), ())
        elif dice < 0.9 or len(lead.graph.profiles) > tuning.TUNABLE:
            seed = LieGraph((families.varied(problem, lead.graph.profiles, rng),), ())
        else:
            seed = problem.graph(rng.sample(lead.graph.profiles, len(lead.graph.profiles)))
        if problem.admits(seed.profiles[0]):
            _climb(gauge, seed, lead, rng)


def _climb(gauge: BoundTask, seed: LieGraph, lead: Finding | None, rng: Random) -> None:
    if found := chains.climb(gauge, seed, lead.bound if lead else ONE, rng):
        _keep(gauge, found.graph, found.bound)


def _improve(gauge: BoundTask, best: Finding | None, optimizer: str, rng: Random) -> None:
    if best is not None and len(best.graph.profiles) <= tuning.TUNABLE:
        _tune(gauge, best, optimizer, rng)
    elif best is not None:  # A long chain may have been cut short by the end of its task.
        best = tuning.polish(gauge, best)
        _climb(gauge, LieGraph((families.plainest(best.graph.profiles, rng),), ()), best, rng)
    _grow(gauge, best, optimizer, rng)


_STRATEGIES: dict[str, Callable[[BoundTask, Finding | None, str, Random], None]] = {
    "scan": _scan,
    "grow": _grow,
    "improve": _improve,
}
_ALLOWANCE = 12_000


def run_task(problem: Problem, target: Rational, task: Data, deadline: Deadline) -> Data:
    """A task's seed is its identity, so it finds the same wherever and whenever it runs."""
    gauge, rng = BoundTask(problem, task["allowance"], target, deadline), Random(task["id"])
    optimizer = rng.choice(list(tuning.OPTIMIZERS)) if task["optimizer"] == "auto" else task["optimizer"]
    with suppress(Spent, OutOfTime):
        _STRATEGIES[task["strategy"]](gauge, task["best"] and finding_from_data(task["best"]), optimizer, rng)
    return {"evaluations": gauge.evaluations, "best": gauge.best and gauge.best.to_data()}


def _rounds(problem: Problem, budget: int | None) -> Iterator[list[tuple[str, int]]]:
    """Strategies with their allowances, which sum to the budget. Later rounds are wider, to keep workers busy."""
    left = math.inf if budget is None else budget
    size = int(min(_ALLOWANCE * max(1, problem.max_profiles / _STRETCH), max(left / 4, 2_000)))
    for number in count():
        slots = []
        for strategy in ["grow", "scan"] * (1 + min(number // 4, 7)) + ["improve" if number % 3 == 1 else "grow"]:
            if allowance := int(min(size, left)):
                slots.append((strategy, allowance))
                left -= allowance
        if not slots:
            return
        yield slots


def _must_conclude(deadline: Deadline, started: float) -> bool:
    """The last seconds are kept for the solver."""
    return time.time() >= deadline.at - min((deadline.at - started) / 4, _SECONDS_TO_CONCLUDE)


def search(problem: Problem, effort: Effort, runner: Runner) -> Harvest:
    best, evaluations, started = None, 0, time.time()
    work = partial(run_task, problem, effort.target)
    for number, slots in enumerate(_rounds(problem, effort.budget)):
        shared = {"optimizer": effort.optimizer, "best": best and best.to_data()}
        tasks = [
            {"id": f"{effort.seed}/{number}/{index}", "strategy": strategy, "allowance": allowance, **shared}
            for index, (strategy, allowance) in enumerate(slots)
        ]
        for result in runner.map(work, tasks):
            evaluations += result["evaluations"]
            if result["best"] and (finding := finding_from_data(result["best"])).beats(best, effort.target):
                best = finding
            by_clock = (time.time() - started) / max(runner.deadline.at - started, 1e-9)
            done = max(by_clock, evaluations / (effort.budget or math.inf))
            runner.report(done, "" if best is None else f"{to_float(best.bound):.6g}")
            if _must_conclude(runner.deadline, started) or (best is not None and best.bound >= effort.target):
                return Harvest(best, evaluations)
    return Harvest(best, evaluations)

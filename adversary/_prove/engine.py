"""Runs the proof of each layout as a task, and gathers the answers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from gmpy2 import mpq

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.outcome import Place, as_place, coordinates
from adversary._domains.profile import Profile, convert
from adversary._numbers.polynomial import TooLarge
from adversary._numbers.rationals import rational
from adversary._numbers.tape import TOO_LARGE
from adversary._prove import smtlib
from adversary._prove.cells import Untraceable
from adversary._prove.goals import Goal
from adversary._prove.layouts import Chart, Layout, Symmetry, is_within, layouts
from adversary._prove.prove_layout import MAX_OPEN, Closer, GivenUp, Refuted
from adversary._prove.solver import Allowance
from adversary._questions.space import Case
from adversary._runs.runner import Data, Deadline, Runner
from adversary._usercode import bytecode
from adversary._usercode.errors import FunctionError
from adversary._usercode.inspection import Inspection

MAX_ARRANGEMENTS = 2_000_000  # for one number of agents
MAX_LAYOUTS = 20_000


@dataclass(frozen=True)
class Method:
    symmetry: Symmetry = field(default_factory=Symmetry)
    allowance: Allowance = field(default_factory=Allowance)
    export: Callable[[str, str], None] | None = None  # takes each query's purpose and SMT-LIB text


@dataclass(frozen=True)
class OpenCell:
    """Profiles on which the claim was not decided. x0, x1, ... are the locations from the left."""

    indices: tuple[int, ...]  # of the agents, from the left
    groups: tuple[int, ...]  # of the agents, from the left; a0, a1, ... are the alphas of these numbers
    labels: tuple[int, ...]  # the label that each of those groups has in the profile
    conditions: tuple[str, ...]
    reason: str


@dataclass
class Attempt:
    """The claim is proved if there is neither a counterexample nor an obstacle."""

    counterexample: tuple[Case, Place] | None = None  # with the outcome that beats the mechanism's
    obstacle: str | None = None
    proved_agents: list[int] = field(default_factory=list)
    open_cells: list[OpenCell] = field(default_factory=list)
    cells: int = 0
    queries: int = 0
    any_valid: bool = False  # whether the model accepted any profile


def attempt(goal: Goal, n: int, method: Method, runner: Runner, so_far: Attempt) -> bool:
    """Whether the claim is proved for n agents. What is learnt is added to `so_far`."""
    space = goal.question.space
    if not is_within(MAX_LAYOUTS, MAX_ARRANGEMENTS, space, n, method.symmetry):
        so_far.obstacle = f"{n} agents have too many orders and groupings to go through. Narrow the scope."
        return False
    work = partial(run_task, goal, method.symmetry, method.allowance, method.export is not None)
    tasks = [{name: list(x) for name, x in layout._asdict().items()} for layout in layouts(space, n)]
    share = 10.0 ** max(n - space.scope.agents[-1], -9)  # Each agent multiplies the work about tenfold.
    for done, result in enumerate(runner.map(work, tasks), 1):
        _gather(so_far, result, method)
        if so_far.counterexample or so_far.obstacle:
            return False
        if len(so_far.open_cells) >= MAX_OPEN:
            break
        before = share / 10 if n > space.scope.agents[0] else 0
        runner.report(before + (share - before) * done / len(tasks), "")
    if so_far.open_cells:
        so_far.obstacle = f"Cells stay open at n = {n}. If z3 ran out, raise --effort or --memory, or narrow the scope."
        return False
    so_far.proved_agents.append(n)
    return True


def _gather(so_far: Attempt, result: Data, method: Method) -> None:
    so_far.cells += result["cells"]
    so_far.any_valid |= result["any_valid"]
    so_far.queries += result["queries"]
    for indices, groups, labels, conditions, reason in result["open"]:
        so_far.open_cells.append(OpenCell(tuple(indices), tuple(groups), tuple(labels), tuple(conditions), reason))
    so_far.obstacle = result["obstacle"]
    if found := result["counterexample"]:
        truth, before, after = (convert(Profile(**profile), mpq) for profile in found["profiles"])
        other = as_place(list(map(mpq, found["other"])))
        so_far.counterexample = Case(truth, before, after, tuple(found["liars"])), other
    if method.export is not None:
        for purpose, text in result["scripts"]:
            method.export(purpose, text)


def run_task(
    goal: Goal, symmetry: Symmetry, allowance: Allowance, export: bool, task: Data, deadline: Deadline
) -> Data:
    chart = Chart(goal.question.space, Layout(**task))
    closer, obstacle, counterexample = Closer(goal, chart, allowance, deadline), None, None
    try:
        with _cutoff.until(deadline.passed):
            _close(closer, symmetry)
            _cutoff.check()  # A user's function may have caught an OutOfTime, and left a comparison off the tape.
    except Refuted as refuted:
        profiles, other = [profile.to_dict() for profile in refuted.case[:3]], coordinates(refuted.other)
        counterexample = {"profiles": profiles, "liars": list(refuted.case.liars), "other": list(map(str, other))}
    except GivenUp:
        pass
    except Untraceable as why:
        obstacle = f"The code cannot be traced: {why}. A proof follows + - * /, abs, min, max, sorted and comparisons."
    except OutOfTime:
        obstacle = f"The run was stopped at n = {len(chart.layout.groups)}."
    log, names = closer.solver.log, closer.solver.names
    return {
        "cells": closer.cells,
        "any_valid": closer.any_valid,
        "queries": len(log),
        "open": closer.open,
        "obstacle": obstacle,
        "counterexample": counterexample,
        "scripts": [[purpose, smtlib.script(purpose, region, names)] for purpose, region in log] if export else [],
    }


def _close(closer: Closer, symmetry: Symmetry) -> None:
    mechanism, setting = closer.goal.question.mechanism, closer.goal.question.setting
    model = setting.model
    functions = list(
        filter(None, (mechanism.function, model.cost, model.utility, model.valid, setting.objective.function))
    )
    before = Inspection(functions)
    if before.doubts:
        raise Untraceable(before.doubts[0])
    try:
        for arrangement in closer.chart.arrangements(symmetry):
            closer.close(arrangement)
    except TooLarge:
        raise Untraceable(TOO_LARGE) from None
    except FunctionError as failed:
        if failed.profile and mechanism.replay(convert(failed.profile, rational))[1]:
            raise Untraceable("it does not accept fractions") from None
        raise
    after = Inspection(functions)  # It now has the modules that the functions import when they run.
    if after.doubts or after.differs_from(before):
        raise Untraceable([*after.doubts, bytecode.STATE][0])

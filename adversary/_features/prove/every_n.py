"""`--agents any`: the proof for every n, and the search for a real counterexample where that fails."""

import dataclasses
import time

from adversary._features.prove.counterexample import Refutation, search_refutation
from adversary._limits import MAX_AGENTS, MAX_GROUPS
from adversary._prove.engine import ProofSettings, ProofState, prove_for_size
from adversary._prove.every_n.engine import prove_for_every_n
from adversary._prove.every_n.sizes import Sizes
from adversary._prove.goals import Goal
from adversary._prove.smtlib import Purpose
from adversary._prove.solver import SolverLimits
from adversary._questions.space import Space
from adversary._runs.runner import Runner
from adversary._usercode.errors import FunctionError

_FEW_AGENTS = range(1, 4)  # Here the prover is quick, and finds a violation however slight it is.
_MANY_AGENTS = 20_000  # A ratio that creeps up to its limit as 1/n does may need this many.


def is_proved(goal: Goal, limits: SolverLimits, runner: Runner) -> bool | None:
    """Whether the goal is proved for every n, or None if z3 gave up. No counterexample is sought."""
    so_far = ProofState()
    prove_for_every_n(goal, ProofSettings(limits=limits), runner.deadline, so_far)
    return so_far.goes_through


def prove_all_sizes(goal: Goal, runner: Runner, settings: ProofSettings) -> ProofState | None:
    """The proof for every n, as a short cut to the sizes of the goal's scope. None if it fails, for whatever reason."""
    queries: list[tuple[Purpose, str]] = []
    keep = None if settings.export is None else lambda purpose, text: queries.append((purpose, text))
    half_of_the_time = Runner(seconds=(runner.deadline.at - time.time()) / 2).deadline
    so_far = ProofState(proved_agents=list(goal.question.space.scope.agents), is_for_every_n=True)
    try:
        prove_for_every_n(goal, dataclasses.replace(settings, export=keep), half_of_the_time, so_far)
    except FunctionError:  # The code need not work at sizes outside the scope.
        return None
    if so_far.obstacle is not None:
        return None
    if settings.export is not None:
        for purpose, text in queries:
            settings.export(purpose, text)
    return so_far


def prove_or_refute(
    goal: Goal, runner: Runner, settings: ProofSettings, searched: bool
) -> tuple[ProofState, Refutation | None]:
    """`searched` says that the caller has found no counterexample at the usual sizes."""
    so_far = ProofState()
    in_doubt = prove_for_every_n(goal, settings, runner.deadline, so_far)
    if so_far.obstacle is None:
        return so_far, None
    refutation = None if searched else search_refutation(_for_agents(goal, goal.question.space.scope.agents), runner)
    if refutation is None and in_doubt is not None:
        refutation = _among_few(goal, in_doubt, runner, settings.limits) or _among_many(goal, in_doubt, runner)
    return so_far, refutation


def _among_few(goal: Goal, in_doubt: Sizes, runner: Runner, limits: SolverLimits) -> Refutation | None:
    few = _for_agents(goal, _FEW_AGENTS)
    so_far = ProofState()
    for n in _FEW_AGENTS:
        if in_doubt.first <= n and not prove_for_size(few, n, ProofSettings(limits=limits), runner, so_far):
            break
    if so_far.counterexample is None:
        return None
    refutation = Refutation(*so_far.counterexample)
    return search_refutation(few, runner, refutation.case) or refutation


def _among_many(goal: Goal, in_doubt: Sizes, runner: Runner) -> Refutation | None:
    first = max(in_doubt.first, _FEW_AGENTS.stop)
    last = min(MAX_AGENTS, in_doubt.last or first + _MANY_AGENTS)
    return search_refutation(_for_agents(goal, range(first, last + 1)), runner) if first <= last else None


def _for_agents(goal: Goal, agents: range) -> Goal:
    """The same claim at these sizes."""
    space = goal.question.space
    scope = dataclasses.replace(space.scope, agents=agents, any_agents=False, any_groups=False)
    question = dataclasses.replace(goal.question, space=dataclasses.replace(space, scope=scope))
    return dataclasses.replace(goal, question=question)


def widest(space: Space) -> Space:
    """Where a counterexample may lie. For any number of agents, that is beyond the ranges that are searched."""
    scope = space.scope
    if not scope.any_agents:
        return space
    groups = range(1, MAX_GROUPS + 1) if scope.any_groups else scope.groups
    return dataclasses.replace(space, scope=dataclasses.replace(scope, agents=range(1, MAX_AGENTS + 1), groups=groups))

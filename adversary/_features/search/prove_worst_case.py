"""The other side of a search: a proof that small profiles hold nothing worse than it found."""

import dataclasses
from typing import Any

from adversary._errors import InputError
from adversary._features.prove.verb import Proof, bounded, decide
from adversary._limits import MAX_AGENTS
from adversary._numbers.expression import Expression
from adversary._numbers.reading import read_whole
from adversary._prove.solver import load_z3
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject
from adversary._runs.runner import Runner

_USUAL_AGENTS = 4  # One more takes minutes instead of seconds.


def read_proof_scope(prove: Any, scope: Scope) -> Scope | None:
    """The part of a search's scope to prove. `prove` is False, True, or the largest number of agents."""
    if prove is False or prove is None:
        return None
    load_z3()  # If it is missing, say so before the search.
    most = _USUAL_AGENTS if prove is True else read_whole("--prove", prove, 1, MAX_AGENTS)
    if most < scope.agents[0]:
        raise InputError(f"--prove goes up to {most} agents, below the scope. Raise it, or lower --agents.")
    return dataclasses.replace(scope, agents=range(scope.agents[0], min(most, scope.agents[-1]) + 1))


def prove_ceiling(subject: Subject, scope: Scope, measure: str, value: str, runner: Runner) -> Proof:
    return decide(subject, bounded(subject, scope, measure, Expression(value)), runner, searched=True)

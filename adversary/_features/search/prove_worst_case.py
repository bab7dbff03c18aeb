"""`--prove`: a proof that small profiles hold nothing worse than the search found."""

import dataclasses

from adversary._errors import InputError
from adversary._features.prove.goals import goal_of
from adversary._features.prove.result import BoundClaim, Proof, ProofOptions
from adversary._features.prove.verb import decide
from adversary._features.search.result import WorstCase, supremum
from adversary._limits import MAX_AGENTS
from adversary._numbers.rationals import format_exact
from adversary._numbers.reading import read_whole
from adversary._prove.solver import load_z3
from adversary._questions.scope import Scope
from adversary._questions.subject import Subject
from adversary._runs.runner import Runner

_USUAL_AGENTS = 4  # One more takes minutes instead of seconds.


def read_proof_scope(prove: object, scope: Scope) -> Scope | None:
    """The part of a search's scope to prove. `prove` is False, True, or the largest number of agents."""
    if prove is False or prove is None:
        return None
    load_z3()  # If it is missing, say so before the search.
    most = _USUAL_AGENTS if prove is True else read_whole("--prove", prove, 1, MAX_AGENTS)
    if most < scope.agents[0]:
        raise InputError(f"--prove goes up to {most} agents, below the scope. Raise it, or lower --agents.")
    return dataclasses.replace(scope, agents=range(scope.agents[0], min(most, scope.agents[-1]) + 1))


def nothing_is_worse(found: WorstCase, agents: range) -> ProofOptions:
    """The claim that no profile in the search's scope, with these numbers of agents, is worse than its witness."""
    question = found.question
    bound = found.closed_form or format_exact(supremum(found))
    claim = BoundClaim(at_most=bound, measure=question.measure, setting=question.setting)
    return ProofOptions(claim=claim, scope=dataclasses.replace(question.scope, agents=agents), symmetric=None)


def prove_worst_case(subject: Subject, found: WorstCase, agents: range, runner: Runner) -> Proof:
    return decide(subject, goal_of(subject, nothing_is_worse(found, agents)), runner, searched=True)

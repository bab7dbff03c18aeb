"""A saved proof. A counterexample is replayed, and each size that is said to be proved is proved again."""

import dataclasses

from adversary._domains.outcome import as_place
from adversary._domains.profile import Profile, group_sizes
from adversary._errors import InputError
from adversary._features.misreport.replay import read_case
from adversary._features.prove.verb import SYMMETRIES, bounded, refutation, truthful
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import parse_exact
from adversary._numbers.types import ONE
from adversary._prove.engine import Attempt, Method, attempt
from adversary._prove.goals import Goal
from adversary._prove.solver import Allowance, load_z3
from adversary._questions.lies import Lies, read_lies
from adversary._questions.space import Case, Space
from adversary._results.audit import Audit, Unusable, recorded_space
from adversary._runs.runner import Data, Runner
from adversary._search.known import to_candidate


def replay(saved: Data, audit: Audit) -> None:
    subject, question = audit.subject(saved), saved["question"]
    scope = recorded_space(subject, question).scope
    if "at_most" in question:
        goal: Goal = bounded(subject, scope, question["measure"], Expression(question["at_most"]))
    else:
        goal = truthful(subject, scope, read_lies(*(question[field.name] for field in dataclasses.fields(Lies))))
    method = Method(SYMMETRIES[question["symmetric"]], Allowance(saved["effort"], saved["memory"]))
    try:
        if saved["proved_agents"]:
            load_z3()
    except InputError as error:  # That says nothing against the result.
        raise Unusable(str(error)) from None
    for n in saved["proved_agents"]:
        holds = n in scope.agents and attempt(goal, n, method, Runner(), Attempt())
        audit.require(holds, "proved_agents", f"has {n}, where the claim is not proved again")
    if saved["verdict"] != "refuted":
        audit.require(saved["verdict"] in ("proved", "unknown"), "verdict", "is none of proved, refuted and unknown")
        audit.same(saved, {"witness": None})
        if saved["verdict"] == "proved":
            audit.same(saved, {"proved_agents": list(scope.agents), "open_cells": [], "reason": None})
        return
    truth, other = audit.profile(saved["witness"], subject.setting), None
    if "at_most" in question:
        case, best = Case.without_lies(truth), saved["evaluation"]["optimal_outcome"]
        other = as_place(list(map(parse_exact, best if isinstance(best, list) else [best])))
    else:
        case = read_case(saved)
    if not audit.require(_is_inside(goal.question.space, case), "witness", "lies outside the recorded scope"):
        return
    if audit.require(goal.is_refuted(case, other), "witness", "does not refute the claim"):
        fields = refutation(subject, goal, case, other)
        if evaluation := fields.pop("evaluation", None):
            with audit.at("evaluation"):
                audit.same(saved["evaluation"], evaluation)
        audit.same(saved, fields)


def _is_inside(space: Space, case: Case) -> bool:
    """A proof lets the α of a group without a cap pass 1, where a search stops."""
    if space.alpha_varies and space.scope.alpha[1] == 1:
        valid = case[:1] if space.lies and space.lies.overfill else case[:3]
        largest = map(max, zip(*map(group_sizes, valid)))
        alphas = [alpha if size > 1 else min(alpha, ONE) for alpha, size in zip(case.truth.alphas, largest)]
        if not case.truth.alphas == case.before.alphas == case.after.alphas:
            return False
        truth, before, after = (Profile(p.locations, p.groups, alphas, p.parameters) for p in case[:3])
        case = Case(truth, before, after, case.liars)
    return to_candidate(space, case) is not None

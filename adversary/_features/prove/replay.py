"""A saved proof. A counterexample is replayed, and each size that is said to be proved is proved again."""

import dataclasses

from adversary._domains.alpha import has_cap
from adversary._domains.profile import group_sizes
from adversary._errors import InputError
from adversary._features.misreport.lie import case_of
from adversary._features.misreport.result import Lie, lie_of
from adversary._features.prove import every_n
from adversary._features.prove.counterexample import Refutation, describe_refutation
from adversary._features.prove.goals import SYMMETRIES, goal_of
from adversary._features.prove.result import BoundClaim, Proof, ProofOptions
from adversary._numbers.types import ONE, Rational
from adversary._prove.engine import ProofSettings, ProofState, prove_for_size
from adversary._prove.goals import Goal
from adversary._prove.solver import SolverLimits, load_z3
from adversary._questions.candidate import Case
from adversary._questions.records import MechanismRecord
from adversary._questions.space import Space
from adversary._questions.subject import Subject
from adversary._results.audit import Audit
from adversary._results.reloading import CannotReplay
from adversary._runs.runner import Runner
from adversary._search.known import to_candidate

NOT_FOR_EVERY_N = "the claim is not proved again for every number of agents"


def replay_attached(audit: Audit, proof: Proof, mechanism: MechanismRecord, expected: ProofOptions) -> None:
    """Replays the `proof` field of a search or a claim. It must be about just this mechanism and this question."""
    with audit.at("proof"):
        _require_same_mechanism(audit, proof.mechanism, mechanism)
        audit.same("question", _without_unused_hash(proof.question), expected)
        replay(proof, audit)


def _without_unused_hash(question: ProofOptions) -> ProofOptions:
    if isinstance(question.claim, BoundClaim):
        return question
    return dataclasses.replace(question, claim=dataclasses.replace(question.claim, objective_hash=None))


def _require_same_mechanism(audit: Audit, saved: MechanismRecord, expected: MechanismRecord) -> None:
    """Only the title may differ, which is for figures."""
    audit.same("mechanism", saved.name, expected.name)
    audit.same("source_hash", saved.source_hash, expected.source_hash)
    audit.same("arguments", saved.arguments, expected.arguments)


def replay(saved: Proof, audit: Audit) -> None:
    subject = audit.subject(saved.mechanism, saved.question.claim.setting)
    goal = goal_of(subject, saved.question)
    is_for_every_n = saved.question.scope.any_agents
    if is_for_every_n:
        audit.same("proved_agents", saved.proved_agents, [])
        if saved.verdict == "proved":
            require_z3()
            holds = every_n.is_proved(goal, SolverLimits(saved.effort, saved.memory), Runner())
            audit.require_answer(holds, "verdict", f"is proved, but {NOT_FOR_EVERY_N}")
    elif saved.proved_agents:
        _prove_again(saved, goal, audit)
    if saved.verdict == "refuted":
        _replay_refutation(saved, subject, goal, audit)
        return
    audit.same("witness", saved.witness, None)
    audit.same("evaluation", saved.evaluation, None)
    if saved.verdict == "proved":
        audit.same("proved_agents", saved.proved_agents, [] if is_for_every_n else list(saved.question.scope.agents))
        audit.same("open_cells", saved.open_cells, [])
        audit.same("reason", saved.reason, None)


def require_z3() -> None:
    try:
        load_z3()
    except InputError as error:  # That says nothing against the result.
        raise CannotReplay(str(error)) from None


def _prove_again(saved: Proof, goal: Goal, audit: Audit) -> None:
    require_z3()
    settings = ProofSettings(SYMMETRIES[saved.question.symmetric], SolverLimits(saved.effort, saved.memory))
    if saved.for_every_n:
        holds = every_n.is_proved(goal, settings.limits, Runner())
        audit.require_answer(holds, "for_every_n", f"is true, but {NOT_FOR_EVERY_N}")
    for n in saved.proved_agents:
        is_in_scope = audit.require(n in saved.question.scope.agents, "proved_agents", f"has {n}, outside the scope")
        if is_in_scope and not saved.for_every_n:
            attempt = ProofState()
            prove_for_size(goal, n, settings, Runner(), attempt)
            audit.require_answer(attempt.goes_through, "proved_agents", f"has {n}, where the claim is not proved again")


def _replay_refutation(saved: Proof, subject: Subject, goal: Goal, audit: Audit) -> None:
    refutation = _saved_refutation(saved, subject, audit)
    if refutation is None:
        audit.require(False, "verdict", "is refuted, but no counterexample is saved")
        return
    is_inside = _is_inside(goal.question.space, refutation.case)
    if not audit.require(is_inside, "witness", "lies outside the recorded scope"):
        return
    if not audit.require(goal.is_refuted(*refutation), "witness", "does not refute the claim"):
        return
    replayed = describe_refutation(subject, goal, refutation)
    if isinstance(replayed, Lie):
        audit.same_fields(saved, replayed)
        audit.same("evaluation", saved.evaluation, None)
        return
    evaluation = saved.evaluation
    claim = saved.question.claim
    assert evaluation is not None and isinstance(claim, BoundClaim)
    with audit.at("evaluation"):
        # The saved names are the ones to agree with: the functions may have been passed to `verify` under others.
        _require_same_mechanism(audit, evaluation.mechanism, saved.mechanism)
        named = dataclasses.replace(replayed.evaluation, mechanism=evaluation.mechanism, question=claim.setting)
        audit.same_fields(evaluation, named)
    audit.same_fields(saved, {name: value for name, value in vars(replayed).items() if name != "evaluation"})


def _saved_refutation(saved: Proof, subject: Subject, audit: Audit) -> Refutation | None:
    """The counterexample in rationals, or None if it is not saved whole."""
    if saved.witness is None:
        return None
    truth = audit.profile(saved.witness, subject.setting)
    if not isinstance(saved.question.claim, BoundClaim):
        lie = lie_of(saved)
        return None if lie is None else Refutation(case_of(lie), None)
    if saved.evaluation is None:
        return None
    return Refutation(Case.without_lies(truth), audit.place(saved.evaluation.optimal_outcome, subject.setting, truth))


def _is_inside(space: Space, case: Case[Rational]) -> bool:
    """Whether a proof covers this case. It lets the α of a group without a cap pass 1, where a search stops."""
    space = every_n.widest(space)
    if space.alpha_varies and space.scope.alpha[1] == 1:
        if not case.truth.alphas == case.before.alphas == case.after.alphas:
            return False
        case = _with_uncapped_alphas_cut(case, may_overfill=space.lies is not None and space.lies.overfill)
    return to_candidate(space, case) is not None


def _with_uncapped_alphas_cut(case: Case[Rational], may_overfill: bool) -> Case[Rational]:
    """The case with α at most 1 in each group that has no cap in any of the profiles that must be valid."""
    profiles = [case.truth, case.before, case.after]
    must_be_valid = [case.truth] if may_overfill else profiles
    sizes = [group_sizes(profile) for profile in must_be_valid]
    alphas = []
    for group, alpha in enumerate(case.truth.alphas):
        is_capped = any(has_cap(in_profile[group]) for in_profile in sizes)
        alphas.append(alpha if is_capped else min(alpha, ONE))
    truth, before, after = (dataclasses.replace(profile, alphas=tuple(alphas)) for profile in profiles)
    return Case(truth, before, after, case.liars)

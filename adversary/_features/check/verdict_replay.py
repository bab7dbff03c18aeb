"""A saved verdict on one claim. Its witnesses and its proof are replayed, and must lead to it."""

from adversary._errors import InputError
from adversary._features.check.deciding import decide_claim, decide_lower_bound
from adversary._features.check.result import (
    Grounds,
    LowerBoundClaim,
    StatedBound,
    StatedIncentives,
    StatedLemma,
    StatedLowerBound,
    StatedOfWitnesses,
    Verdict,
)
from adversary._features.check.statements.bound import BoundStatement
from adversary._features.check.statements.incentives import IncentiveStatement
from adversary._features.check.statements.lemma import LemmaStatement
from adversary._features.check.statements.lower_bound import LowerBoundStatement
from adversary._features.check.statements.statement import Statement, is_settled, strongest
from adversary._features.check.stored_witness import StoredWitness
from adversary._features.lower_bound.replay import setting_of
from adversary._features.lower_bound.result import LowerBound
from adversary._features.prove.replay import replay_attached
from adversary._features.prove.result import BoundClaim, Proof, ProofOptions, StrategyproofClaim
from adversary._files.results import well_formed
from adversary._numbers.expression import Expression
from adversary._questions.lies import read_lies
from adversary._questions.profiles import fields_of
from adversary._results.audit import Audit


def replay(saved: Verdict, audit: Audit) -> None:
    if saved.verdict == "error":
        audit.require(saved.failure, "failure", "is missing from a claim that could not be checked")
        audit.note("A claim that could not be checked has nothing to replay.")
        return
    assert saved.stated is not None and saved.grounds is not None
    if isinstance(saved.stated, StatedLowerBound):
        _replay_lower_bound(saved, saved.stated.question, saved.grounds.lower_bound, audit)
        return
    statement = _restate(saved.stated, audit)
    proof = saved.grounds.proof
    if proof is not None:
        _replay_proof(proof, saved.stated, audit)
    best = strongest(statement.replay_all(_witnesses(saved.grounds, statement)))
    is_contradictory = saved.cut_short and is_settled(best)
    audit.require(not is_contradictory, "cut_short", "is saved for a claim that its witness settles")
    decision = decide_claim(statement, best, proof, saved.cut_short)
    audit.same_fields(saved, decision)
    if beaten := saved.grounds.beaten_elsewhere:
        again = statement.beaten_optimum([audit.profile(beaten.profile, statement.setting)])
        audit.same("beaten_elsewhere", beaten, again)
    if decision.grounds.facts is None and saved.grounds.facts is not None:
        audit.require(False, "witness", "is saved with facts that no replay gives")
    if decision.verdict in ("not_refuted", "not_reached"):
        audit.note("That a search found nothing more is not replayed.")


def _replay_lower_bound(saved: Verdict, claim: LowerBoundClaim, found: LowerBound | None, audit: Audit) -> None:
    """The lower bound must answer the very question of the claim."""
    statement = LowerBoundStatement(Expression(claim.lower_bound), claim.options, setting_of(claim.options, audit))
    if found is not None:
        with audit.at("lower_bound"):
            audit.same("question", found.question, claim.options)
            audit.result(found)
    audit.same_fields(saved, decide_lower_bound(statement, found, saved.cut_short))
    if saved.verdict == "not_reached":
        audit.note("That a search found nothing more is not replayed.")


def _witnesses(grounds: Grounds, statement: Statement) -> list[StoredWitness]:
    fields = fields_of(statement.setting.model)
    with well_formed("A witness under `examples`"):
        return [StoredWitness.from_data(data, fields) for data in grounds.examples]


def _replay_proof(proof: Proof, stated: StatedOfWitnesses, audit: Audit) -> None:
    """The proof must be about the very claim that it is saved with: its mechanism, setting, statement and scope."""
    claim: BoundClaim | StrategyproofClaim
    if isinstance(stated, StatedBound):
        bound = stated.question
        claim = BoundClaim(at_most=bound.at_most, measure=bound.measure, setting=bound.setting)
    elif isinstance(stated, StatedIncentives) and stated.question.strategyproof is not None:
        lies = stated.question.lies
        setting = stated.question.setting.without_objective()
        claim = StrategyproofClaim(strategyproof=lies.private, lies=lies, setting=setting)
    else:
        audit.require(False, "proof", "is saved for a kind of claim that the prover does not take")
        return
    expected = ProofOptions(claim=claim, scope=stated.question.scope, symmetric=None)
    replay_attached(audit, proof, stated.mechanism, expected)


def _restate(stated: StatedOfWitnesses, audit: Audit) -> Statement:
    """The statement, with its functions loaded again."""
    if isinstance(stated, StatedLemma):
        return _restate_lemma(stated, audit)
    subject = audit.subject(stated.mechanism, stated.question.setting)
    if isinstance(stated, StatedBound):
        bound = stated.question
        return BoundStatement(subject, Expression(bound.at_most), bound.measure, bound.tight, bound.scope)
    question = stated.question
    lies = read_lies(**vars(question.lies), attributes=subject.setting.model.attributes)
    if lies.private not in (question.strategyproof, question.manipulable):
        raise InputError("The claim and its `private` disagree on what agents may lie about.")
    return IncentiveStatement(subject, lies, question.strategyproof is not None, question.scope)


def _restate_lemma(stated: StatedLemma, audit: Audit) -> LemmaStatement:
    question = stated.question
    function = audit.load("lemma", question.lemma)
    statement = LemmaStatement(function, audit.setting(question.setting), question.setting, question.scope)
    audit.compare_source(question.lemma, stated.source_hash, statement.stated.source_hash)
    return statement

"""A saved design: its winner is built again from its family, and its witness, proofs and lower bound are replayed."""

import dataclasses
from fractions import Fraction
from itertools import accumulate

from adversary._design.built_in import families_for
from adversary._design.family import Family, Parameters
from adversary._design.source import source_of
from adversary._domains.lottery import Lottery
from adversary._features.design.guarantees import lower_bound_question
from adversary._features.design.result import Design, Guarantees, is_optimal, with_any_agents
from adversary._features.design.winner import users_family
from adversary._features.prove.replay import replay_attached
from adversary._features.prove.result import BoundClaim, Proof, ProofOptions, StrategyproofClaim
from adversary._numbers.rationals import rational
from adversary._results.audit import Audit


def replay(saved: Design, audit: Audit) -> None:
    question = saved.question
    family = _family(saved, audit)
    if family is None or not audit.require(
        _is_member(family, saved.parameters), "parameters", "are outside the family"
    ):
        return
    audit.same("by_construction", saved.by_construction, family.by_construction)
    source = source_of(family, saved.parameters)
    if saved.source is not None and source is not None:
        audit.same("source", saved.source, source)
    keywords = sorted([*family.fixed, *saved.parameters])  # Any other would make it another mechanism.
    given = audit.given
    audit.given = {**given, "mechanism": family.with_parameters(saved.parameters)}
    try:
        with audit.at("search"):
            audit.same("question", saved.search.question, question.search)
            audit.same("arguments", sorted(saved.search.mechanism.arguments or ()), keywords)
            audit.result(saved.search)
        _replay_proofs(saved, audit)
    finally:
        audit.given = given
    for name in ("ratio", "limit", "witness"):
        audit.same(name, getattr(saved, name), getattr(saved.search, name))
    if saved.lower_bound is not None:
        is_lottery = isinstance(saved.search.outcome, Lottery)
        randomized = saved.lower_bound.question.randomized or question.randomized or is_lottery
        with audit.at("lower_bound"):
            audit.same("question", saved.lower_bound.question, lower_bound_question(question, randomized))
            audit.result(saved.lower_bound)
    known = Guarantees(proof=saved.proof, strategyproof=saved.strategyproof, lower_bound=saved.lower_bound)
    audit.same("optimal", saved.optimal, is_optimal(question, known))
    audit.note("That no other member of the family is better is not replayed.")


def _family(saved: Design, audit: Audit) -> Family | None:
    """The saved source is never run: a result is data, and only the files that it names are code."""
    question = saved.question
    if question.mechanism is not None:
        audit.same("family", saved.family, question.mechanism)
        return users_family(audit.load("mechanism", question.mechanism), question.vary, question.arguments or {})[0]
    families = []
    if question.lies is not None:
        setting = audit.setting(question.search.setting)
        families = families_for(setting, question.search.scope, question.lies, question.randomized)
    family = next((family for family in families if family.name == saved.family), None)
    audit.require(family, "family", "is none of those for this question")
    return family


def _is_member(family: Family, parameters: Parameters) -> bool:
    numbers: list[Fraction] = []
    for keyword in family.keywords:
        value = parameters.get(keyword.name, ())
        own = list(value) if isinstance(value, tuple) else [value]
        numbers += list(accumulate(own))[:-1] if keyword.form == "chances" else own
    if len(numbers) != len(family.ranges):
        return False
    return family.parameters(family.nearest(list(map(rational, numbers)))) == parameters


def _replay_proofs(saved: Design, audit: Audit) -> None:
    search = saved.question.search
    lies = saved.question.lies
    if saved.proof is not None:
        claim = saved.proof.question.claim
        at_most = claim.at_most if isinstance(claim, BoundClaim) else ""
        _replay_proof(
            saved, saved.proof, BoundClaim(at_most=at_most, measure=search.measure, setting=search.setting), audit
        )
    if saved.strategyproof is not None and audit.require(
        lies, "strategyproof", "is about lies that were not asked for"
    ):
        assert lies is not None
        truthful = StrategyproofClaim(strategyproof=lies.private, lies=lies, setting=search.setting.without_objective())
        with audit.at("strategyproof"):
            _replay_proof(saved, saved.strategyproof, truthful, audit)


def _replay_proof(saved: Design, proof: Proof, claim: BoundClaim | StrategyproofClaim, audit: Audit) -> None:
    """It may cover fewer or more agents than the design, and says so itself."""
    scope = dataclasses.replace(saved.question.search.scope, agents=proof.question.scope.agents)
    if proof.question.scope.any_agents:
        scope = with_any_agents(scope)
    audit.require(proof.verdict != "refuted", "verdict", "refutes the design")
    replay_attached(audit, proof, saved.search.mechanism, ProofOptions(claim=claim, scope=scope, symmetric=None))

"""The choice of one claim in a check, and that claim's witness, for `export`."""

import dataclasses
from fractions import Fraction
from pathlib import Path

from adversary._errors import InputError, brief, unknown
from adversary._features.check.replay import beside_claims
from adversary._features.check.result import (
    BoundFacts,
    Check,
    LemmaFacts,
    StatedBound,
    StatedIncentives,
    StatedLemma,
    Verdict,
)
from adversary._features.evaluate.result import Instance
from adversary._features.evaluate.witness import shortfall_witness
from adversary._features.misreport.result import Lie
from adversary._features.misreport.witness import lie_witness
from adversary._features.prove.witness import witness as proof_witness
from adversary._results.feature import feature_of
from adversary._results.witness import ExportableWitness, ShowsLemma


def choose_claim(result: Check, wanted: str | None, folders: list[Path]) -> tuple[Verdict, list[Path]]:
    """The claim with this text in its name, or else the only refuted one, and the folders that may hold its files."""
    claims = list(result.claims)
    if wanted is None:
        fitting = [claim for claim in claims if claim.verdict == "refuted"] or claims
    else:
        fitting = [claim for claim in claims if claim.name == wanted]
        fitting = fitting or [claim for claim in claims if wanted.lower() in claim.name.lower()]
    if not fitting:
        raise unknown("claim", wanted, [claim.name for claim in claims])
    if len(fitting) > 1:
        raise InputError(f"Choose one claim with --claim: {', '.join(brief(claim.name) for claim in fitting)}.")
    return fitting[0], beside_claims(result, folders)


def witness(verdict: Verdict) -> ExportableWitness | None:
    """What refutes the claim, or else what came nearest."""
    found = _unnamed_witness(verdict)
    return None if found is None else dataclasses.replace(found, claim=verdict.name)


def _unnamed_witness(verdict: Verdict) -> ExportableWitness | None:
    if verdict.grounds is not None and verdict.grounds.lower_bound is not None:
        of_lower_bound = feature_of(verdict.grounds.lower_bound.kind).witness
        return of_lower_bound and of_lower_bound(verdict.grounds.lower_bound)
    if verdict.witness is None or verdict.grounds is None:
        return None
    match verdict.stated, verdict.grounds.facts:
        case StatedBound(question=question, mechanism=mechanism), BoundFacts(assessment=assessment):
            instance = Instance(verdict.witness, assessment, question.setting, question.measure)
            return shortfall_witness(mechanism, instance)
        case StatedIncentives() as stated, Lie() as lie:
            return lie_witness(stated.mechanism, stated.question.setting, stated.question.lies, lie)
        case StatedLemma() as stated, LemmaFacts() as facts:
            shown = ShowsLemma(lemma=stated.question.lemma, excess=_excess(verdict, facts))
            return ExportableWitness(
                profile=verdict.witness, setting=stated.question.setting, evidence=facts.evidence, shows=shown
            )
    proof = verdict.grounds.proof
    return None if proof is None else proof_witness(proof)


def _excess(verdict: Verdict, facts: LemmaFacts) -> Fraction:
    if facts.sides is None:
        return Fraction(1 if verdict.verdict == "refuted" else 0)
    left, right = facts.sides
    return left - right

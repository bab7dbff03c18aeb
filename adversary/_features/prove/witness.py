"""The witness that refutes a claim, for `export`."""

from adversary._features.evaluate.result import instance_of
from adversary._features.evaluate.witness import shortfall_witness
from adversary._features.misreport.result import lie_of
from adversary._features.misreport.witness import lie_witness
from adversary._features.prove.result import BoundClaim, Proof
from adversary._results.witness import Witness


def witness(proof: Proof) -> Witness | None:
    claim = proof.question.claim
    if isinstance(claim, BoundClaim):
        if proof.evaluation is None:
            return None
        return shortfall_witness(proof.mechanism, instance_of(proof.evaluation)._replace(measure=claim.measure))
    lie = lie_of(proof)
    if lie is None:
        return None
    return lie_witness(proof.mechanism, claim.setting, claim.lies, lie)

"""What refutes a claim, for `export` and `figure`."""

from dataclasses import dataclass, field

from adversary._features.evaluate.result import instance_of
from adversary._features.evaluate.witness import shortfall_witness
from adversary._features.misreport.result import Misreport, MisreportOptions, lie_of, lie_to_show
from adversary._features.misreport.witness import lie_witness
from adversary._features.prove.result import BoundClaim, Proof
from adversary._files.fields import INLINE
from adversary._results.encoding import Document
from adversary._results.witness import ExportableWitness


@dataclass(frozen=True, kw_only=True)
class RefutingLie(Misreport):
    """A lie that the prover found. Saved by `figure --data`, it keeps the fields of its proof."""

    proof: Proof = field(metadata=INLINE)


def witness(proof: Proof) -> ExportableWitness | None:
    claim = proof.question.claim
    if isinstance(claim, BoundClaim):
        if proof.evaluation is None:
            return None
        return shortfall_witness(proof.mechanism, instance_of(proof.evaluation)._replace(measure=claim.measure))
    lie = lie_of(proof)
    if lie is None:
        return None
    return lie_witness(proof.mechanism, claim.setting, claim.lies, lie)


def counterexample(proof: Proof) -> Document:
    """The evaluation or the lie that refutes the claim, as a result of its own. Without one, the proof itself."""
    claim = proof.question.claim
    if proof.verdict != "refuted":
        return proof
    if isinstance(claim, BoundClaim):
        return proof.evaluation or proof
    question = MisreportOptions(setting=claim.setting, where=proof.question.scope, lies=claim.lies)
    return RefutingLie(
        mechanism=proof.mechanism, question=question, found=True, proof=proof, **vars(lie_to_show(proof))
    )

"""The verdict on a claim, for every profile in a scope."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._features.evaluate.result import Evaluation, Instance
from adversary._features.misreport.result import LieFields
from adversary._files.fields import INLINE, OPTIONAL, read_strictly
from adversary._numbers.types import Value
from adversary._prove.engine import OpenCell
from adversary._questions.lies import Lies, Private, in_words
from adversary._questions.ratio import Measure
from adversary._questions.records import ModelRecord, SettingRecord
from adversary._questions.scope import Scope
from adversary._results import captions
from adversary._results.evidence import Evidence
from adversary._results.result import MechanismResult

ProofVerdict: TypeAlias = Literal["proved", "refuted", "unknown"]
Symmetric: TypeAlias = Literal["agents", "groups", "both"]


@dataclass(frozen=True, kw_only=True)
class BoundClaim:
    """The ratio, or the gap, is at most an expression in n and m."""

    at_most: str
    measure: Measure
    setting: SettingRecord = field(metadata=INLINE)


@dataclass(frozen=True, kw_only=True)
class StrategyproofClaim:
    """No lie gains."""

    strategyproof: Private  # the same as `lies.private`
    lies: Lies = field(metadata=INLINE)
    setting: ModelRecord = field(metadata=INLINE)
    # Only in older files, if the user had passed an objective of their own. It has no bearing on a lie.
    objective_hash: str | None = field(default=None, compare=False, metadata=OPTIONAL)

    def __post_init__(self) -> None:
        if self.strategyproof != self.lies.private:
            raise ValueError("strategyproof and private differ")


@dataclass(frozen=True, kw_only=True)
class ProofOptions:
    """What was asked. `goals.goal_of` says what that means."""

    claim: BoundClaim | StrategyproofClaim = field(metadata=INLINE)
    scope: Scope = field(metadata=INLINE)
    symmetric: Symmetric | None  # what the user declared to make no difference


@dataclass(frozen=True, kw_only=True)
class ProfileAboveBound:
    """The fields of a `Proof` that show why a bound is false."""

    witness: Profile[Fraction]
    ratio: Value | None
    evidence: Evidence
    evidence_reason: str | None
    evaluation: Evaluation


@dataclass(frozen=True, kw_only=True)
class Proof(LieFields, MechanismResult):
    """What `prove` returns. It is true only if the claim is proved.

    If a lie refutes the claim, it has that lie's fields, as `Misreport` does.
    """

    kind = "prove"
    _in_repr = ("mechanism", "_claim", "verdict", "reason", "ratio", "gain", "witness", "after")
    question: ProofOptions = field(metadata=read_strictly("The question of the proof"))
    effort: int  # z3's allowance of work, as a multiple of the usual one
    memory: int  # and of megabytes
    verdict: ProofVerdict
    reason: str | None = None  # why it is unknown
    proved_agents: tuple[int, ...]  # the sizes at which the claim is proved, whatever the verdict
    # Whether those sizes were proved all at once, by the proof for every n.
    for_every_n: bool = field(default=False, metadata=OPTIONAL)
    ratio: Value | None = None  # of the witness, if it refutes a bound
    evaluation: Evaluation | None = None  # of that witness
    open_cells: tuple[OpenCell, ...] = ()
    cells: int  # of the mechanism
    queries: int  # that the verdict rests on
    solver: str

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    @property
    def _claim(self) -> str:
        claim = self.question.claim
        scope = captions.scope(self.question.scope, claim.setting)
        if isinstance(claim, BoundClaim):
            return f"{claim.measure} at most {claim.at_most}; {scope}"
        return f"strategyproof in {in_words(claim.strategyproof)}; {scope}"

    def require(self) -> None:
        """For a test: unless the claim is proved, raise an AssertionError that tells the witness or the obstacle."""
        __tracebackhide__ = True
        if not self:
            raise AssertionError(str(self))


def instance_above_bound(proof: Proof, claim: BoundClaim) -> Instance:
    """The counterexample of a refuted bound."""
    if proof.evaluation is None:
        raise InputError("The result is damaged: it lacks its witness. Restore it, or run its command again.")
    return Instance(proof.evaluation.profile, proof.evaluation, claim.setting, claim.measure)

"""The verdict on one claim, and on a file of them."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from adversary._domains.profile import Profile
from adversary._features.check.stored_witness import WitnessData
from adversary._features.evaluate.result import Assessment, BeatenOptimum
from adversary._features.lower_bound.result import LowerBound, LowerBoundOptions
from adversary._features.misreport.result import Lie
from adversary._features.prove.result import Proof
from adversary._files.fields import INLINE, OPTIONAL
from adversary._numbers.types import Value
from adversary._questions.lies import Lies, Private
from adversary._questions.ratio import Measure
from adversary._questions.records import MechanismRecord, SettingRecord
from adversary._questions.scope import Scope
from adversary._results.evidence import Evidence
from adversary._results.result import Result
from adversary._search.effort import EffortRecord

ClaimVerdict: TypeAlias = Literal["refuted", "not_refuted", "not_reached", "not_searched", "proved", "error"]
ClaimFailure: TypeAlias = Literal["claim", "undecided", "input", "function"]  # what is to blame


@dataclass(frozen=True, kw_only=True)
class BoundOptions:
    setting: SettingRecord = field(metadata=INLINE)
    at_most: str  # an expression in n and m
    tight: bool
    measure: Measure
    scope: Scope = field(metadata=INLINE)


@dataclass(frozen=True, kw_only=True)
class IncentiveOptions:
    """Either `strategyproof` or `manipulable` is set, to the same as `lies.private`."""

    setting: SettingRecord = field(metadata=INLINE)
    strategyproof: Private | None = field(default=None, metadata=OPTIONAL)
    manipulable: Private | None = field(default=None, metadata=OPTIONAL)
    lies: Lies = field(metadata=INLINE)
    scope: Scope = field(metadata=INLINE)

    def __post_init__(self) -> None:
        if (self.strategyproof is None) == (self.manipulable is None):
            raise ValueError("A claim about incentives is either `strategyproof` or `manipulable`.")


@dataclass(frozen=True, kw_only=True)
class LemmaOptions:
    lemma: str  # file.py:function
    setting: SettingRecord = field(metadata=INLINE)
    scope: Scope = field(metadata=INLINE)


@dataclass(frozen=True, kw_only=True)
class LowerBoundClaim:
    lower_bound: str  # an expression, with n or m only if the scope has one value of it
    options: LowerBoundOptions = field(metadata=INLINE)


# In these four the question comes first, since its keys tell which of them a saved verdict holds.
@dataclass(frozen=True, kw_only=True)
class StatedBound:
    """The mechanism's ratio, or its gap, is at most a bound."""

    question: BoundOptions
    mechanism: MechanismRecord = field(metadata=INLINE)


@dataclass(frozen=True, kw_only=True)
class StatedLemma:
    """An inequality holds on every profile."""

    question: LemmaOptions
    mechanism: str | None = None  # A lemma has none, but every verdict has the key.
    source_hash: str | None  # of the lemma


@dataclass(frozen=True, kw_only=True)
class StatedIncentives:
    """No lie gains against the mechanism, or some lie does."""

    question: IncentiveOptions
    mechanism: MechanismRecord = field(metadata=INLINE)


@dataclass(frozen=True, kw_only=True)
class StatedLowerBound:
    """No strategyproof mechanism has a ratio below a number."""

    question: LowerBoundClaim
    mechanism: str | None = None  # It has none, but every verdict has the key.


StatedOfWitnesses: TypeAlias = StatedBound | StatedLemma | StatedIncentives
Stated: TypeAlias = StatedBound | StatedLemma | StatedLowerBound | StatedIncentives


@dataclass(frozen=True)
class BoundSizes:
    """The numbers of agents and groups at which a bound has one value. Each is None if the bound does not use it."""

    n: int | None = field(default=None, metadata=OPTIONAL)
    m: int | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class BoundFacts:
    """How a witness stands to a bound."""

    assessment: Assessment = field(metadata=INLINE)
    limit: Value | None  # a higher score that the witness approaches
    approaches: Profile[Fraction] | None  # the profile that it tends to on the way
    bound_value: float  # at the witness's sizes; only for showing
    at: BoundSizes
    within_rounding: bool  # whether the evidence is float, and rounding could explain its distance from the bound


@dataclass(frozen=True, kw_only=True)
class LemmaFacts:
    """What a lemma returns on a witness."""

    sides: tuple[Fraction, Fraction] | None  # None if it only says whether it holds
    evidence: Evidence
    evidence_reason: str | None


@dataclass(frozen=True, kw_only=True)
class BeatenElsewhere:
    """A profile other than the witness, on which the model's own `optimum` is not the best."""

    profile: Profile[Fraction]
    beaten: BeatenOptimum = field(metadata=INLINE)


@dataclass(frozen=True, kw_only=True)
class Grounds:
    """What a verdict rests on. A replay draws the verdict again from `examples` and `proof`."""

    # For a bound: the sizes at which it is claimed to be tight, but was not reached.
    not_reached_at: tuple[BoundSizes, ...] | None = field(default=None, metadata=OPTIONAL)
    # About the witness. None if there is no witness, or if only the proof shows that it refutes the claim.
    facts: BoundFacts | Lie | LemmaFacts | None = field(default=None, metadata=INLINE)
    examples: tuple[WitnessData, ...] = field(hash=False)  # the strongest witnesses, as the memory writes them
    proof: Proof | None
    # For a claimed lower bound: the best one found, with its argument.
    lower_bound: LowerBound | None = field(default=None, metadata=OPTIONAL)
    # For a bound that goes by the model's own optimum: a warning, if the witness gives none.
    beaten_elsewhere: BeatenElsewhere | None = field(default=None, metadata=OPTIONAL)


@dataclass(frozen=True, kw_only=True)
class Verdict(Result):
    """What became of one claim. It is true if `ok` is. `to_dict()` also has the facts about its witness."""

    kind = "claim"
    _in_repr = ("name", "verdict", "witness", "error")
    name: str
    stated: Stated | None = field(default=None, repr=False, metadata=INLINE)  # None if its files failed to load
    effort: EffortRecord | None = field(default=None, repr=False, metadata=INLINE)  # likewise
    verdict: ClaimVerdict
    failure: ClaimFailure | None  # None if it passes
    statement: str = ""  # in words
    witness: Profile[Fraction] | None = None  # what refutes it, or else what came nearest
    grounds: Grounds | None = field(default=None, repr=False, metadata=INLINE)  # None if the verdict is "error"
    remembered: bool = False  # whether the memory settled it, without a search
    evaluations: int = 0
    error: str | None = None  # why it could not be checked
    cut_short: bool = False  # whether its search ended before a fair try, and without settling it

    def __post_init__(self) -> None:
        if self.verdict != "error" and None in (self.stated, self.effort, self.grounds):
            raise ValueError("Only a claim that could not be checked may lack its statement or its grounds.")

    @property
    def ok(self) -> bool:
        return self.failure is None

    def __bool__(self) -> bool:
        return self.ok


@dataclass(frozen=True, kw_only=True)
class CheckOptions:
    """What was asked."""

    file: str | None  # of the claims; None if they were given in Python
    quick: bool


@dataclass(frozen=True, kw_only=True)
class Check(Result):
    """What `check` returns. It is true if `ok` is."""

    kind = "check"
    question: CheckOptions
    ok: bool  # no claim failed
    claims: tuple[Verdict, ...]
    warnings: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.ok

    @property
    def _failed(self) -> tuple[Verdict, ...]:
        return tuple(claim for claim in self.claims if not claim.ok)

    def _repr_names(self) -> tuple[str, ...]:
        return ("ok", "_failed" if self._failed else "claims")  # what pytest shows for `assert check(...)`

    def require(self) -> None:
        """For a test: raise an AssertionError that tells each failed claim and its witness."""
        __tracebackhide__ = True
        if not self.ok:
            raise AssertionError("\n".join(map(str, self._failed)) or str(self))

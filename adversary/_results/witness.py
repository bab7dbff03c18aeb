"""The one profile that a result rests on, and what it shows. That is all that `export` needs to know of a result."""

from dataclasses import dataclass
from fractions import Fraction

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._numbers.types import Value
from adversary._questions.ratio import Measure
from adversary._questions.records import MechanismRecord, ModelRecord
from adversary._results.evidence import Evidence


@dataclass(frozen=True, kw_only=True)
class ShowsShortfall:
    """The mechanism's outcome is worse than another."""

    mechanism: MechanismRecord
    better_outcome: Place[Fraction]
    measure: Measure
    score: Value  # the ratio or the gap between the two


@dataclass(frozen=True, kw_only=True)
class ShowsLie:
    """Some agents gain by a lie."""

    mechanism: MechanismRecord
    liars: tuple[int, ...]
    before: Profile[Fraction]  # as reported without their lie
    after: Profile[Fraction]  # and with it
    overfill: bool  # whether those two may be invalid
    gain: Value


@dataclass(frozen=True, kw_only=True)
class ShowsLemma:
    """A lemma fails, or comes this near to failing."""

    lemma: str  # file.py:function
    excess: Fraction  # its left side less its right; if it only says whether it holds, 0 for yes and 1 for no


@dataclass(frozen=True, kw_only=True)
class ShowsLotteryBound:
    """No lottery that is strategyproof in expectation beats a ratio. This alone rests on several profiles."""

    profiles: tuple[Profile[Fraction], ...]
    weights: tuple[tuple[Fraction, ...], ...]  # of the limits on each profile's ratio
    lies: tuple[tuple[int, int, int, int, Fraction], ...]  # (truth, agent, lie, the agent's number there, weight)
    private: str
    anonymous: bool
    at_agent: bool
    bound: Value


@dataclass(frozen=True, kw_only=True)
class ExportableWitness:
    profile: Profile[Fraction]
    setting: ModelRecord
    evidence: Evidence
    shows: ShowsShortfall | ShowsLie | ShowsLemma | ShowsLotteryBound
    claim: str | None = None  # the name of the claim that it bears on

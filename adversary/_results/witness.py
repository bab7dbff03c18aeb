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
    """No lottery that is strategyproof in expectation beats a ratio."""

    profiles: tuple[Profile[Fraction], ...]
    weights: tuple[tuple[Fraction, ...], ...]  # of the limits on each profile's ratio
    lies: tuple[tuple[int, int, int, int, Fraction], ...]  # (truth, agent, lie, the agent's number there, weight)
    private: str
    anonymous: bool
    at_agent: bool
    bound: Value


@dataclass(frozen=True, kw_only=True)
class ShownCase:
    """The lies, one after another, that rule out some values of t, the outcome on the first profile."""

    outcomes: tuple[Fraction, Fraction]  # the ends of those values
    included: tuple[bool, bool]
    agents: tuple[int, ...]  # who tells each lie
    profiles: tuple[Profile[Fraction], ...]  # after each lie, apart from their locations
    locations: tuple[tuple[tuple[Fraction, Fraction], ...], ...]  # of those profiles, as a slope in t and a constant


@dataclass(frozen=True, kw_only=True)
class ShowsDeterministicBound:
    """No deterministic strategyproof mechanism beats a ratio: by `lies` between profiles, or by `cases` after one."""

    profiles: tuple[Profile[Fraction], ...]
    lies: tuple[tuple[int, int, int], ...]  # (the profile that is narrowed, the other one, the agent)
    cases: tuple[ShownCase, ...]
    private: str
    at_agent: bool
    bound: Value


@dataclass(frozen=True, kw_only=True)
class ExportableWitness:
    profile: Profile[Fraction]
    setting: ModelRecord
    evidence: Evidence
    shows: ShowsShortfall | ShowsLie | ShowsLemma | ShowsLotteryBound | ShowsDeterministicBound
    claim: str | None = None  # the name of the claim that it bears on

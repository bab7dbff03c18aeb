"""A profitable lie, and the result of a search for one."""

import dataclasses
from dataclasses import dataclass, field
from fractions import Fraction

from adversary._domains.outcome import Place, PublicOutcome
from adversary._domains.profile import Profile
from adversary._errors import InputError
from adversary._files.fields import INLINE, OPTIONAL
from adversary._numbers.types import Value
from adversary._questions.lies import Lies
from adversary._questions.records import ModelRecord
from adversary._questions.scope import Scope
from adversary._render.curves import Curve
from adversary._results.evidence import Evidence
from adversary._results.result import Drawing, MechanismResult
from adversary._results.short import ShortRepr
from adversary._results.tried import Tried
from adversary._search.effort import EffortRecord

_DAMAGED = "The result is damaged: its lie is not whole. Restore it, or run its command again."


@dataclass(frozen=True, kw_only=True)
class Lie(ShortRepr):
    """A lie that was replayed and gains."""

    _in_repr = ("gain", "limit", "agents", "witness", "after", "evidence")
    gain: Value  # of the liar who gains least
    limit: Value | None  # a higher gain that lies like this one approach
    witness: Profile[Fraction]  # the true profile
    agents: tuple[int, ...]  # the liars
    before: Profile[Fraction]  # as reported without their lie
    after: Profile[Fraction]  # and with it
    outcome_before: PublicOutcome
    outcome_after: PublicOutcome
    costs_before: tuple[Value, ...]  # each liar's true cost or utility
    costs_after: tuple[Value, ...]
    evidence: Evidence
    evidence_reason: str | None


@dataclass(frozen=True, kw_only=True)
class LieFields:
    """The fields of a `Lie`, in a result that may have found none. They are then all None."""

    gain: Value | None = None
    limit: Value | None = None
    witness: Profile[Fraction] | None = None
    agents: tuple[int, ...] | None = None
    before: Profile[Fraction] | None = None
    after: Profile[Fraction] | None = None
    outcome_before: PublicOutcome | None = None
    outcome_after: PublicOutcome | None = None
    costs_before: tuple[Value, ...] | None = None
    costs_after: tuple[Value, ...] | None = None
    evidence: Evidence | None = None
    evidence_reason: str | None = None


def lie_of(result: LieFields) -> Lie | None:
    """The lie that a result holds, if it holds a whole one."""
    fields = {spec.name: getattr(result, spec.name) for spec in dataclasses.fields(Lie)}
    missing = {name for name, value in fields.items() if value is None}
    return Lie(**fields) if missing <= {"limit", "evidence_reason"} else None


def lie_to_show(result: LieFields) -> Lie:
    """The lie of a result which says that it has one. If that is damaged, an InputError."""
    lie = lie_of(result)
    if lie is None:
        raise InputError(_DAMAGED)
    check_form(lie)
    return lie


def check_form(lie: Lie) -> None:
    """Refuses a saved lie whose parts do not fit together, so that it cannot be shown. `verify` checks the content."""
    n = len(lie.witness.locations)
    m = len(lie.witness.alphas)
    if not lie.agents or not all(0 <= agent < n for agent in lie.agents):
        raise InputError(_DAMAGED)
    if not len(lie.agents) == len(lie.costs_before) == len(lie.costs_after):
        raise InputError(_DAMAGED)
    for profile in (lie.witness, lie.before, lie.after):
        has_same_size = len(profile.locations) == len(profile.groups) == n and len(profile.alphas) == m
        if not has_same_size or min(profile.groups) < 0 or max(profile.groups) >= m:
            raise InputError(_DAMAGED)


@dataclass(frozen=True)
class Response(ShortRepr):
    """An agent's best report in a given profile."""

    agent: int
    cost: Value  # or utility, when everyone is truthful
    lie: Lie | None  # None if nothing better than the truth was found
    searched: bool = True  # False if the time or the budget did not reach this agent


@dataclass(frozen=True)
class GivenProfile:
    """The one profile in which best responses were sought."""

    profile: Profile[Fraction]


@dataclass(frozen=True, kw_only=True)
class MisreportOptions:
    """What was asked."""

    setting: ModelRecord = field(metadata=INLINE)
    where: GivenProfile | Scope = field(metadata=INLINE)
    lies: Lies = field(metadata=INLINE)


@dataclass(frozen=True)
class AtEachLocation:
    curve: Curve


@dataclass(frozen=True)
class AtTrueLocation:
    value: float | None  # None if the report is not allowed, or users' code fails on it


@dataclass(frozen=True)
class ReportCost:
    """The first liar's true cost when they report this group."""

    group: int
    cost: AtEachLocation | AtTrueLocation = field(metadata=INLINE)


@dataclass(frozen=True, kw_only=True)
class ReportCosts(Drawing):
    reports: tuple[ReportCost, ...] | None = field(default=None, metadata=OPTIONAL)
    along_dial: Curve | None = field(default=None, metadata=OPTIONAL)  # in place of those, where there is a scene
    candidates: tuple[Place[Fraction], ...] | None = field(default=None, metadata=OPTIONAL)  # their locations


@dataclass(frozen=True, kw_only=True)
class Misreport(LieFields, MechanismResult):
    """What `find_misreport` returns. It is true if a lie was found. Finding none is no proof of strategyproofness."""

    kind = "misreport"
    _in_repr = ("mechanism", "found", "gain", "witness", "after", "evidence")
    question: MisreportOptions = field(repr=False)
    effort: EffortRecord | None = field(default=None, repr=False, metadata=INLINE)  # None if the prover found the lie
    drawing: ReportCosts | None = field(default=None, repr=False, compare=False, metadata=OPTIONAL)
    found: bool
    evaluations: int = 0
    largest: Lie | None = None  # a lie that gains more, but does not fit on a whiteboard
    responses: tuple[Response, ...] | None = None  # if a profile was given
    tried: tuple[Tried, ...] = ()  # without a profile: a number of agents that is not here was not tried
    cases: int = field(default=0, repr=False, metadata=OPTIONAL)  # in the whole scope, if it is small and finite
    exhaustive: bool = field(default=False, repr=False, metadata=OPTIONAL)  # whether every case was tried
    complete: bool = field(default=False, repr=False, metadata=OPTIONAL)  # and decided exactly, so that none gains more

    def __bool__(self) -> bool:
        return self.found

    def _has_candidates(self) -> bool:
        return bool(self.question.setting.has_candidates)

    def _has_something_to_draw(self) -> bool:
        return self.found

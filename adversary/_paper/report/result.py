"""A report: a row for each published bound, and an entry for each published claim about strategyproofness."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from adversary._domains.profile import Profile
from adversary._features.misreport.result import Misreport
from adversary._features.search.result import WorstCase
from adversary._files.fields import INLINE, OPTIONAL
from adversary._numbers.types import Value
from adversary._paper.table.result import PaperTable
from adversary._questions.lies import Private
from adversary._questions.scope import Scope
from adversary._results.result import Drawing, Result
from adversary._search.effort import EffortRecord

Source: TypeAlias = Literal["paper", "literature"]  # Peng and Zhou's claims, or those of other papers
Status: TypeAlias = Literal["attained", "approached", "apart", "refuted"]  # of a bound


@dataclass(frozen=True, kw_only=True)
class ReportOptions:
    """What was asked."""

    table: Source
    lies: bool
    scope: Scope = field(metadata=INLINE)


@dataclass(frozen=True)
class Distance:
    """From the ratio that was reached up to a published value."""

    value: float
    gap: float
    share: float


@dataclass(frozen=True, kw_only=True)
class Standing:
    """How a search stands to a published bound."""

    mechanism: str
    objective: str
    bound: str
    status: Status
    to_bound: Distance
    to_printed: Distance | None  # where the source prints a decimal that is not its formula's value


@dataclass(frozen=True, kw_only=True)
class BoundRow(Standing):
    title: str
    source: str
    ratio: Value | None
    witness: Profile[Fraction]
    search: WorstCase
    worst_for_every_n: str | None = None  # the supremum of the ratio over all numbers of agents and groups, if proved

    @property
    def is_settled(self) -> bool:
        """Whether a finite ratio is proved to be the worst."""
        return self.worst_for_every_n not in (None, "inf")


@dataclass(frozen=True, kw_only=True)
class LieEntry:
    mechanism: str
    title: str
    private: Private
    strategyproof: bool  # as published
    found: bool
    misreport: Misreport


@dataclass(frozen=True)
class DrawnBound:
    expression: str
    value: float


@dataclass(frozen=True, kw_only=True)
class PublishedLowerBounds(Drawing):
    lower_bounds: tuple[DrawnBound | None, ...] = ()  # one for each row


@dataclass(frozen=True, kw_only=True)
class Report(Result):
    kind = "report"
    question: ReportOptions = field(repr=False)
    effort: EffortRecord = field(repr=False, metadata=INLINE)
    drawing: PublishedLowerBounds | None = field(default=None, repr=False, compare=False, metadata=OPTIONAL)
    rows: tuple[BoundRow, ...]
    lies: tuple[LieEntry, ...]
    whole_table: PaperTable | None = None

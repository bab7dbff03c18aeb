"""The paper's table, with an entry for each objective and each choice of what is private."""

from dataclasses import dataclass, field

from adversary._features.lower_bound.result import LowerBound
from adversary._features.prove.result import Proof
from adversary._features.search.result import WorstCase
from adversary._files.fields import INLINE
from adversary._questions.lies import Private
from adversary._questions.scope import Scope
from adversary._results.result import Result
from adversary._search.effort import EffortRecord


@dataclass(frozen=True, kw_only=True)
class PublishedEntry:
    objective: str
    private: Private
    at_agent: bool
    published_lower: str
    published_upper: str
    contradicted_by: str | None  # a mechanism of this entry with a bound of our own below the published lower one


@dataclass(frozen=True, kw_only=True)
class TableEntry(PublishedEntry):
    lower: LowerBound
    title: str  # of the strategyproof mechanism whose worst case is best
    search: WorstCase  # its worst case
    ratio_proof: Proof  # that it has no worse one, for a few agents
    truthfulness_proof: Proof


@dataclass(frozen=True, kw_only=True)
class PaperTable(Result):
    kind = "paper-table"
    question: Scope = field(repr=False)
    effort: EffortRecord = field(repr=False, metadata=INLINE)
    cells: tuple[TableEntry, ...]

"""The paper's table, with an entry for each objective and each choice of what is private."""

from dataclasses import dataclass, field

from adversary._features.lower_bound.result import LowerBound
from adversary._features.prove.result import Proof
from adversary._features.search.result import WorstCase, supremum
from adversary._files.fields import INLINE, OPTIONAL
from adversary._numbers.rationals import format_exact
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
class Entry:
    """What this project shows in one cell."""

    objective: str
    private: Private
    at_agent: bool
    lower: LowerBound
    title: str  # of the strategyproof mechanism with the least claimed bound
    search: WorstCase  # its worst case
    upper: str | None = None  # that bound; older files have the worst case in its place
    ratio_proof: Proof  # that no ratio is above that worst case, for a few agents
    upper_proof: Proof | None = field(default=None, metadata=OPTIONAL)  # of `upper`, if that is another number
    truthfulness_proof: Proof
    for_every_n: bool = False  # whether `upper` and strategyproofness are proved for every n
    # These two are no findings. They point to written arguments, which no person has checked.
    written_lower: str | None = None
    written_upper: bool = False  # whether one gives `upper` and strategyproofness for every n


def upper_bound(entry: Entry) -> str:
    """The bound that the table shows."""
    return entry.upper or reached(entry.search)


def reached(search: WorstCase) -> str:
    """The ratio that the search attained or approached."""
    return format_exact(supremum(search))


def proof_of_upper_bound(entry: Entry) -> Proof:
    return entry.ratio_proof if entry.upper_proof is None else entry.upper_proof


@dataclass(frozen=True, kw_only=True)
class TableEntry(Entry, PublishedEntry):
    """A cell for deterministic mechanisms, which the paper has too."""


@dataclass(frozen=True, kw_only=True)
class PaperTable(Result):
    kind = "paper-table"
    question: Scope = field(repr=False)
    effort: EffortRecord = field(repr=False, metadata=INLINE)
    cells: tuple[TableEntry, ...]
    randomized_cells: tuple[Entry, ...] = ()

"""What `check` and `verify` need from a statement."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from adversary._domains.profile import Profile
from adversary._features.check.result import (
    BeatenElsewhere,
    BoundFacts,
    BoundSizes,
    ClaimVerdict,
    LemmaFacts,
    StatedOfWitnesses,
)
from adversary._features.check.stored_witness import StoredWitness
from adversary._features.misreport.result import Lie
from adversary._features.prove.result import Proof
from adversary._models.setting import Setting
from adversary._numbers.types import Rational, Score
from adversary._questions.question import Question
from adversary._runs.runner import Runner
from adversary._search.effort import Effort


class ScoredWitness(NamedTuple):
    """A witness with what it shows about a statement today."""

    witness: StoredWitness
    score: Score  # or what that tends to, if the witness stands for a limit
    is_decisive: bool  # It settles the claim, so no search is needed.
    sizes: BoundSizes = BoundSizes()  # Only witnesses for which a bound has the same value are compared.

    @property
    def rank(self) -> tuple[bool, Score, bool]:
        return self.is_decisive, self.score, self.witness.approaches is None


class SearchPart(NamedTuple):
    """What came of one of a statement's searches."""

    witness: StoredWitness | None
    evaluations: int
    is_fair: bool  # whether it was long enough to vouch for its part of the scope
    with_comparison: StoredWitness | None = None  # the witness with the best outcome found, if that takes a search


NOT_SEARCHED = SearchPart(None, 0, False)


class Conclusion(NamedTuple):
    """What witnesses alone say about a statement."""

    verdict: ClaimVerdict
    witness: Profile[Fraction] | None = None
    facts: BoundFacts | Lie | LemmaFacts | None = None
    not_reached_at: tuple[BoundSizes, ...] | None = None


class Statement(ABC):
    question: Question  # over the claim's whole scope
    stated: StatedOfWitnesses  # what it takes to state it again
    text: str  # in words
    default_budget: int

    @property
    def setting(self) -> Setting:
        return self.question.setting

    @abstractmethod
    def replay(self, witness: StoredWitness) -> ScoredWitness | None:
        """Scores a witness exactly. None if it is outside the scope or shows nothing."""

    @abstractmethod
    def search(self, effort: Effort, runner: Runner, known: Sequence[StoredWitness]) -> Iterator[SearchPart]:
        """Runs each search that it takes, in turn. The caller stops at the first decisive witness."""

    @abstractmethod
    def conclude(self, best: Sequence[ScoredWitness]) -> Conclusion:
        """The conclusion from the `strongest` witnesses, if the search for them was a fair try."""

    def prove(self, runner: Runner) -> Proof:
        """Decides the statement over its whole scope. Only some kinds take `prove`."""
        raise NotImplementedError

    def refute_by_comparison(self, witness: StoredWitness) -> ScoredWitness | None:
        """The witness, if it refutes the statement against its own `comparison`. Only a bound can be refuted so."""
        return None

    def beaten_optimum(self, profiles: Iterable[Profile[Rational]] | None = None) -> BeatenElsewhere | None:
        """The first of these profiles, or of a sample, that shows the model's own `optimum` wrong. Only for a bound."""
        return None

    def replay_all(self, witnesses: Iterable[StoredWitness | None]) -> list[ScoredWitness]:
        """Those witnesses that show something, with their scores."""
        replayed = [self.replay(witness) for witness in witnesses if witness is not None]
        return [scored for scored in replayed if scored is not None]


def strongest(witnesses: Iterable[ScoredWitness]) -> list[ScoredWitness]:
    """The best witness for each of a bound's sizes; for any other statement, the one best.

    Among equals the first stays, so a search that finds nothing better leaves the memory as it is.
    """
    best: dict[BoundSizes, ScoredWitness] = {}
    for scored in witnesses:
        if scored.sizes not in best or scored.rank > best[scored.sizes].rank:
            best[scored.sizes] = scored
    return list(best.values())


def is_settled(witnesses: Iterable[ScoredWitness]) -> bool:
    return any(scored.is_decisive for scored in witnesses)

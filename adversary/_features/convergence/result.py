"""A comparison of optimizers: one search for each optimizer and seed."""

from dataclasses import dataclass, field
from fractions import Fraction

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile
from adversary._features.evaluate.result import score_of
from adversary._features.search.result import SearchOptions, WorstCase
from adversary._files.fields import INLINE
from adversary._numbers.types import Value
from adversary._results.result import MechanismResult
from adversary._search.effort import EffortRecord


@dataclass(frozen=True)
class OptimizerRun:
    optimizer: str
    seed: int
    score: Value
    limit: Value | None
    witness: Profile[Fraction]
    evaluations: int
    history: tuple[tuple[int, float], ...]  # (evaluations, best exact score so far)
    comparison: Place[Fraction] | None = None  # what the score is against, if there was no time to seek the optimum

    @classmethod
    def of(cls, search: WorstCase) -> "OptimizerRun":
        return cls(
            optimizer=search.effort.optimizer,
            seed=search.effort.seed,
            score=score_of(search, search.question.measure),
            limit=search.limit,
            witness=search.witness,
            evaluations=search.evaluations,
            history=search.history,
            comparison=search.optimal_outcome if search.optimum_cut_short else None,
        )


@dataclass(frozen=True, kw_only=True)
class Convergence(MechanismResult):
    kind = "convergence"
    _in_repr = ("mechanism", "seeds")
    question: SearchOptions = field(repr=False)
    effort: EffortRecord = field(repr=False, metadata=INLINE)  # with the first seed, and all optimizers
    seeds: int
    runs: tuple[OptimizerRun, ...]

    @classmethod
    def of(cls, search: WorstCase) -> "Convergence":
        """One search, as a comparison with a single run."""
        runs = (OptimizerRun.of(search),)
        return cls(mechanism=search.mechanism, question=search.question, effort=search.effort, seeds=1, runs=runs)

"""The best mechanism that a design found, and what is known about it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, Self, TypeAlias

from adversary._domains.profile import Profile
from adversary._features.lower_bound.result import LowerBound, best_bound
from adversary._features.prove.result import BoundClaim, Proof
from adversary._features.search.result import SearchOptions, WorstCase, supremum
from adversary._files.fields import INLINE, OPTIONAL
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import to_score
from adversary._numbers.surds import compare
from adversary._numbers.types import Value
from adversary._questions.lies import Lies
from adversary._questions.records import Argument
from adversary._questions.scope import Scope
from adversary._results.result import Result
from adversary._results.short import ShortRepr

Fate: TypeAlias = Literal["won", "beaten", "manipulable", "failed"]


@dataclass(frozen=True, kw_only=True)
class DesignOptions:
    """What was asked."""

    search: SearchOptions = field(metadata=INLINE)
    mechanism: str | None  # the user's family; None for the built-in ones
    vary: tuple[str, ...]
    arguments: Mapping[str, Argument] | None = field(default=None, hash=False, metadata=OPTIONAL)  # --with
    lies: Lies | None  # those that must not gain
    randomized: bool


@dataclass(frozen=True, kw_only=True)
class Contender(ShortRepr):
    """A member that was attacked. Its scores are floats, and only tell the story of the search."""

    family: str
    parameters: Mapping[str, Fraction | tuple[Fraction, ...]]
    promised: float | None  # its worst score on the pool when it was proposed
    score: float | None  # the worst that was found for it in the end
    fate: Fate


@dataclass(frozen=True, kw_only=True)
class Guarantees:
    """What is proved of a design, and of every other mechanism."""

    proof: Proof | None = None  # that its worst case is no worse than was found
    strategyproof: Proof | None = None
    lower_bound: LowerBound | None = None
    remarks: tuple[str, ...] = ()  # why any of these is missing


@dataclass(frozen=True, kw_only=True)
class Design(Result):
    """What `design` returns."""

    kind = "design"
    _in_repr = ("family", "parameters", "ratio", "limit", "optimal", "witness")
    question: DesignOptions = field(repr=False)
    seed: int = field(repr=False)
    budget: int = field(repr=False)  # of the attack on the winner
    family: str
    parameters: Mapping[str, Fraction | tuple[Fraction, ...]]
    ratio: Value | None  # These three are those of `search`.
    limit: Value | None
    witness: Profile[Fraction]
    optimal: bool  # whether proofs for the whole scope meet the lower bound
    source: str | None = field(repr=False)  # what --emit writes; None if the function's text cannot be had
    search: WorstCase = field(repr=False)  # the last attack on the winner
    by_construction: bool = field(repr=False)  # whether its family is strategyproof in this model
    lie_evaluations: int = field(repr=False)  # of the last search for a lie, which found none
    proof: Proof | None = field(repr=False)  # These four are those of `Guarantees`.
    strategyproof: Proof | None = field(repr=False)
    lower_bound: LowerBound | None = field(repr=False)
    remarks: tuple[str, ...] = field(repr=False)
    families: tuple[str, ...] = field(repr=False)  # all that were searched
    contenders: tuple[Contender, ...] = field(repr=False)  # in the order in which they were proposed
    settled: bool = field(repr=False)  # whether the search ended because no member promised to be better
    evaluations: int = field(repr=False)  # of all attacks

    def _count_mechanisms(self) -> int:
        return 1

    def _with_titles(self, titles: Sequence[str]) -> Self:
        return replace(self, search=self.search._with_titles(titles))


def parts_to_draw(result: Design) -> list[Result]:
    """The worst case and the lower bound, which have figures of their own."""
    return [result.search] if result.lower_bound is None else [result.search, result.lower_bound]


def with_any_agents(scope: Scope) -> Scope:
    """The scope of a proof for every n that takes in this one."""
    return Scope(groups=scope.groups, alpha=scope.alpha, any_agents=True)


def covers(proof: Proof | None, scope: Scope) -> bool:
    """Whether the claim is proved for all of the scope."""
    return bool(proof and proof.question.scope in (scope, with_any_agents(scope)))


def bounds_meet(proof: Proof | None, lower_bound: LowerBound | None) -> bool:
    """Whether the proof's bound is proved, and equals the lower bound."""
    if not proof or lower_bound is None or not isinstance(proof.question.claim, BoundClaim):
        return False
    return compare(to_score(best_bound(lower_bound)), Expression(proof.question.claim.at_most).value()) == 0


def misses_something(result: Design) -> bool:
    """Whether the design seems to beat the lower bound. It then has a lie, or a worse case than was found."""
    return result.lower_bound is not None and best_bound(result.lower_bound) > supremum(result.search)


def may_be_worse(found: WorstCase, proof: Proof | None) -> bool:
    """Whether more search could still find a worse case."""
    return not (supremum(found) == math.inf or found.exhaustive or covers(proof, found.question.scope))


def was_cut_short(result: Design) -> bool:
    """Whether the time ended before the winner had its full attack, and no proof makes up for that."""
    ended_early = result.run.out_of_time or result.run.interrupted
    return ended_early and result.search.evaluations < result.budget and may_be_worse(result.search, result.proof)


def is_optimal(question: DesignOptions, known: Guarantees) -> bool:
    """Whether the design is proved to be strategyproof and to meet the lower bound, each for the whole scope."""
    are_whole = all(covers(proof, question.search.scope) for proof in (known.proof, known.strategyproof))
    return are_whole and bounds_meet(known.proof, known.lower_bound)

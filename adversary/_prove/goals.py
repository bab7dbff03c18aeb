"""The claims that can be proved, each as the ways in which it could be violated."""

import dataclasses
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, TypeAlias

from gmpy2 import mpq

from adversary._domains.outcome import Outcome, Place
from adversary._domains.profile import Profile
from adversary._models.setting import Setting
from adversary._numbers import polynomial as poly
from adversary._numbers.expression import Expression
from adversary._numbers.infinity import is_infinite
from adversary._numbers.polynomial import Polynomial
from adversary._numbers.rationals import snap
from adversary._numbers.surds import Real, Surd, approximate, compare
from adversary._numbers.tape import ABOVE, BELOW, EQUAL, Tape
from adversary._numbers.traced import Traced, traced
from adversary._numbers.types import ONE, ZERO, Converter, N, Rational, is_finite
from adversary._prove.conditions import AT_LEAST, Conjunction, has_sign, variable_is
from adversary._prove.outcome_formulas import OutcomeFormula
from adversary._questions.candidate import Case
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.question import Question
from adversary._questions.ratio import RatioQuestion

BEATS_OPTIMUM = "the bound fails only against an outcome that beats the model's own optimum"
_STEPS_BELOW = (mpq(1, 10**4), mpq(1, 10**15))  # how near the rationals are that are tried before an irrational bound

Quantities: TypeAlias = tuple[tuple[N, ...], ...]  # the numbers that a claim is about, in rows that each goal defines
# One way for a claim to fail, as ever tighter conditions that it would meet. It is ruled out if any cannot be met.
Violation: TypeAlias = Sequence[Conjunction]


@dataclass(frozen=True)
class Goal(ABC):
    """A claim about every case in a question's space."""

    question: Question
    has_comparison: ClassVar[bool] = False  # whether it ranges over a second outcome too, to compare with

    def is_continuous(self) -> bool:
        """Whether the costs and the objective are known to be continuous in the profile and the outcome."""
        setting = self.question.setting
        if setting.allowed.is_restricted:  # An outcome may be allowed on the boundary of a cell, and not inside it.
            return False
        return setting.traits.continuous and setting.objective.traits.continuous

    def is_violation_strict(self, n: int, m: int) -> bool:
        """Whether each violation is made of strict inequalities, so that it also holds nearby."""
        return True

    def variant(self, m: int) -> Hashable:
        """A key that is equal for the numbers of groups at which the claim is the same."""
        return None

    def holds_for_any_costs(self, outcomes: Sequence[OutcomeFormula]) -> bool:
        """Whether the claim holds wherever the outcomes have these formulas, whatever the costs are."""
        return False

    @abstractmethod
    def outcomes(self, case: Case[N], number: Converter[N]) -> tuple[Outcome[N], ...] | None:
        """What the mechanism does, or None if the claim says nothing about this case."""

    @abstractmethod
    def quantities(self, case: Case[N], outcomes: Sequence[Outcome[N]], comparison: Outcome[N]) -> Quantities[N]:
        """The numbers that the claim is about, given what the mechanism does."""

    @abstractmethod
    def violations(self, quantities: Quantities[Traced], n: int, m: int, first_root: int) -> Iterator[Violation]:
        """Each way in which the claim could fail. Variables from `first_root` on may stand for square roots."""

    @abstractmethod
    def is_refuted(self, case: Case[Rational], other: Place[Rational] | None) -> bool:
        """Whether the claim fails on this case, by an exact replay in which no part of the prover is involved.

        `other` is a place that may beat the mechanism's outcome.
        """

    @property
    def why_unconfirmed(self) -> str:
        """What it means if z3 finds a violation on which `is_refuted` says no."""
        return "z3's counterexample does not replay exactly"


@dataclass(frozen=True)
class Strategyproof(Goal):
    """No lie lets all the liars gain."""

    question: MisreportQuestion

    def holds_for_any_costs(self, outcomes: Sequence[OutcomeFormula]) -> bool:
        before, after = outcomes
        return before == after

    def outcomes(self, case: Case[N], number: Converter[N]) -> tuple[Outcome[N], ...] | None:
        """The outcome without the lie, and with it."""
        if not self.question.admits(case):
            return None
        mechanism = self.question.mechanism
        return mechanism.run(case.before, number), mechanism.run(case.after, number)

    def quantities(self, case: Case[N], outcomes: Sequence[Outcome[N]], comparison: Outcome[N]) -> Quantities[N]:
        """One row, with each liar's gain."""
        setting = self.question.setting
        before, after = outcomes
        return (tuple(setting.gain(case.truth, liar, before, after) for liar in case.liars),)

    def violations(self, quantities: Quantities[Traced], n: int, m: int, first_root: int) -> Iterator[Violation]:
        [gains] = quantities
        if all(gain.top for gain in gains):  # Otherwise some liar's gain is zero throughout.
            yield [tuple(has_sign(gain.top, ABOVE) for gain in gains)]

    def is_refuted(self, case: Case[Rational], other: Place[Rational] | None) -> bool:
        effect = self.question.effect(case)
        return effect is not None and effect.gain > 0


@dataclass(frozen=True)
class AtMost(Goal):
    """The ratio, or the gap, is at most a bound.

    That holds against the optimum if it holds against every outcome, so the optimum needs no formula.
    """

    question: RatioQuestion
    bound: Expression
    has_comparison = True

    @property
    def why_unconfirmed(self) -> str:
        return BEATS_OPTIMUM if self.question.setting.defers else super().why_unconfirmed

    def variant(self, m: int) -> Hashable:
        return m if "m" in self.bound.variables else None

    def is_violation_strict(self, n: int, m: int) -> bool:
        """Not for a ratio's bound below 1, which 0/0 passes."""
        return self.question.measure != "ratio" or compare(ONE, self.bound.value(n, m)) <= 0

    def outcomes(self, case: Case[N], number: Converter[N]) -> tuple[Outcome[N], ...] | None:
        if not self.question.setting.is_valid(case.truth):
            return None
        return (self.question.mechanism.run(case.truth, number),)

    def quantities(self, case: Case[N], outcomes: Sequence[Outcome[N]], comparison: Outcome[N]) -> Quantities[N]:
        """Two rows: the objective's parts at the mechanism's outcome, and at the comparison."""
        return self._parts(case.truth, outcomes[0]), self._parts(case.truth, comparison)

    def _parts(self, profile: Profile[N], outcome: Outcome[N]) -> tuple[N, ...]:
        """The terms of which the objective is the worst, or else its one value. Separate terms need fewer cells."""
        setting = self.question.setting
        parts = setting.worst_of
        if parts is None or (len(outcome) > 1 and not setting.ex_ante):
            return (setting.value(profile, outcome),)
        return tuple(parts(profile, setting.expected_values(profile, outcome)))

    def violations(self, quantities: Quantities[Traced], n: int, m: int, first_root: int) -> Iterator[Violation]:
        """One for each part at the mechanism's outcome: that it exceeds the bound against the comparison."""
        is_ratio = self.question.measure == "ratio"
        bound = self.bound.value(n, m)
        setting = self.question.setting
        is_non_negative = setting.traits.non_negative and setting.objective.traits.non_negative
        if is_ratio and not is_non_negative:
            for parts in quantities:
                yield from self._negative_objective(parts)
        if isinstance(bound, float):  # An infinite bound cannot be passed.
            return
        signs = ABOVE if self.is_violation_strict(n, m) else AT_LEAST
        limits: list[Real] = []
        if isinstance(bound, Surd):
            # A slightly lower rational is much easier than a root, and is enough unless the bound is tight.
            limits += [snap(approximate(bound) - 2 * step, step) for step in _STEPS_BELOW]
        limits.append(bound)
        own_parts, other_parts = quantities
        for own in own_parts:
            yield [self._exceeds(own, other_parts, limit, signs, first_root) for limit in limits]

    def _negative_objective(self, parts: Sequence[Traced]) -> Iterator[Violation]:
        """The ways in which the objective could be negative, which would leave the ratio without a meaning."""
        negative = tuple(has_sign(part.top, BELOW) for part in parts if not is_infinite(part))
        if self.question.setting.sense > 0:  # The objective is the largest part.
            if len(negative) == len(parts):
                yield [negative]
        else:
            for condition in negative:
                yield [(condition,)]

    def _exceeds(
        self, own: Traced, others: Sequence[Traced], limit: Real, signs: frozenset[int], first_root: int
    ) -> Conjunction:
        """The conditions under which `own` is worse than each of the others by more than the limit."""
        roots: dict[int, Conjunction] = {}
        tape = next((part.tape for part in (own, *others) if not is_infinite(part)), Tape())
        traced_limit = Traced(tape, ZERO, _as_polynomial(limit, first_root, roots))
        excesses = [has_sign(self._excess(own, other, traced_limit).top, signs) for other in others]
        definitions = [condition for definition in roots.values() for condition in definition]
        return (*definitions, *excesses)

    def _excess(self, own: Traced, other: Traced, limit: Traced) -> Traced:
        """A number that is positive just if the ratio, or the gap, of these two values is above the limit."""
        top, bottom = (own, other) if self.question.setting.sense > 0 else (other, own)
        if is_infinite(top) and is_infinite(bottom):
            top = bottom = traced(limit.tape, 1)
        elif is_infinite(top) or is_infinite(bottom):
            return traced(limit.tape, 1 if is_infinite(top) else -1)
        if self.question.measure == "ratio":
            return top - limit * bottom
        return top - bottom - limit

    def is_refuted(self, case: Case[Rational], other: Place[Rational] | None) -> bool:
        bound = self.bound.value(len(case.truth.groups), len(case.truth.alphas))
        own = self.question.setting
        settings = [own]
        if own.searches_optimum and other is not None and own.exact_users_optimum(case.truth) is None:
            settings.append(with_candidate_optimum(own, other))
        for setting in settings:
            replay = dataclasses.replace(self.question, setting=setting).replay(case, thorough=True)
            if replay is None:
                return False
            score = replay.score
            if replay.inexact and is_finite(score):  # Rounding must not be what puts it above the bound.
                score -= max(mpq(replay.doubt), mpq(self.question.noise) * max(ONE, abs(score)))
            if compare(score, bound) > 0:
                return True
        return False


def with_candidate_optimum(setting: Setting, place: Place[Rational]) -> Setting:
    """The same setting, in which the search for the optimum also tries this place. Its model has no traits."""
    model = dataclasses.replace(setting.model, optimum=lambda profile, objective: place)
    return Setting(model, setting.objective, setting.ex_ante)


def _as_polynomial(x: Real, first_root: int, roots: dict[int, Conjunction]) -> Polynomial:
    """The number as a polynomial in which each square root is a variable. `roots` gains their definitions."""
    if not isinstance(x, Surd):
        return poly.constant(x)
    a, b, radicand = (_as_polynomial(part, first_root, roots) for part in (x.a, x.b, x.radicand))
    root = first_root + x.level - 1
    squares_to_radicand = has_sign(poly.add({(root, root): ONE}, radicand, -1), EQUAL)
    roots[root] = (variable_is(root, AT_LEAST, ZERO), squares_to_radicand)
    return poly.add(a, poly.multiply(b, {(root,): ONE}))

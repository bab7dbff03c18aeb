"""The claims that can be proved, each as the ways in which it could fail."""

import dataclasses
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from gmpy2 import mpq

from adversary._domains.outcome import Outcome, Place
from adversary._domains.profile import Profile
from adversary._models.objectives import OBJECTIVES
from adversary._models.setting import Setting
from adversary._numbers import polynomial as poly
from adversary._numbers.expression import Expression
from adversary._numbers.polynomial import Polynomial
from adversary._numbers.rationals import snap
from adversary._numbers.surds import Real, Surd, approximate, compare
from adversary._numbers.tape import ABOVE, BELOW, EQUAL
from adversary._numbers.traced import Traced
from adversary._numbers.types import ONE, ZERO, Number
from adversary._prove.constraints import AT_LEAST, Constraint, Region, against, constraint
from adversary._questions.misreport import MisreportQuestion
from adversary._questions.question import FLOAT_NOISE, Question
from adversary._questions.ratio import RatioQuestion
from adversary._questions.space import Case

_STEPS_BELOW = mpq(1, 10**4), mpq(1, 10**15)

Failure = Sequence[Region]  # one way to fail, stated more and more precisely: it is ruled out if any of them is


@dataclass(frozen=True)
class Goal(ABC):
    question: Question
    compares: ClassVar[bool] = False  # whether it ranges over a second outcome too

    @property
    def is_ours(self) -> bool:
        """Whether the costs are built in, and so are continuous, never negative, and blind to indices and labels."""
        return self.question.setting.trusted and self.question.setting.objective.function in OBJECTIVES.values()

    def variant(self, m: int) -> Hashable:
        """Equal for numbers of groups at which the claim is the same."""
        return None

    def is_plain(self, outcomes: tuple[Any, ...]) -> bool:
        """Whether the claim holds wherever the outcomes have these formulas, whatever the costs are."""
        return False

    @abstractmethod
    def outcomes(self, case: Case, number: Callable[[Number], Number]) -> tuple[Outcome, ...] | None:
        """What the mechanism does, or None if the claim says nothing about this case."""

    @abstractmethod
    def values(self, case: Case, outcomes: tuple[Outcome, ...], other: Place) -> tuple[Any, ...]:
        """What the claim is about."""

    @abstractmethod
    def failures(self, values: tuple[Any, ...], n: int, m: int, first_free: int) -> Iterator[Failure]:
        """From traced values. Variables from `first_free` on may stand for square roots."""

    @abstractmethod
    def is_refuted(self, case: Case, other: Place) -> bool:
        """On rationals, with no part of the prover involved."""


@dataclass(frozen=True)
class Truthful(Goal):
    question: MisreportQuestion

    def is_plain(self, outcomes: tuple[Any, ...]) -> bool:
        return outcomes[0] == outcomes[1]

    def outcomes(self, case: Case, number: Callable[[Number], Number]) -> tuple[Outcome, ...] | None:
        question = self.question
        if not all(map(question.setting.is_valid, question._must_be_valid(case))):
            return None
        return question.mechanism.run(case.before, number), question.mechanism.run(case.after, number)

    def values(self, case: Case, outcomes: tuple[Outcome, ...], other: Place) -> tuple[Any, ...]:
        value, sense = self.question.setting.agent_value, self.question.setting.sense
        return tuple(
            (value(case.truth, i, outcomes[0]) - value(case.truth, i, outcomes[1])) * sense for i in case.liars
        )

    def failures(self, values: tuple[Any, ...], n: int, m: int, first_free: int) -> Iterator[Failure]:
        if all(gain.top for gain in values):
            yield [tuple(constraint(gain.top, ABOVE) for gain in values)]

    def is_refuted(self, case: Case, other: Place) -> bool:
        effect = self.question.effect(case)
        return effect is not None and effect.gain > 0


def _groups(profile: Profile, values: Sequence[Number]) -> list[list[Number]]:
    return [[value for value, own in zip(values, profile.groups) if own == j] for j in sorted(set(profile.groups))]


# Objectives that are the worst of several parts, by (name, sense). Which part is the worst then needs no cells.
_PARTS: dict[tuple[str, int], Callable[[Profile, Sequence[Number]], Sequence[Number]]] = {
    ("max", 1): lambda profile, values: values,
    ("min", -1): lambda profile, values: values,
    ("max-group-total", 1): lambda profile, values: [sum(own) for own in _groups(profile, values)],
    ("max-group-average", 1): lambda profile, values: [sum(own) / len(own) for own in _groups(profile, values)],
}


@dataclass(frozen=True)
class AtMost(Goal):
    """The bound holds against the optimum if it holds against every outcome, so the optimum needs no formula."""

    question: RatioQuestion
    bound: Expression
    compares = True

    def variant(self, m: int) -> Hashable:
        return m if "m" in self.bound.variables else None

    def outcomes(self, case: Case, number: Callable[[Number], Number]) -> tuple[Outcome, ...] | None:
        if not self.question.setting.is_valid(case.truth):
            return None
        return (self.question.mechanism.run(case.truth, number),)

    def values(self, case: Case, outcomes: tuple[Outcome, ...], other: Place) -> tuple[Any, ...]:
        return self._parts(case.truth, outcomes[0]), self._parts(case.truth, ((1, other),))

    def _parts(self, profile: Profile, outcome: Outcome) -> tuple[Number, ...]:
        setting, objective = self.question.setting, self.question.setting.objective
        parts = _PARTS.get((objective, setting.sense)) if objective.function is OBJECTIVES.get(objective) else None
        if parts is None or (len(outcome) > 1 and not setting.ex_ante):
            return (setting.value(profile, outcome),)
        return tuple(parts(profile, setting.expected_values(profile, outcome)))

    def failures(self, values: tuple[Any, ...], n: int, m: int, first_free: int) -> Iterator[Failure]:
        """Some part at the mechanism's outcome is too bad beside every part at the other outcome."""
        is_ratio, bound = self.question.measure == "ratio", self.bound.value(n, m)
        if is_ratio and not self.is_ours:  # A negative value leaves the ratio without a meaning.
            for parts in values:
                negative = tuple(constraint(part.top, BELOW) for part in parts)
                yield from [[negative]] if self.question.setting.sense > 0 else ([(one,)] for one in negative)
        if bound == math.inf:
            return
        signs = AT_LEAST if is_ratio and compare(ONE, bound) > 0 else ABOVE  # 0/0 is 1
        # A slightly lower rational is much easier than a root, and is enough unless the bound is tight.
        lower = [snap(approximate(bound) - 2 * step, step) for step in _STEPS_BELOW] if isinstance(bound, Surd) else []
        for mine in values[0]:
            failure = []
            for number in (*lower, bound):
                roots: dict[int, Region] = {}
                limit = Traced(mine.tape, ZERO, _polynomial(number, first_free, roots))
                excesses = [constraint(self._excess(mine, other, limit).top, signs) for other in values[1]]
                failure.append((*(condition for own in roots.values() for condition in own), *excesses))
            yield failure

    def _excess(self, mine: Number, other: Number, limit: Number) -> Number:
        top, bottom = (mine, other) if self.question.setting.sense > 0 else (other, mine)
        return top - limit * bottom if self.question.measure == "ratio" else top - bottom - limit

    def is_refuted(self, case: Case, other: Place) -> bool:
        bound = self.bound.value(len(case.truth.groups), len(case.truth.alphas))
        own = self.question.setting
        for setting in (own, suggesting(own, other)) if own.searches_optimum else (own,):
            if (replay := dataclasses.replace(self.question, setting=setting).replay(case, thorough=True)) is None:
                return False
            score = replay.score
            if replay.inexact and score != math.inf:  # Rounding must not be what puts it above the bound.
                score -= max(mpq(replay.doubt), mpq(FLOAT_NOISE) * max(1, abs(score)))
            if compare(score, bound) > 0:
                return True
        return False


def suggesting(setting: Setting, place: Place) -> Setting:
    """The same setting, in which the search for the optimum also tries this outcome."""
    model = dataclasses.replace(setting.model, optimum=lambda profile, objective: place)
    return Setting(model, setting.objective, setting.ex_ante)


def _polynomial(x: Real, first_free: int, roots: dict[int, tuple[Constraint, ...]]) -> Polynomial:
    """A number with square roots. Each root is a variable, and `roots` gains the conditions that define it."""
    if not isinstance(x, Surd):
        return poly.constant(x)
    a, b, radicand = (_polynomial(part, first_free, roots) for part in (x.a, x.b, x.radicand))
    root = first_free + x.level - 1
    roots[root] = against(root, AT_LEAST, ZERO), constraint(poly.add({(root, root): ONE}, radicand, -1), EQUAL)
    return poly.add(a, poly.multiply(b, {(root,): ONE}))

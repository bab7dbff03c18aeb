"""The value that a bound takes at each size, and whether float evidence can be told from it."""

import dataclasses
from collections.abc import Sequence
from itertools import product

from adversary._domains.profile import Profile
from adversary._features.check.result import BoundSizes
from adversary._features.evaluate.result import Assessment
from adversary._numbers.expression import Expression
from adversary._numbers.rationals import rational, to_score
from adversary._numbers.surds import Real, Surd, approximate
from adversary._numbers.types import ONE, Infinity, Rational, Score, is_finite
from adversary._questions.ratio import RatioQuestion
from adversary._questions.scope import Scope, sample

_SAMPLE_STEPS = tuple(step / 6 for step in range(6))  # where a long range of sizes is sampled


class BoundValues:
    """An expression in n and m, over a scope. Each of `searched_sizes` gets a search of its own."""

    def __init__(self, expression: Expression, scope: Scope) -> None:
        self.expression = expression
        self._scope = scope
        self._values: dict[BoundSizes, Real | Infinity] = {}
        pairs = product(self._sampled("n", scope.agents), self._sampled("m", scope.groups))
        self.searched_sizes = [BoundSizes(n, m) for n, m in pairs]
        for sizes in self.searched_sizes:
            self.at(sizes)  # A bound that has no value at some size is refused before any search.

    def _sampled(self, variable: str, span: range) -> Sequence[int | None]:
        if variable in self.expression.variables:
            return sample(span, _SAMPLE_STEPS)
        return [None]

    def at(self, sizes: BoundSizes) -> Real | Infinity:
        if sizes not in self._values:
            self._values[sizes] = self.expression.value(sizes.n or 1, sizes.m or 1)
        return self._values[sizes]

    def approximately_at(self, sizes: BoundSizes) -> Score:
        return _approximately(self.at(sizes))

    def sizes_of(self, profile: Profile[Rational]) -> BoundSizes:
        n = len(profile.groups) if "n" in self.expression.variables else None
        m = len(profile.alphas) if "m" in self.expression.variables else None
        return BoundSizes(n, m)

    def scope_at(self, sizes: BoundSizes) -> Scope:
        """The part of the scope that has these sizes."""
        agents = self._scope.agents if sizes.n is None else range(sizes.n, sizes.n + 1)
        groups = self._scope.groups if sizes.m is None else range(sizes.m, sizes.m + 1)
        return dataclasses.replace(self._scope, agents=agents, groups=groups)


def _approximately(bound: Real | Infinity) -> Score:
    """A rational in place of a square root."""
    return approximate(bound) if isinstance(bound, Surd) else bound


def is_within_rounding(question: RatioQuestion, assessment: Assessment, exact_bound: Real | Infinity) -> bool:
    """Whether the evidence is float, and the noise of floats in each cost could put the score at the bound."""
    bound = _approximately(exact_bound)
    if assessment.evidence == "exact" or not is_finite(bound):
        return False
    larger = to_score(assessment.value)
    smaller = to_score(assessment.optimum)
    if not (is_finite(larger) and is_finite(smaller)):
        return False
    if question.setting.sense < 0:
        larger, smaller = smaller, larger
    if question.measure == "ratio":
        excess = larger - bound * smaller
        scale = max(ONE, abs(bound))
    else:
        excess = larger - smaller - bound
        scale = ONE
    agents = len(assessment.costs)
    return abs(excess) <= rational(question.noise) * max(agents * scale, abs(larger))

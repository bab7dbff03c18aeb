"""A mechanism's outcomes as formulas in a layout's variables. Unlike tracing numbers, these can be hashed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from adversary._domains.outcome import Outcome, map_outcome
from adversary._domains.spaces.element import map_numbers, numbers_of
from adversary._numbers import polynomial as poly
from adversary._numbers.traced import Traced
from adversary._numbers.types import ZERO, N, Rational
from adversary._prove.conditions import Conjunction, Terms, terms


@dataclass(frozen=True)
class RationalFunction:
    """The quotient of two polynomials."""

    top: Terms
    bottom: Terms

    @staticmethod
    def of(x: Traced) -> RationalFunction:
        return RationalFunction(terms(x.top), terms(x.bottom))

    def is_polynomial(self) -> bool:
        return self.bottom == terms(poly.UNIT)

    def at(self, values: Sequence[N], number: Callable[[Rational], N]) -> N:
        """The function's value where the variables have these values."""
        return _evaluate(self.top, values, number) / _evaluate(self.bottom, values, number)

    def cross_difference(self, other: RationalFunction) -> poly.Polynomial:
        """A polynomial that is zero where the two functions are equal."""
        left = poly.multiply(dict(self.top), dict(other.bottom))
        right = poly.multiply(dict(other.top), dict(self.bottom))
        return poly.add(left, right, -1)


def _evaluate(polynomial: Terms, values: Sequence[N], number: Callable[[Rational], N]) -> N:
    total = number(ZERO)
    for monomial, coefficient in polynomial:
        product = number(coefficient)
        for variable in monomial:
            product = product * values[variable]
        total = total + product
    return total


OutcomeFormula: TypeAlias = Outcome[RationalFunction]  # Each place keeps its tuples and its labels.


def outcome_formula(outcome: Outcome[Traced]) -> OutcomeFormula:
    """The formulas that a traced outcome carries."""
    return map_outcome(outcome, RationalFunction.of)


def outcome_at(formula: OutcomeFormula, values: Sequence[N], number: Callable[[Rational], N]) -> Outcome[N]:
    """The outcome where the variables have these values."""
    return map_outcome(formula, lambda function: function.at(values, number))


class OutcomeRegion(NamedTuple):
    """A region, and the mechanism's outcomes throughout it. There the claim is a matter of the costs alone."""

    region: Conjunction
    outcomes: tuple[OutcomeFormula, ...]

    def functions(self) -> list[RationalFunction]:
        """Every probability and number of the outcomes, in order."""
        return list(numbers_of(self.outcomes))

    def labels(self) -> object:
        """All that the outcomes hold beside those functions."""
        return map_numbers(self.outcomes, lambda _: ...)

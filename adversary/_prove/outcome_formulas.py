"""A mechanism's outcomes as formulas in a layout's variables. Unlike tracing numbers, these can be hashed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from adversary._domains.outcome import Outcome, as_place, coordinates
from adversary._numbers import polynomial as poly
from adversary._numbers.traced import Traced
from adversary._numbers.types import Converter, N
from adversary._prove.conditions import Conjunction, Terms, terms


class RationalFunction(NamedTuple):
    """The quotient of two polynomials."""

    top: Terms
    bottom: Terms

    @staticmethod
    def of(x: Traced) -> RationalFunction:
        return RationalFunction(terms(x.top), terms(x.bottom))

    def is_polynomial(self) -> bool:
        return self.bottom == terms(poly.UNIT)

    def at(self, values: Sequence[N], number: Converter[N]) -> N:
        """The function's value where the variables have these values."""
        return _evaluate(self.top, values, number) / _evaluate(self.bottom, values, number)

    def cross_difference(self, other: RationalFunction) -> poly.Polynomial:
        """A polynomial that is zero where the two functions are equal."""
        left = poly.multiply(dict(self.top), dict(other.bottom))
        right = poly.multiply(dict(other.top), dict(self.bottom))
        return poly.add(left, right, -1)


def _evaluate(polynomial: Terms, values: Sequence[N], number: Converter[N]) -> N:
    total = number(0)
    for monomial, coefficient in polynomial:
        product = number(coefficient)
        for variable in monomial:
            product = product * values[variable]
        total = total + product
    return total


# Each draw's probability, and the location of each facility in it.
OutcomeFormula: TypeAlias = tuple[tuple[RationalFunction, tuple[RationalFunction, ...]], ...]


def outcome_formula(outcome: Outcome[Traced]) -> OutcomeFormula:
    """The formulas that a traced outcome carries."""
    return tuple(
        (RationalFunction.of(probability), tuple(map(RationalFunction.of, coordinates(place))))
        for probability, place in outcome
    )


def outcome_at(formula: OutcomeFormula, values: Sequence[N], number: Converter[N]) -> Outcome[N]:
    """The outcome where the variables have these values."""
    return tuple(
        (probability.at(values, number), as_place([y.at(values, number) for y in locations]))
        for probability, locations in formula
    )


class OutcomeRegion(NamedTuple):
    """A region, and the mechanism's outcomes throughout it. There the claim is a matter of the costs alone."""

    region: Conjunction
    outcomes: tuple[OutcomeFormula, ...]

    def functions(self) -> list[RationalFunction]:
        """Every probability and location of the outcomes, in order."""
        return [x for outcome in self.outcomes for probability, locations in outcome for x in (probability, *locations)]

"""Conditions on the signs of polynomials. A region is given by a conjunction of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from adversary._numbers import polynomial as poly
from adversary._numbers.polynomial import Polynomial
from adversary._numbers.tape import ABOVE, ANY, BELOW, EQUAL
from adversary._numbers.types import ONE, Rational

Assignment: TypeAlias = tuple[Rational, ...]  # a point: the value of each variable, by its number
Terms: TypeAlias = tuple[tuple[tuple[int, ...], Rational], ...]  # a polynomial that can be hashed

AT_LEAST = ABOVE | EQUAL
AT_MOST = BELOW | EQUAL
UNEQUAL = ABOVE | BELOW


def terms(polynomial: Polynomial) -> Terms:
    """The polynomial's (monomial, coefficient) pairs, in a fixed order."""
    return tuple(sorted(polynomial.items()))


class SignCondition(NamedTuple):
    """Says that a polynomial has one of these signs."""

    terms: Terms
    signs: frozenset[int]

    def negated(self) -> SignCondition:
        return SignCondition(self.terms, ANY - self.signs)

    def closed(self) -> SignCondition:
        """The condition that also holds where the polynomial is zero."""
        return SignCondition(self.terms, self.signs | EQUAL)

    def opened(self) -> SignCondition:
        """The strict form of an inequality. An equation stays as it is."""
        return SignCondition(self.terms, self.signs - EQUAL or EQUAL)

    def holds(self, point: Sequence[Rational]) -> bool:
        value = poly.evaluate(dict(self.terms), point)
        sign = (value > 0) - (value < 0)
        return sign in self.signs

    def is_linear(self) -> bool:
        return all(len(monomial) <= 1 for monomial, _ in self.terms)


Conjunction: TypeAlias = tuple[SignCondition, ...]


def has_sign(polynomial: Polynomial, signs: frozenset[int]) -> SignCondition:
    """The condition that the polynomial has one of these signs.

    It is scaled as the tape scales a comparison, so that two ways to write one condition give equal objects.
    """
    leading = polynomial[max(polynomial)] if polynomial else ONE
    if leading < 0:
        signs = frozenset(-sign for sign in signs)
    return SignCondition(terms(poly.scale(polynomial, 1 / leading)), signs)


def variable_is(variable: int, signs: frozenset[int], value: Rational) -> SignCondition:
    """`variable_is(3, AT_MOST, 1)` says that variable 3 is at most 1."""
    return has_sign(poly.add({(variable,): ONE}, poly.constant(value), -1), signs)


@lru_cache(maxsize=4096)
def _variables_of(condition: SignCondition) -> frozenset[int]:
    return frozenset(variable for monomial, _ in condition.terms for variable in monomial)


def variables_in(conditions: Iterable[SignCondition]) -> set[int]:
    """The numbers of the variables that occur in any of the conditions."""
    return set[int]().union(*map(_variables_of, conditions))


def with_related(region: Conjunction, extra: Conjunction) -> Conjunction:
    """The region's conditions that a chain of shared variables ties to `extra`, and then `extra` itself.

    The region's other conditions can be met separately, so a query may leave them out.
    """
    reached = variables_in(extra)
    unrelated = {condition: _variables_of(condition) for condition in region}
    related: list[SignCondition] = []
    while found := [condition for condition, own in unrelated.items() if not reached.isdisjoint(own)]:
        related += found
        for condition in found:
            reached |= unrelated.pop(condition)
    return (*related, *extra)

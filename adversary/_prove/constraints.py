"""Conditions on the signs of polynomials. A region is a conjunction of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from adversary._numbers import polynomial as poly
from adversary._numbers.polynomial import Polynomial
from adversary._numbers.tape import ABOVE, ANY, BELOW, EQUAL
from adversary._numbers.types import ONE, Rational

Point: TypeAlias = tuple[Rational, ...]
Terms: TypeAlias = tuple[tuple[tuple[int, ...], Rational], ...]  # a polynomial that can be hashed

AT_LEAST, AT_MOST, UNEQUAL = ABOVE | EQUAL, BELOW | EQUAL, ABOVE | BELOW


def terms(polynomial: Polynomial) -> Terms:
    return tuple(sorted(polynomial.items()))


class Constraint(NamedTuple):
    terms: Terms
    signs: frozenset[int]  # those that the polynomial may have

    def negated(self) -> Constraint:
        return Constraint(self.terms, ANY - self.signs)

    def closed(self) -> Constraint:
        return Constraint(self.terms, self.signs | EQUAL)

    def holds(self, point: Sequence[Rational]) -> bool:
        value = poly.evaluate(dict(self.terms), point)
        return (value > 0) - (value < 0) in self.signs

    def is_linear(self) -> bool:
        return all(len(monomial) <= 1 for monomial, _ in self.terms)


Region: TypeAlias = tuple[Constraint, ...]


def constraint(polynomial: Polynomial, signs: frozenset[int]) -> Constraint:
    """Scaled as the tape scales a comparison, so that equal conditions are equal."""
    lead = polynomial[max(polynomial)] if polynomial else ONE
    return Constraint(terms(poly.scale(polynomial, 1 / lead)), signs if lead > 0 else frozenset(-s for s in signs))


def against(variable: int, signs: frozenset[int], value: Rational) -> Constraint:
    """`against(3, AT_MOST, 1)` says that variable 3 is at most 1."""
    return constraint(poly.add({(variable,): ONE}, poly.constant(value), -1), signs)


@lru_cache(maxsize=4096)
def variables(condition: Constraint) -> frozenset[int]:
    return frozenset(variable for monomial, _ in condition.terms for variable in monomial)


def bearing_on(region: Iterable[Constraint], extra: Sequence[Constraint]) -> Region:
    """`extra`, after the constraints that a chain of shared variables ties to it. The others can be met separately."""
    reached = set().union(*map(variables, extra))
    rest, tied = {condition: variables(condition) for condition in region}, []
    while found := [condition for condition, own in rest.items() if not reached.isdisjoint(own)]:
        tied += found
        reached.update(*map(rest.pop, found))
    return (*tied, *extra)

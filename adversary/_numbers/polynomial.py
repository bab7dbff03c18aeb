"""Sparse polynomials with rational coefficients, as plain dicts that are never changed once made.

A monomial is the sorted tuple of its variables' numbers: 3·x0·x2² is {(0, 2, 2): 3}.
"""

from collections.abc import Sequence
from typing import TypeAlias

from adversary._numbers.rationals import exact_root
from adversary._numbers.types import ONE, ZERO, Rational

Polynomial: TypeAlias = dict[tuple[int, ...], Rational]

UNIT: Polynomial = {(): ONE}
_MAX_WORK = 20_000  # pairs of terms in one product
_MAX_DEGREE = 64


class TooLarge(BaseException):
    """A formula grew past what is worth tracing. It is no Exception, so that users' code does not swallow it."""


def constant(value: Rational) -> Polynomial:
    return {(): value} if value else {}


def is_constant(p: Polynomial) -> bool:
    return not p or (len(p) == 1 and () in p)


def add(p: Polynomial, q: Polynomial, factor: int = 1) -> Polynomial:
    """p + q, or p - q if `factor` is -1."""
    total = dict(p)
    for monomial, coefficient in q.items():
        before = total.get(monomial)
        if before is None:
            total[monomial] = coefficient if factor > 0 else -coefficient
        elif after := before + coefficient if factor > 0 else before - coefficient:
            total[monomial] = after
        else:
            del total[monomial]
    return total


def scale(p: Polynomial, factor: Rational | int) -> Polynomial:
    return {monomial: coefficient * factor for monomial, coefficient in p.items()} if factor else {}


def multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    if p is UNIT:
        return q
    if q is UNIT:
        return p
    if len(p) * len(q) > _MAX_WORK or max(map(len, p), default=0) + max(map(len, q), default=0) > _MAX_DEGREE:
        raise TooLarge
    product: Polynomial = {}
    for left, a in p.items():
        for right, b in q.items():
            monomial = tuple(sorted(left + right)) if left and right else left or right
            product[monomial] = product.get(monomial, ZERO) + a * b
    return {monomial: coefficient for monomial, coefficient in product.items() if coefficient}


def quotient(p: Polynomial, q: Polynomial) -> Polynomial | None:
    """p / q, or None unless that is a polynomial."""
    lead = max(q, key=_graded)
    result: Polynomial = {}
    while p:
        highest = max(p, key=_graded)
        rest = list(highest)
        for variable in lead:
            if variable not in rest:
                return None
            rest.remove(variable)
        term = {tuple(rest): p[highest] / q[lead]}
        result |= term
        p = add(p, multiply(term, q), -1)
    return result


def square_root(p: Polynomial) -> Polynomial | None:
    """A polynomial whose square is p, if there is one."""
    if not p:
        return p
    lead = max(p, key=_graded)
    factor = exact_root(p[lead], ONE / 2)
    if factor is None or lead[::2] != lead[1::2]:
        return None
    first_term = {lead[::2]: factor}
    root = first_term
    while rest := add(p, multiply(root, root), -1):
        highest = max(rest, key=_graded)
        term = quotient({highest: rest[highest] / 2}, first_term)
        if term is None:
            return None
        root = add(root, term)
    return root


def _graded(monomial: tuple[int, ...]) -> tuple[int, tuple[int, ...]]:
    """An order of monomials that multiplication keeps."""
    return len(monomial), monomial


def evaluate(p: Polynomial, point: Sequence[Rational]) -> Rational:
    total = ZERO
    for monomial, term in p.items():
        for variable in monomial:
            term = term * point[variable]
        total += term
    return total


def gradient(p: Polynomial, point: Sequence[Rational]) -> dict[int, Rational]:
    """The partial derivative at the point, by each variable that occurs."""
    slopes: dict[int, Rational] = {}
    for monomial, coefficient in p.items():
        if len(monomial) == 1 and monomial[0] not in slopes:  # the usual case
            slopes[monomial[0]] = coefficient
            continue
        for position, variable in enumerate(monomial):
            term = coefficient
            for other in monomial[:position] + monomial[position + 1 :]:
                term = term * point[other]
            slopes[variable] = slopes.get(variable, ZERO) + term
    return slopes

"""Conditions as text: in SMT-LIB for solvers, and as inequalities for people."""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from adversary._numbers.tape import ABOVE, BELOW, EQUAL
from adversary._numbers.types import Rational
from adversary._prove.conditions import AT_LEAST, AT_MOST, UNEQUAL, Conjunction, SignCondition, variables_in

Purpose: TypeAlias = Literal["claim", "cover", "open"]  # of a query, as `_COMMENTS` explains

_COMMENTS: dict[Purpose, str] = {
    "claim": "Expected: unsat. The claim cannot fail in this way in this cell.",
    "cover": "Expected: unsat. No profile lies here, so the cells leave nothing out.",
    "open": "z3 left this open. If it is unsat, then the cell is closed.",
}
_RELATIONS = {BELOW: "<", AT_MOST: "<=", EQUAL: "=", AT_LEAST: ">=", ABOVE: ">", UNEQUAL: "distinct"}


def script(purpose: Purpose, region: Conjunction, names: Sequence[str]) -> str:
    """A whole file, which asks whether the region has a point."""
    logic = "QF_LRA" if all(condition.is_linear() for condition in region) else "QF_NRA"
    assertions = "".join(assertion(condition, names) + "\n" for condition in region)
    return f"; {_COMMENTS[purpose]}\n(set-logic {logic})\n{declarations(region, names)}{assertions}(check-sat)\n"


def declarations(conditions: Sequence[SignCondition], names: Sequence[str]) -> str:
    """A line for each variable that the conditions use."""
    return "".join(f"(declare-const {names[variable]} Real)\n" for variable in sorted(variables_in(conditions)))


def assertion(condition: SignCondition, names: Sequence[str]) -> str:
    products = []
    for monomial, coefficient in condition.terms:
        factors = [names[variable] for variable in monomial]
        if coefficient != 1:
            factors.insert(0, _number(coefficient))
        products.append(_apply("*", factors, if_empty="1.0"))
    polynomial = _apply("+", products, if_empty="0.0")
    return f"(assert ({_RELATIONS[condition.signs]} {polynomial} 0.0))"


def _number(x: Rational) -> str:
    size = f"{abs(x.numerator)}.0"
    if x.denominator != 1:
        size = f"(/ {size} {x.denominator}.0)"
    return size if x >= 0 else f"(- {size})"


def _apply(operator: str, operands: list[str], if_empty: str) -> str:
    """A sum or a product. SMT-LIB's own operators need two operands or more."""
    if not operands:
        return if_empty
    if len(operands) == 1:
        return operands[0]
    return f"({operator} {' '.join(operands)})"


def inequality(condition: SignCondition, names: Sequence[str]) -> str:
    """The condition as people write it, with no minus sign: `x1 + 1/2 > 3*x0`."""
    left: list[str] = []
    right: list[str] = []
    for monomial, coefficient in reversed(condition.terms):
        factors = [names[variable] for variable in monomial]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, str(abs(coefficient)))
        side = left if coefficient > 0 else right
        side.append("*".join(factors))
    relation = _RELATIONS[condition.signs].replace("distinct", "!=")
    return f"{' + '.join(left) or '0'} {relation} {' + '.join(right) or '0'}"

"""Regions as text: in SMT-LIB for solvers, and as inequalities for people."""

from collections.abc import Sequence

from adversary._numbers.tape import ABOVE, BELOW, EQUAL
from adversary._numbers.types import Rational
from adversary._prove.constraints import AT_LEAST, AT_MOST, UNEQUAL, Constraint, Region, variables

_RELATIONS = {BELOW: "<", AT_MOST: "<=", EQUAL: "=", AT_LEAST: ">=", ABOVE: ">", UNEQUAL: "distinct"}
_PURPOSES = {
    "claim": "Expected: unsat. The claim cannot fail in this way in this cell.",
    "cover": "Expected: unsat. No profile lies here, so the cells leave nothing out.",
    "open": "z3 left this open. If it is unsat, then the cell is closed.",
}


def _number(x: Rational) -> str:
    size = f"{abs(x.numerator)}.0" if x.denominator == 1 else f"(/ {abs(x.numerator)}.0 {x.denominator}.0)"
    return size if x >= 0 else f"(- {size})"


def _apply(operator: str, operands: list[str], empty: str) -> str:
    return f"({operator} {' '.join(operands)})" if len(operands) > 1 else operands[0] if operands else empty


def assertion(condition: Constraint, names: Sequence[str]) -> str:
    products = [
        _apply("*", [_number(factor)] * (factor != 1) + [names[variable] for variable in monomial], "1.0")
        for monomial, factor in condition.terms
    ]
    return f"(assert ({_RELATIONS[condition.signs]} {_apply('+', products, '0.0')} 0.0))"


def declarations(conditions: Sequence[Constraint], names: Sequence[str]) -> str:
    return "".join(f"(declare-const {names[v]} Real)\n" for v in sorted(set().union(*map(variables, conditions))))


def script(purpose: str, region: Region, names: Sequence[str]) -> str:
    """A whole file, which asks whether the region has a point."""
    logic = "QF_LRA" if all(condition.is_linear() for condition in region) else "QF_NRA"
    assertions = "".join(assertion(condition, names) + "\n" for condition in region)
    return f"; {_PURPOSES[purpose]}\n(set-logic {logic})\n{declarations(region, names)}{assertions}(check-sat)\n"


def inequality(condition: Constraint, names: Sequence[str]) -> str:
    """`x1 + 1/2 > 3*x0`."""

    def side(sign: int) -> str:
        products = [
            "*".join([str(abs(factor))] * (abs(factor) != 1 or not monomial) + [names[v] for v in monomial])
            for monomial, factor in reversed(condition.terms)
            if factor * sign > 0
        ]
        return " + ".join(products) or "0"

    return f"{side(1)} {_RELATIONS[condition.signs].replace('distinct', '!=')} {side(-1)}"

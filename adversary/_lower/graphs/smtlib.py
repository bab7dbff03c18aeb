"""What strategyproofness and a ratio ask of a graph's profiles, in SMT-LIB.

On profile p, the facility is at `y{p}`, and the profile takes part if `used{p}` holds. The variable `t` stands for the
ratio: each objective is at most t times its optimum. See `objective_factor`.
"""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from adversary._lower.curves.cost_curves import CostCurves
from adversary._lower.curves.formulas import FormulaPiece, PiecewiseFormula
from adversary._lower.problem import LieGraph
from adversary._lower.regions import Endpoint, Region
from adversary._numbers.polynomial import UNIT, Polynomial
from adversary._numbers.types import Rational


def requirements(graph: LieGraph, curves: Sequence[CostCurves], with_ratio: bool) -> Iterator[str]:
    """The lines of the script, from each profile's traced formulas, its sites and its optimum."""
    at_ratio_one = mpq(curves[0].sense)
    yield f"(declare-const t Real) (assert (>= t {_number(at_ratio_one)}))"
    for p, own in enumerate(curves):
        yield f"(declare-const used{p} Bool) {facility_inside(p, own.sites)}"
        *costs, objective = own.formulas
        for agent, cost in enumerate(costs):
            yield f"(define-fun cost{p}_{agent} ((y Real)) Real {_piecewise(cost, 'y')})"
        if with_ratio:
            value = _piecewise(objective, f"y{p}")
            yield f"(assert (=> used{p} (<= {value} (* t {_number(own.optimum)}))))"
    for p, q, agent in graph.links:
        yield f"(assert (=> (and used{p} used{q}) (and {_no_gain(agent, p, q)} {_no_gain(agent, q, p)})))"


def facility_inside(p: int, region: Region) -> str:
    """A script which says that on profile p the facility is in the region."""
    parts = [
        f"(and ({_less(low)} {_number(low[0])} y{p}) ({_less(high)} y{p} {_number(high[0])}))" for low, high in region
    ]
    return f"(declare-const y{p} Real) (assert (or false {' '.join(parts)}))"


def _no_gain(agent: int, truth: int, lie: int) -> str:
    cost = f"cost{truth}_{agent}"
    return f"(<= ({cost} y{truth}) ({cost} y{lie}))"


def _less(end: Endpoint) -> str:
    """The comparison with an end of an interval, which is strict if the end is open."""
    _, side = end
    return "<" if side else "<="


def _piecewise(formula: PiecewiseFormula, y: str) -> str:
    *earlier, last = formula
    tests = [f"(ite ({_less(piece.stop)} {y} {_number(piece.stop[0])}) {_piece(piece, y)} " for piece in earlier]
    return "".join(tests) + _piece(last, y) + ")" * len(tests)


def _piece(piece: FormulaPiece, y: str) -> str:
    top = _polynomial(piece.top, y)
    return top if piece.bottom == UNIT else f"(/ {top} {_polynomial(piece.bottom, y)})"


def _polynomial(polynomial: Polynomial, y: str) -> str:
    """The polynomial in y, padded with zeros and ones because a sum or a product needs two operands."""
    terms = ["0.0", "0.0"]
    for monomial, coefficient in polynomial.items():
        factors = ["1.0", _number(coefficient), *(y for _ in monomial)]
        terms.append(f"(* {' '.join(factors)})")
    return f"(+ {' '.join(terms)})"


def _number(x: Rational) -> str:
    size = f"(/ {abs(x.numerator)}.0 {x.denominator}.0)"
    return f"(- {size})" if x < 0 else size

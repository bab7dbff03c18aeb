"""The decision, by z3: can each profile be given a place so that no lie gains and every ratio stays below a bound?

It reads the traced formulas, and shares neither curves nor propagation with the filter.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from gmpy2 import mpq

from adversary._domains.profile import Profile
from adversary._lower.cost_curves import cost_curves, level
from adversary._lower.formulas import Piece, checked_formulas
from adversary._lower.problem import LieGraph, Problem
from adversary._lower.regions import Region
from adversary._numbers.polynomial import UNIT, Polynomial
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, Rational
from adversary._prove.solver import load_z3

# In z3's own units of work, not in seconds, so that every machine gives the same answer.
_LINEAR_WORK, _CURVED_WORK = 200_000_000, 3_000_000
_CURVED_PRECISION = mpq(1, 10**9)


class Solver:
    """The variable `t` stands for the ratio: each objective is at most t times its optimum. See `level`."""

    def __init__(self, problem: Problem, profiles: Sequence[Profile]) -> None:
        self._z3, self._sense, self._count = load_z3(), problem.setting.sense, len(profiles)
        self.graph = problem.graph(profiles)
        pieces = [checked_formulas(problem.setting, profile) for profile in profiles]
        self.curves = [cost_curves(problem.setting, p, problem.at_agent, own) for p, own in zip(profiles, pieces)]
        self._is_linear = not any(own.is_rough for own in self.curves)
        # z3 is slow on many parabolas at once. So it is told where each is low enough, and the rest is linear.
        self._by_regions = self._is_linear and any(own.parabolas for own in self.curves)
        self._context = self._z3.Context()
        optima = None if self._by_regions else [own.optimum for own in self.curves]
        self._facts = self._z3.parse_smt2_string(
            "\n".join(_script(problem, self.graph, pieces, optima)), ctx=self._context
        )
        self._t = self._z3.Real("t", self._context)
        self._used = [self._z3.Bool(f"used{p}", self._context) for p in range(self._count)]
        self._incremental = self._prepared(self._z3.SimpleSolver(ctx=self._context))

    def rules_out(self, ratio: Rational, among: Collection[int] | None = None) -> bool | None:
        """Whether no strategyproof mechanism stays below the ratio on these profiles. None if z3 cannot tell."""
        z3 = self._z3
        asked = [used if among is None or p in among else z3.Not(used) for p, used in enumerate(self._used)]
        if (top := level(ratio, self._sense)) != math.inf:
            asked.append(self._t < z3.RealVal(str(top), self._context))
        if self._is_linear and not self._by_regions:
            answer = self._incremental.check(*asked)
        else:
            solver = self._prepared(z3.SolverFor("QF_LRA" if self._is_linear else "QF_NRA", ctx=self._context))
            solver.add(*asked)
            for p in (range(self._count) if among is None else among) if self._by_regions else ():
                solver.from_string(_inside(f"y{p}", self.curves[p].allowed(ratio)))
            answer = solver.check()
        return None if answer == z3.unknown else answer == z3.unsat

    def largest(self, guess: Rational) -> tuple[Rational, bool]:
        """The largest ratio that is ruled out, and True; or, for curved formulas, one close below it, and False."""
        if self.rules_out(math.inf):
            return math.inf, True
        if self._is_linear and not self._by_regions and (best := self._optimized()) and self.rules_out(best):
            return best, True
        low, step = ONE, max(min(guess, 10**6) - 1, ONE / 16)
        while self.rules_out(high := low + step) and high < 10**9:
            low, step = high, step * 2
        while high - low > _CURVED_PRECISION:
            middle = snap((low + high) / 2, (high - low) / 8)
            if (answer := self.rules_out(middle)) is None:
                break
            low, high = (middle, high) if answer else (low, middle)
        simple = snap(high, high - low)
        if simple.denominator < 10**4 and self.rules_out(simple):
            return simple, False
        return mpq(low.numerator * 10**6 // low.denominator, 10**6), False

    def _optimized(self) -> Rational | None:
        """z3's optimizer only proposes."""
        optimizer = self._prepared(self._z3.Optimize(ctx=self._context))
        optimizer.add(*self._used)
        goal = optimizer.minimize(self._t)
        if optimizer.check() != self._z3.sat:
            return None
        t = mpq(goal.lower_values()[1].as_string())  # without its infinitesimal part
        return t if self._sense > 0 else -1 / t if t else None

    def _prepared(self, solver: Any) -> Any:
        solver.set(rlimit=_LINEAR_WORK if self._is_linear else _CURVED_WORK, ctrl_c=False)
        solver.add(self._facts)
        return solver


def _script(
    problem: Problem, web: LieGraph, pieces: Sequence[list[list[Piece]]], optima: Sequence[Rational] | None
) -> Iterator[str]:
    yield f"(declare-const t Real) (assert (>= t {_number(level(ONE, problem.setting.sense))}))"
    for p, profile in enumerate(web.profiles):
        yield f"(declare-const y{p} Real) (declare-const used{p} Bool) (assert (<= 0.0 y{p} 1.0))"
        if problem.at_agent:
            yield f"(assert (or {' '.join(f'(= y{p} {_number(x)})' for x in profile.locations)}))"
        *costs, objective = pieces[p]
        for agent, cost in enumerate(costs):
            yield f"(define-fun cost{p}_{agent} ((y Real)) Real {_function(cost, 'y')})"
        if optima is not None:
            yield f"(assert (=> used{p} (<= {_function(objective, f'y{p}')} (* t {_number(optima[p])}))))"
    for p, q, i in web.links:
        honest = (f"(<= (cost{truth}_{i} y{truth}) (cost{truth}_{i} y{lie}))" for truth, lie in ((p, q), (q, p)))
        yield f"(assert (=> (and used{p} used{q}) (and {' '.join(honest)})))"


def _inside(y: str, region: Region) -> str:
    parts = (
        f"(and ({'<' if low[1] else '<='} {_number(low[0])} {y}) ({'<' if high[1] else '<='} {y} {_number(high[0])}))"
        for low, high in region
    )
    return f"(declare-const {y} Real) (assert (or false {' '.join(parts)}))"


def _function(pieces: Sequence[Piece], y: str) -> str:
    def formula(piece: Piece) -> str:
        top = _polynomial(piece.top, y)
        return top if piece.bottom == UNIT else f"(/ {top} {_polynomial(piece.bottom, y)})"

    tests = [f"(ite ({'<' if p.stop[1] else '<='} {y} {_number(p.stop[0])}) {formula(p)} " for p in pieces[:-1]]
    return "".join(tests) + formula(pieces[-1]) + ")" * len(tests)


def _polynomial(terms: Polynomial, y: str) -> str:
    return "(+ 0.0 0.0" + "".join(f" (* 1.0 {_number(c)}{f' {y}' * len(power)})" for power, c in terms.items()) + ")"


def _number(x: Rational) -> str:
    text = f"(/ {abs(x.numerator)}.0 {x.denominator}.0)"
    return f"(- {text})" if x < 0 else text

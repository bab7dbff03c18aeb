"""The decision, by z3: can each profile be given a place so that no lie gains and every ratio stays below a bound?

It reads the traced formulas, and shares neither curves nor propagation with the filter.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from gmpy2 import mpq

from adversary._domains.profile import Profile
from adversary._lower.curves.cost_curves import objective_factor, traced_curves
from adversary._lower.graphs import smtlib
from adversary._lower.problem import BoundProblem
from adversary._numbers.rationals import snap
from adversary._numbers.types import INFINITY, ONE, Rational, Score, is_finite
from adversary._prove.solver import load_z3

if TYPE_CHECKING:
    import z3

# In z3's own units of work, not in seconds, so that every machine gives the same answer.
_LINEAR_WORK = 200_000_000
_CURVED_WORK = 3_000_000
_CURVED_PRECISION = mpq(1, 10**9)
_LARGEST_GUESS = mpq(10**6)


class GraphSolver:
    """Decides which ratios these profiles rule out, with every link that there is between them."""

    def __init__(self, problem: BoundProblem, profiles: Sequence[Profile[Rational]]) -> None:
        load_z3()
        import z3

        setting = problem.setting
        self.graph = problem.graph(profiles)
        self.curves = [traced_curves(setting, profile, problem.at_agent, asks_the_code=True) for profile in profiles]
        self._sense = setting.sense
        self._is_linear = not any(own.is_approximate for own in self.curves)
        # z3 is slow on many parabolas at once. So it is told where each is low enough, and the rest is linear.
        self._by_regions = self._is_linear and any(own.parabolas for own in self.curves)
        self._is_linear_in_ratio = self._is_linear and not self._by_regions
        script = "\n".join(smtlib.requirements(self.graph, self.curves, with_ratio=not self._by_regions))

        self._context = z3.Context()
        self._requirements = z3.parse_smt2_string(script, ctx=self._context)
        self._t = z3.Real("t", self._context)
        self._used = [z3.Bool(f"used{p}", self._context) for p in range(len(profiles))]
        self._incremental = z3.SimpleSolver(ctx=self._context)
        self._prepare(self._incremental)

    def rules_out(self, ratio: Score, among: Collection[int] | None = None) -> bool | None:
        """Whether no strategyproof mechanism stays below the ratio. None if z3 cannot tell.

        Only the profiles whose numbers are in `among` count, if that is given.
        """
        import z3

        if among is None:
            among = range(len(self._used))
        assumptions = [used if p in among else z3.Not(used) for p, used in enumerate(self._used)]
        factor = objective_factor(ratio, self._sense)
        if factor is not None:
            assumptions.append(self._t < z3.RealVal(str(factor), self._context))
        if self._is_linear_in_ratio:
            answer = self._incremental.check(*assumptions)
        else:
            solver = z3.SolverFor("QF_LRA" if self._is_linear else "QF_NRA", ctx=self._context)
            self._prepare(solver)
            solver.add(*assumptions)
            if self._by_regions:
                for p in among:
                    solver.from_string(smtlib.facility_inside(p, self.curves[p].allowed(ratio)))
            answer = solver.check()
        return None if answer == z3.unknown else answer == z3.unsat

    def largest(self, guess: Score) -> tuple[Score, bool]:
        """The largest ratio that is ruled out, and True; or, for curved formulas, one close below it, and False."""
        if self.rules_out(INFINITY):
            return INFINITY, True
        if self._is_linear_in_ratio:
            proposed = self._least_feasible_ratio()
            if proposed and self.rules_out(proposed):
                return proposed, True
        start = min(guess, _LARGEST_GUESS) if is_finite(guess) else _LARGEST_GUESS
        return self._bisect(start), False

    def _least_feasible_ratio(self) -> Rational | None:
        """The infimum of the ratios that can be met, as z3's optimizer finds it. The caller has to confirm it."""
        import z3

        optimizer = z3.Optimize(ctx=self._context)
        self._prepare(optimizer)
        optimizer.add(*self._used)
        goal = optimizer.minimize(self._t)
        if optimizer.check() != z3.sat:
            return None
        t = mpq(goal.lower_values()[1].as_string())  # without its infinitesimal part
        if self._sense > 0:
            return t
        return -1 / t if t else None

    def _bisect(self, guess: Rational) -> Rational:
        """A ratio that is ruled out, close below the largest: a simple fraction if there is one, else six decimals."""
        low = ONE
        step = max(guess - 1, ONE / 16)
        while self.rules_out(low + step) and low + step < 10**9:
            low += step
            step *= 2
        high = low + step
        while high - low > _CURVED_PRECISION:
            middle = snap((low + high) / 2, (high - low) / 8)
            is_ruled_out = self.rules_out(middle)
            if is_ruled_out is None:
                break
            if is_ruled_out:
                low = middle
            else:
                high = middle
        simple = snap(high, high - low)
        if simple.denominator < 10**4 and self.rules_out(simple):
            return simple
        return mpq(low.numerator * 10**6 // low.denominator, 10**6)

    def _prepare(self, solver: z3.Solver | z3.Optimize) -> None:
        solver.set(rlimit=_LINEAR_WORK if self._is_linear else _CURVED_WORK, ctrl_c=False)
        solver.add(self._requirements)

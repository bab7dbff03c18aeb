"""Asks z3 whether a region is empty. z3 reads the same assertions that are exported."""

from __future__ import annotations

import signal
import time
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from gmpy2 import mpq

from adversary._cutoff import OutOfTime
from adversary._errors import InputError
from adversary._numbers.rationals import snap
from adversary._numbers.tape import EQUAL
from adversary._numbers.types import Rational
from adversary._prove import smtlib
from adversary._prove.conditions import Assignment, Conjunction, SignCondition, variable_is, variables_in, with_related
from adversary._prove.smtlib import Purpose
from adversary._runs.deadline import Deadline

if TYPE_CHECKING:
    import z3

_WORK = (100_000, 1_000_000, 10_000_000)  # z3's own deterministic count, for each round of tries
_WORK_A_SECOND = 200_000  # z3 does not count work on huge polynomials, so a generous clock backs the count up


class Undecided(Exception):
    """The solver gave no usable answer. The message says why."""


_Solution: TypeAlias = dict[int, Rational]  # the values of the variables that occur in a query
_QueryAnswer: TypeAlias = _Solution | Undecided | None  # None if the region is empty


class SolverLimits(NamedTuple):
    """What z3 may spend."""

    effort: int = 1  # multiplies the work allowed for each query
    memory: int = 2_000  # megabytes, in each process


def load_z3() -> ModuleType:
    """The z3 module, or an InputError that says how to install it."""
    try:
        import z3
    except ImportError:
        raise InputError('Proofs need z3. Install it with: pip install "facility-adversary[prove]"') from None
    return z3


def _updated(start: Assignment, solution: _Solution) -> Assignment:
    return tuple(solution.get(variable, x) for variable, x in enumerate(start))


class RegionSolver:
    """Finds a point in a region, or shows that there is none, and remembers its answers.

    Each has a z3 context of its own, so that its answers do not depend on what the process did before.
    Variables from number `first_root` on stand for square roots. All others get rational values.
    """

    def __init__(self, names: Sequence[str], first_root: int, limits: SolverLimits, deadline: Deadline) -> None:
        load_z3()
        import z3

        self.names = names
        self.log: list[tuple[Purpose, Conjunction]] = []  # each query for which no point was found
        self._first_root = first_root
        self._limits = limits
        self._deadline = deadline
        self._context = z3.Context()
        self._linear_solver = z3.SimpleSolver(ctx=self._context)
        self._nonlinear_solvers: dict[Hashable, z3.Solver] = {}
        self._variables = [z3.Real(name, self._context) for name in names]
        self._formulas: dict[SignCondition, z3.BoolRef] = {}
        self._answers: dict[frozenset[SignCondition], _QueryAnswer] = {}
        self._implied: dict[Conjunction, dict[SignCondition, bool]] = {}
        self._latest_region: Conjunction = ()
        self._implied_by_latest: dict[SignCondition, bool] = {}

    def check_deadline(self) -> None:
        if self._deadline.passed():
            raise OutOfTime

    def implies(self, region: Conjunction, condition: SignCondition) -> bool:
        """True only if the condition holds throughout the region. False also if z3 cannot tell quickly."""
        if region is not self._latest_region:  # Hashing a region would take longer than all the rest.
            self._latest_region = region
            self._implied_by_latest = self._implied.setdefault(region, dict.fromkeys(region, True))
        is_implied = self._implied_by_latest.get(condition)
        if is_implied is None:
            exceptions = with_related(region, (condition.negated(),))
            is_implied = self._answer(exceptions, "cover", needs_point=False) is None
            self._implied_by_latest[condition] = is_implied
        return is_implied

    def find_point(
        self, start: Assignment, region: Conjunction, extra: Conjunction, purpose: Purpose
    ) -> Assignment | None:
        """A point of the region that meets `extra` too, or None if there is none. Raises Undecided.

        `start` is a point of the region. It gives the values of the variables that `extra` has no bearing on.
        """
        answer = self._answer(with_related(region, extra), purpose, needs_point=True)
        if isinstance(answer, Undecided):
            raise answer
        if answer is None:
            return None
        return _updated(start, answer)

    def interior(self, polyhedron: Conjunction, start: Assignment) -> tuple[Conjunction, Assignment] | None:
        """The polyhedron with strict inequalities, and a point of that, or None if it has none. `start` lies in it."""
        strict = tuple(condition.opened() for condition in polyhedron)
        if all(condition.holds(start) for condition in strict):
            return strict, start
        with suppress(Undecided):
            model = self._find_model(strict, _WORK[:1])
            if model is not None:
                return strict, _updated(start, self._rational_solution(strict, model))
        return None

    def _answer(self, region: Conjunction, purpose: Purpose, needs_point: bool) -> _QueryAnswer:
        """A point of the region, None if it is empty, or why z3 cannot tell.

        Without `needs_point`, z3 gets just one round of tries, `{}` stands for any point, and only None is cached.
        """
        key = frozenset(region)
        if key in self._answers:
            return self._answers[key]
        answer: _QueryAnswer
        try:
            model = self._find_model(region, _WORK if needs_point else _WORK[:1])
            if model is None:
                answer = None
            elif needs_point:
                answer = self._rational_solution(region, model)
            else:
                return {}
        except Undecided as undecided:
            if not needs_point:
                return undecided
            answer = undecided
        if answer is None:
            self.log.append((purpose, region))
        elif isinstance(answer, Undecided):
            self.log.append(("open", region))
        self._answers[key] = answer
        return answer

    def _rational_solution(self, region: Conjunction, model: z3.ModelRef) -> _Solution:
        """The values in z3's model. If one is irrational, those of another solution, with a rational near it."""
        import z3

        solution = {}
        for variable in sorted(variables_in(region)):
            if variable >= self._first_root:
                break
            value = model.eval(self._variables[variable], model_completion=True)
            if z3.is_algebraic_value(value):
                return self._solution_near(region, variable, mpq(value.approx(130).as_string()))
            solution[variable] = mpq(value.as_string())
        return solution

    def _solution_near(self, region: Conjunction, variable: int, value: Rational) -> _Solution:
        """Fixes the variable at a rational near the value, and solves for the others again."""
        for digits in (3, 10, 30, 120):
            fixed = (*region, variable_is(variable, EQUAL, snap(value, mpq(1, 10**digits))))
            model = self._find_model(fixed, _WORK[:2])
            if model is not None:
                return self._rational_solution(fixed, model)
        raise Undecided("z3 finds only irrational profiles in it, which cannot be replayed")

    def _find_model(self, region: Conjunction, rounds: Sequence[int]) -> z3.ModelRef | None:
        """z3's point of the region, or None if the region is empty. Raises Undecided."""
        import z3

        formulas = self._parsed(region)
        for solver in self._solvers_to_try(region, rounds):
            self.check_deadline()
            solver.push()
            try:
                for formula in formulas:
                    z3.Z3_solver_assert(self._context.ref(), solver.solver, formula.ast)
                answer = solver.check()
                if answer != z3.unknown:
                    return solver.model() if answer == z3.sat else None
                reason = solver.reason_unknown()
            except z3.Z3Exception as error:
                reason = str(error)
            finally:
                solver.pop()
            if "keyboard" in reason:  # z3 keeps a Ctrl-C to itself, and it would pass for a hard query.
                signal.raise_signal(signal.SIGINT)
        self.check_deadline()
        exhausted = "memory" if "memory" in reason else "its allowance of work"
        raise Undecided(f"z3 ran out of {exhausted}")

    def _solvers_to_try(self, region: Conjunction, rounds: Sequence[int]) -> Iterator[z3.Solver]:
        """Solvers with several orders of the variables, which decide whether nlsat takes milliseconds or hours."""
        if all(condition.is_linear() for condition in region):
            yield self._linear_solver
        for seed, work in enumerate(rounds):
            for strategy in (1, 2, 0):
                yield self._nonlinear_solver(work, variable_ordering_strategy=strategy)
            yield self._nonlinear_solver(work, shuffle_vars=True, seed=seed)

    def _nonlinear_solver(self, work: int, **ordering: int) -> z3.Solver:
        import z3

        key = tuple(ordering.items())
        if key not in self._nonlinear_solvers:  # Such a solver starts each query afresh, so it can be kept.
            nlsat = z3.With(z3.Tactic("nlsat", self._context), max_memory=self._limits.memory, **ordering)
            self._nonlinear_solvers[key] = z3.Then("simplify", "tseitin-cnf", nlsat, ctx=self._context).solver()
        solver = self._nonlinear_solvers[key]
        allowed = min(work * self._limits.effort, 2**32 - 1)
        seconds = min(1 + allowed / _WORK_A_SECOND, self._deadline.at - time.time())
        solver.set(rlimit=allowed, timeout=max(1, round(1000 * seconds)))
        return solver

    def _parsed(self, region: Conjunction) -> list[z3.BoolRef]:
        """The conditions as z3 reads them. The new ones go in one text, since its parser is slow to start."""
        import z3

        new = [condition for condition in dict.fromkeys(region) if condition not in self._formulas]
        if new:
            assertions = "".join(smtlib.assertion(condition, self.names) for condition in new)
            parsed = z3.parse_smt2_string(smtlib.declarations(new, self.names) + assertions, ctx=self._context)
            self._formulas.update(zip(new, parsed, strict=True))
        return [self._formulas[condition] for condition in region]

"""z3, asked whether a region is empty. It reads the same assertions that are exported."""

import time
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from adversary._cutoff import OutOfTime
from adversary._errors import InputError
from adversary._numbers.rationals import snap
from adversary._numbers.tape import EQUAL
from adversary._numbers.types import Rational
from adversary._prove import smtlib
from adversary._prove.constraints import Constraint, Point, Region, against, bearing_on, variables
from adversary._runs.runner import Deadline

Values: TypeAlias = dict[int, Rational]

_WORK = (100_000, 1_000_000, 10_000_000)  # z3's own deterministic count, for each round of tries
_WORK_A_SECOND = 200_000  # z3 does not count work on huge polynomials, so a generous clock backs the count up


class Undecided(Exception):
    """The solver gave no usable answer. The message says why."""


class Allowance(NamedTuple):
    effort: int = 1  # multiplies the work allowed for each query
    memory: int = 2_000  # megabytes, in each process


def load_z3() -> Any:
    try:
        import z3
    except ImportError:
        raise InputError('Proofs need z3. Install it with: pip install "facility-adversary[prove]"') from None
    return z3


class Solver:
    """Each has a z3 context of its own, so that its answers do not depend on what the process did before.

    Variables from number `rational` on stand for square roots. All others get rational values.
    """

    def __init__(self, names: Sequence[str], rational: int, allowance: Allowance, deadline: Deadline) -> None:
        self.names, self._rational, self._allowance, self._deadline = names, rational, allowance, deadline
        self.log: list[tuple[str, Region]] = []  # each query that was not satisfiable, with its purpose
        self._z3 = z3 = load_z3()
        self._context = z3.Context()
        self._linear = z3.SimpleSolver(ctx=self._context)
        self._variables = [z3.Real(name, self._context) for name in names]
        self._formulas: dict[Constraint, Any] = {}
        self._answers: dict[frozenset[Constraint], Values | Undecided | None] = {}
        self._implied: dict[Region, dict[Constraint, bool]] = {}
        self._latest: tuple[Region, dict[Constraint, bool]] = ((), {})

    def keep_time(self) -> None:
        if self._deadline.passed():
            raise OutOfTime

    def implies(self, region: Region, condition: Constraint) -> bool:
        """True only if the condition holds throughout the region."""
        if region is not self._latest[0]:  # Hashing a region would take longer than all the rest.
            self._latest = region, self._implied.setdefault(region, dict.fromkeys(region, True))
        known = self._latest[1]
        if (answer := known.get(condition)) is None:
            found = self._find(bearing_on(region, [condition.negated()]), "cover", witness=False)
            answer = known[condition] = found is None
        return answer

    def move(self, point: Point, region: Region, extra: Region, purpose: str) -> Point | None:
        """From a point of the region to one that meets `extra` too. None if there is none."""
        found = self._find(bearing_on(region, extra), purpose, witness=True)
        if isinstance(found, Undecided):
            raise found
        return None if found is None else tuple(found.get(variable, x) for variable, x in enumerate(point))

    def _find(self, region: Region, purpose: str, witness: bool) -> Values | Undecided | None:
        key = frozenset(region)
        if key in self._answers:
            return self._answers[key]
        answer: Values | Undecided | None
        try:
            model = self._model(region, _WORK if witness else _WORK[:1])
            if model is not None and not witness:
                return {}
            answer = None if model is None else self._rational_point(region, model)
        except Undecided as undecided:
            if not witness:
                return undecided
            answer = undecided
        if not isinstance(answer, dict):
            self.log.append((purpose if answer is None else "open", region))
        self._answers[key] = answer
        return answer

    def _rational_point(self, region: Region, model: Any) -> Values:
        """An irrational value is pinned to a rational near it, and z3 solves for the others again."""
        values = {}
        for variable in sorted(v for v in set().union(*map(variables, region)) if v < self._rational):
            value = model.eval(self._variables[variable], True)
            if self._z3.is_algebraic_value(value):
                near = mpq(value.approx(130).as_string())
                for digits in (3, 10, 30, 120):
                    pinned = (*region, against(variable, EQUAL, snap(near, mpq(1, 10**digits))))
                    if (other := self._model(pinned, _WORK[:2])) is not None:
                        return self._rational_point(pinned, other)
                raise Undecided("z3 finds only irrational profiles in it, which cannot be replayed")
            values[variable] = mpq(value.as_string())
        return values

    def _model(self, region: Region, rounds: Sequence[int]) -> Any:
        """None if the region is empty."""
        z3 = self._z3
        for solver in self._tries(region, rounds):
            self.keep_time()
            solver.push()
            try:
                for condition in region:
                    z3.Z3_solver_assert(self._context.ref(), solver.solver, self._formula(condition).ast)
                answer = solver.check()
                if answer != z3.unknown:
                    return solver.model() if answer == z3.sat else None
                reason = solver.reason_unknown()
            except z3.Z3Exception as error:
                reason = str(error)
            finally:
                solver.pop()
        self.keep_time()
        raise Undecided(f"z3 ran out of {'memory' if 'memory' in reason else 'its allowance of work'}")

    def _tries(self, region: Region, rounds: Sequence[int]) -> Iterator[Any]:
        """The order of the variables decides whether nlsat needs milliseconds or hours, so several are tried."""
        z3, context = self._z3, self._context
        if all(condition.is_linear() for condition in region):
            yield self._linear
        for number, work in enumerate(rounds):
            orders: list[dict[str, Any]] = [{"variable_ordering_strategy": strategy} for strategy in (1, 2, 0)]
            orders += [{"shuffle_vars": True, "seed": number}]
            for order in orders:
                nlsat = z3.With(z3.Tactic("nlsat", context), max_memory=self._allowance.memory, **order)
                solver = z3.Then("simplify", "tseitin-cnf", nlsat, ctx=context).solver()
                allowed = min(work * self._allowance.effort, 2**32 - 1)
                seconds = min(1 + allowed / _WORK_A_SECOND, self._deadline.at - time.time())
                solver.set(rlimit=allowed, timeout=max(1, round(1000 * seconds)))
                yield solver

    def _formula(self, condition: Constraint) -> Any:
        if condition not in self._formulas:
            text = smtlib.declarations([condition], self.names) + smtlib.assertion(condition, self.names)
            self._formulas[condition] = self._z3.parse_smt2_string(text, ctx=self._context)[0]
        return self._formulas[condition]

"""Named variables with their ranges, and the solvers that know them.

In the SMT-LIB files they are called:

    L, q1, q2, ..., R       the agents of the ranks that are read
    A, B                    the last left end and the first right end of the groups
    p0, ...                 the model's parameters
    z0, ...                 the place compared with
    c, l, r, u              the group that bears the largest cost
    x0, c0, t1, ...         the worst-off agents; or each block's member, its load, and the cuts
    x, r, w, L_high, ...    the liar, its report, its rival, and the ends of each landmark's range
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from adversary._limits import MAX_ROOTS
from adversary._numbers.tape import Tape
from adversary._numbers.traced import Traced, traced, variable
from adversary._numbers.types import ONE, ZERO, Converter, N, Rational
from adversary._prove.conditions import AT_LEAST, AT_MOST, Assignment, Conjunction, has_sign, variable_is
from adversary._prove.solver import RegionSolver, SolverLimits
from adversary._runs.deadline import Deadline


class Variable(NamedTuple):
    name: str
    low: Rational = ZERO
    high: Rational = ONE


@dataclass(frozen=True)
class Variables:
    """Those of a query, in the order of their numbers."""

    all: tuple[Variable, ...]

    def extended(self, names: Iterable[str]) -> "Variables":
        """With more at the end, each in [0, 1]."""
        return Variables((*self.all, *map(Variable, names)))

    def by_name(self, values: Sequence[N]) -> dict[str, N]:
        return {each.name: value for each, value in zip(self.all, values, strict=True)}

    def centre(self, start: Assignment = ()) -> Assignment:
        """The point that begins with `start`, and has each further variable in the middle of its range."""
        return (*start, *((each.low + each.high) / 2 for each in self.all[len(start) :]))

    def ranges(self) -> Conjunction:
        ends = [((AT_LEAST, each.low), (AT_MOST, each.high)) for each in self.all]
        return tuple(variable_is(k, signs, end) for k, pair in enumerate(ends) for signs, end in pair)

    def region(self, facts: Callable[[Mapping[str, Traced], Converter[Traced]], Iterable[Traced]]) -> Conjunction:
        """The ranges, and that none of these polynomials in the variables is negative."""
        tape = Tape()
        values = self.by_name([variable(tape, x) for x in self.centre()])
        return self.ranges() + not_negative(facts(values, partial(traced, tape)))


def not_negative(facts: Iterable[Traced]) -> Conjunction:
    return tuple(dict.fromkeys(has_sign(fact.top, AT_LEAST) for fact in facts if fact.top))


class Solvers:
    """One for each list of variables, so that a query which recurs at other sizes is asked once."""

    def __init__(self, limits: SolverLimits, deadline: Deadline) -> None:
        self._limits = limits
        self._deadline = deadline
        self.made: dict[Variables, RegionSolver] = {}

    def of(self, variables: Variables) -> RegionSolver:
        if variables not in self.made:
            names = [*(each.name for each in variables.all), *(f"root{k}" for k in range(MAX_ROOTS))]
            self.made[variables] = RegionSolver(names, len(variables.all), self._limits, self._deadline)
        return self.made[variables]

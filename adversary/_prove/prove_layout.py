"""The proof for one layout: the mechanism's cells in every arrangement, and the claim in each cell that is new."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from gmpy2 import mpq

from adversary._domains.outcome import Outcome, Place, as_place
from adversary._limits import MAX_ROOTS
from adversary._numbers.tape import ANY, EQUAL
from adversary._numbers.traced import Traced
from adversary._numbers.types import ONE, ZERO, Converter, N, Rational
from adversary._prove import smtlib
from adversary._prove.cells import Program, TracedCell, UndecidedPart, cells
from adversary._prove.conditions import AT_LEAST, AT_MOST, Assignment, Conjunction, has_sign, variable_is
from adversary._prove.goals import Goal, Quantities, Violation
from adversary._prove.layouts import Arrangement
from adversary._prove.outcome_formulas import OutcomeRegion, outcome_at, outcome_formula
from adversary._prove.solver import RegionSolver, SolverLimits, Undecided
from adversary._prove.variables import LayoutVariables
from adversary._questions.space import Case
from adversary._runs.deadline import Deadline
from adversary._usercode.function import UserFunction

MAX_OPEN = 5  # Each open cell costs z3 all the work that a query may take, and one already rules out a proof.
_STEPS_INWARDS = (ZERO, *(mpq(1, 10**digits) for digits in (*range(1, 20), 30, 60, 120, 400)))

T = TypeVar("T")
_Outcomes: TypeAlias = tuple[Outcome[N], ...] | None  # as `Goal.outcomes` returns them


@dataclass(frozen=True)
class OpenCell:
    """Profiles on which the claim was not decided. x0, x1, ... are the locations from the left."""

    indices: tuple[int, ...]  # of the agents, from the left
    groups: tuple[int, ...]  # of the agents, from the left; a0, a1, ... are the alphas of these numbers
    labels: tuple[int, ...]  # the label that each of those groups has in the profile
    conditions: tuple[str, ...]
    reason: str


class CounterexampleFound(Exception):
    """The claim fails on this case, as an exact replay has confirmed."""

    def __init__(self, case: Case[Rational], comparison: Place[Rational]) -> None:
        self.case = case
        self.comparison = comparison


class TooManyOpenCells(Exception):
    """So many cells are undecided that it is no use to go on."""


class LayoutProver:
    """Proves a claim in the arrangements of one layout, and reuses in each what it has proved in the earlier ones."""

    def __init__(self, goal: Goal, variables: LayoutVariables, limits: SolverLimits, deadline: Deadline) -> None:
        self.goal = goal
        self.variables = variables
        self.cells = 0  # how many cells of the mechanism were gone through
        self.any_valid = False  # whether the model accepted a profile in any of them
        self.open_cells: list[OpenCell] = []

        # After the layout's variables come those of the comparison outcome, and then the bound's square roots.
        facilities = goal.question.setting.facilities if goal.has_comparison else 0
        names = [*variables.names, *(f"y{k}" for k in range(facilities))]
        self._comparison_variables = range(len(variables.names), len(names))
        self._first_root = len(names)
        names += [f"root{k}" for k in range(MAX_ROOTS)]
        self.solver = RegionSolver(names, self._first_root, limits, deadline)

        self._is_anonymous = goal.is_anonymous()
        self._is_continuous = goal.is_continuous()
        self._whole_layout = variables.region()
        self._seen: set[tuple[Hashable, OutcomeRegion]] = set()
        self._checked: dict[Hashable, list[OutcomeRegion]] = {}

    def prove(self, arrangement: Arrangement) -> None:
        """Raises CounterexampleFound, or adds to `open_cells` whatever could not be decided."""
        region = self.variables.region(arrangement.indices)
        # A region need not be checked twice under one key. With anonymous costs, arrangements share their keys.
        key = self.goal.variant(len(arrangement.labels)) if self._is_anonymous else arrangement
        checked = self._checked.setdefault(key, [])

        def run_mechanism(values: Sequence[N], number: Converter[N]) -> _Outcomes[N]:
            return self.goal.outcomes(self.variables.case(arrangement, values, number), number)

        program: Program[_Outcomes[Traced]] = run_mechanism
        for cell in self._cells(arrangement, program, self.goal.question.functions, region, self.variables.start):
            self.cells += 1
            if cell.result is None:
                continue
            self.any_valid = True
            part = self._outcome_region(region, cell.conditions, cell.result)
            if self.goal.holds_for_any_costs(part.outcomes) or (key, part) in self._seen:
                continue
            self._seen.add((key, part))
            if not any(self._contains(earlier, part, cell.point) for earlier in checked):
                self._check_claim(arrangement, part, cell.point)
                checked.append(part)

    def _cells(
        self,
        arrangement: Arrangement,
        program: Program[T],
        functions: Sequence[UserFunction],
        region: Conjunction,
        start: Assignment,
    ) -> Iterator[TracedCell[T]]:
        """The program's cells in the region. What they may not cover is left open."""
        for found in cells(program, region, start, self.solver, functions):
            if isinstance(found, UndecidedPart):
                self._leave_open(arrangement, region + found.conditions, found.reason)
            else:
                yield found

    def _leave_open(self, arrangement: Arrangement, region: Conjunction, reason: str) -> None:
        shown = [condition for condition in region if condition not in self.variables.bounds]
        conditions = tuple(smtlib.inequality(condition, self.solver.names) for condition in shown)
        groups = tuple(self.variables.layout.groups)
        self.open_cells.append(OpenCell(arrangement.indices, groups, arrangement.labels, conditions, reason))
        if len(self.open_cells) >= MAX_OPEN:
            raise TooManyOpenCells

    def _outcome_region(
        self, region: Conjunction, conditions: Conjunction, outcomes: Sequence[Outcome[Traced]]
    ) -> OutcomeRegion:
        """A cell with its outcomes, and with its boundary where that is safe: most ties then need no query.

        It is safe if the cell is a polyhedron, and the outcomes, the costs and the objective are continuous. A
        violation is a strict inequality, so one on the boundary then extends into the cell.
        """
        part = OutcomeRegion(region + conditions, tuple(map(outcome_formula, outcomes)))
        is_continuous = self._is_continuous and all(function.is_polynomial() for function in part.functions())
        if not (is_continuous and all(condition.is_linear() for condition in conditions)):
            return part
        closed = {condition.closed() for condition in conditions}
        needed = [each for each in closed if each.signs != ANY and not self.solver.implies(self._whole_layout, each)]
        needed.sort(key=lambda condition: (condition.terms, sorted(condition.signs)))
        return OutcomeRegion((*self._whole_layout, *needed), part.outcomes)

    def _contains(self, large: OutcomeRegion, small: OutcomeRegion, point: Assignment) -> bool:
        """Whether `small` lies in `large` and has the same outcomes there. Its `point` gives a quick first test."""
        if list(map(len, large.outcomes)) != list(map(len, small.outcomes)):
            return False
        if not all(condition.holds(point) for condition in reversed(large.region)):
            return False
        pairs = zip(large.functions(), small.functions())
        same_outcomes = [has_sign(one.cross_difference(other), EQUAL) for one, other in pairs if one != other]
        if not all(condition.holds(point) for condition in same_outcomes):
            return False
        return all(self.solver.implies(small.region, condition) for condition in (*same_outcomes, *large.region))

    def _check_claim(self, arrangement: Arrangement, part: OutcomeRegion, inside: Assignment) -> None:
        """Rules out every violation in every cell that the costs have in this part. `inside` is a point of it."""

        def run_costs(values: Sequence[N], number: Converter[N]) -> Quantities[N]:
            outcomes = [outcome_at(formula, values, number) for formula in part.outcomes]
            case = self.variables.case(arrangement, values, number)
            comparison: Outcome[N] = ((number(1), self._comparison(values)),)
            return self.goal.quantities(case, outcomes, comparison)

        region = part.region
        for facility, variable in enumerate(self._comparison_variables):
            region += (variable_is(variable, AT_LEAST, ZERO), variable_is(variable, AT_MOST, ONE))
            inside += (mpq(1, 3 + facility),)
        n = len(arrangement.indices)
        m = len(arrangement.labels)
        program: Program[Quantities[Traced]] = run_costs
        functions = list(self.goal.question.setting.functions.values())
        for cell in self._cells(arrangement, program, functions, region, inside):
            for violation in self.goal.violations(cell.result, n, m, self._first_root):
                self._rule_out(violation, arrangement, region + cell.conditions, cell.point, inside)

    def _comparison(self, values: Sequence[N]) -> Place[N]:
        """The place that the mechanism's outcome is compared with."""
        return as_place(values[self._comparison_variables.start :])

    def _rule_out(
        self, violation: Violation, arrangement: Arrangement, region: Conjunction, start: Assignment, inside: Assignment
    ) -> None:
        """Shows that the region has no such violation, or raises CounterexampleFound, or leaves the region open.

        `start` is a point of the region, and `inside` one at which the mechanism was traced.
        """
        for conditions in violation:
            try:
                point = self.solver.find_point(start, region, conditions, "claim")
                if point is None:
                    return
                self._replay(arrangement, point, inside)
                reason = self.goal.why_unconfirmed
            except Undecided as undecided:
                reason = str(undecided)
        self._leave_open(arrangement, region + violation[-1], reason)

    def _replay(self, arrangement: Arrangement, point: Assignment, inside: Assignment) -> None:
        """Raises CounterexampleFound if the claim fails at z3's point.

        That point may be on the boundary that the cell has gained, so points on the way to `inside` are tried too.
        """
        for step in _STEPS_INWARDS:
            near = [x + step * (y - x) for x, y in zip(point, inside)]
            case = self.variables.case(arrangement, near, mpq)
            comparison = self._comparison(near)
            if self.goal.is_refuted(case, comparison):
                raise CounterexampleFound(case, comparison)

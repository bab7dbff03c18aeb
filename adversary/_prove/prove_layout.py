"""The proof for one layout: the mechanism's cells in every arrangement, and the claim in each cell that is new."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from gmpy2 import mpq

from adversary._domains.outcome import Outcome, Place
from adversary._limits import MAX_ROOTS
from adversary._numbers.tape import ANY, EQUAL
from adversary._numbers.traced import Traced
from adversary._numbers.types import ZERO, Converter, N, Rational
from adversary._prove import smtlib
from adversary._prove.alternatives import Alternative, alternative_names, alternatives
from adversary._prove.anonymity import Anonymity
from adversary._prove.cells import Program, TracedCell, UndecidedPart, cells
from adversary._prove.conditions import Assignment, Conjunction, has_sign
from adversary._prove.goals import Goal, Quantities, Violation
from adversary._prove.layouts import Arrangement
from adversary._prove.outcome_formulas import OutcomeFormula, OutcomeRegion, outcome_at, outcome_formula
from adversary._prove.solver import RegionSolver, SolverLimits, Undecided
from adversary._prove.variables import LayoutVariables, template_text
from adversary._questions.candidate import Case
from adversary._runs.deadline import Deadline
from adversary._usercode.function import UserFunction

MAX_OPEN = 5  # Each open cell costs z3 all the work that a query may take, and one already rules out a proof.
_STEPS_INWARDS = (ZERO, *(mpq(1, 10**digits) for digits in (*range(1, 20), 30, 60, 120, 400)))

T = TypeVar("T")
_Outcomes: TypeAlias = tuple[Outcome[N], ...] | None  # as `Goal.outcomes` returns them
_Costs: TypeAlias = tuple[Outcome[N], Quantities[N]] | None  # the alternative too. None if that is not allowed.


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

    def __init__(self, case: Case[Rational], comparison: Place[Rational] | None) -> None:
        self.case = case
        self.comparison = comparison


class TooManyOpenCells(Exception):
    """So many cells are undecided that it is no use to go on."""


class LayoutProver:
    """Proves a claim in the arrangements of one layout, and reuses in each what it has proved in the earlier ones."""

    def __init__(self, goal: Goal, variables: LayoutVariables, limits: SolverLimits, deadline: Deadline) -> None:
        self.goal = goal
        self.variables = variables
        self.anonymity = Anonymity(goal)

        # After the layout's variables come those of the comparison outcome, and then the bound's square roots.
        names = list(variables.names)
        if goal.has_comparison:
            names += alternative_names(goal.question.setting.allowed, len(variables.layout.groups))
        self._first_root = len(names)
        names += [f"root{k}" for k in range(MAX_ROOTS)]
        self.solver = RegionSolver(names, self._first_root, limits, deadline)

        self._is_continuous = goal.is_continuous()
        self._whole_layout = variables.region()
        self.start_afresh()

    def start_afresh(self) -> None:
        """Forgets the arrangements so far. What z3 has answered is kept."""
        self.cells = 0  # how many cells of the mechanism were gone through
        self.any_valid = False  # whether the model accepted a profile in any of them
        self.open_cells: list[OpenCell] = []
        self._seen: set[tuple[Hashable, OutcomeRegion]] = set()
        self._checked: dict[Hashable, list[OutcomeRegion]] = {}

    def prove(self, arrangement: Arrangement) -> None:
        """Raises CounterexampleFound, or adds to `open_cells` whatever could not be decided.

        Raises Peeked if the code reads a detail that it was so far seen to ignore.
        """
        region = self.variables.region(arrangement.indices)
        # A region need not be checked twice under one key. With anonymous costs, arrangements share their keys.
        key = self.anonymity.key_for_costs(arrangement)
        checked = self._checked.setdefault(key, [])

        def run_mechanism(values: Sequence[N], number: Converter[N]) -> _Outcomes[N]:
            with self.anonymity.of_mechanism.worn():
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
        names = self.solver.names
        chosen = [f"{name} is {template_text(template, names)}" for name, template in self.variables.chosen]
        conditions = (*chosen, *(smtlib.inequality(condition, names) for condition in shown))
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
        if not self._is_continuous_on(part):
            return part
        closed = {condition.closed() for condition in conditions}
        needed = [each for each in closed if each.signs != ANY and not self.solver.implies(self._whole_layout, each)]
        needed.sort(key=lambda condition: (condition.terms, sorted(condition.signs)))
        return OutcomeRegion((*self._whole_layout, *needed), part.outcomes)

    def _is_continuous_on(self, part: OutcomeRegion) -> bool:
        """Whether the part is a polyhedron, on which the outcomes, the costs and the objective are continuous."""
        is_continuous = self._is_continuous and all(function.is_polynomial() for function in part.functions())
        return is_continuous and all(condition.is_linear() for condition in part.region)

    def _contains(self, large: OutcomeRegion, small: OutcomeRegion, point: Assignment) -> bool:
        """Whether `small` lies in `large` and has the same outcomes there. Its `point` gives a quick first test."""
        if large.labels() != small.labels():
            return False
        if not all(condition.holds(point) for condition in reversed(large.region)):
            return False
        pairs = zip(large.functions(), small.functions())
        same_outcomes = [has_sign(one.cross_difference(other), EQUAL) for one, other in pairs if one != other]
        if not all(condition.holds(point) for condition in same_outcomes):
            return False
        return all(self.solver.implies(small.region, condition) for condition in (*same_outcomes, *large.region))

    def _check_claim(self, arrangement: Arrangement, part: OutcomeRegion, inside: Assignment) -> None:
        """Rules out every violation in this part, against every outcome that is allowed. `inside` is a point of it."""
        n = len(arrangement.indices)
        allowed = self.goal.question.setting.allowed
        # A strict violation on the boundary would extend inwards, so there is no need for the cells of ties.
        interior = None
        if self._is_continuous_on(part) and self.goal.is_violation_strict(n, len(arrangement.labels)):
            interior = self.solver.interior(part.region, inside)
        region, start = interior or (part.region, inside)
        for other in alternatives(allowed, n, self.variables.names) if self.goal.has_comparison else [Alternative()]:
            bounds = tuple(bound.opened() for bound in other.bounds) if interior else other.bounds
            with_other = OutcomeRegion(region + bounds, part.outcomes)
            is_allowed = self._check_against(other, arrangement, with_other, start + other.start, inside + other.start)
            if allowed.candidates and not is_allowed:
                return

    def _check_against(
        self, other: Alternative, arrangement: Arrangement, part: OutcomeRegion, start: Assignment, inside: Assignment
    ) -> bool:
        """Rules out every violation in every cell of the costs. Returns whether the alternative is allowed in any."""

        def run_costs(values: Sequence[N], number: Converter[N]) -> _Costs[N]:
            outcomes = [outcome_at(formula, values, number) for formula in part.outcomes]
            case = self.variables.case(arrangement, values, number)
            with self.anonymity.of_costs.worn():
                comparison = other.outcome(case.truth, values, number)
                return None if comparison is None else (comparison, self.goal.quantities(case, outcomes, comparison))

        n = len(arrangement.indices)
        m = len(arrangement.labels)
        program: Program[_Costs[Traced]] = run_costs
        functions = list(self.goal.question.setting.functions.values())
        is_allowed = False
        for cell in self._cells(arrangement, program, functions, part.region, start):
            if cell.result is not None:
                is_allowed = True
                comparison, quantities = cell.result
                region = part.region + cell.conditions
                for violation in self.goal.violations(quantities, n, m, self._first_root):
                    self._rule_out(violation, arrangement, region, cell.point, inside, comparison)
        return is_allowed

    def _rule_out(
        self,
        violation: Violation,
        arrangement: Arrangement,
        region: Conjunction,
        start: Assignment,
        inside: Assignment,
        comparison: Outcome[Traced],
    ) -> None:
        """Shows that the region has no such violation, or raises CounterexampleFound, or leaves the region open.

        `start` is a point of the region, and `inside` one at which the mechanism was traced.
        """
        for conditions in violation:
            try:
                point = self.solver.find_point(start, region, conditions, "claim")
                if point is None:
                    return
                self._replay(arrangement, point, inside, outcome_formula(comparison))
                reason = self.goal.why_unconfirmed
            except Undecided as undecided:
                reason = str(undecided)
        self._leave_open(arrangement, region + violation[-1], reason)

    def _replay(
        self, arrangement: Arrangement, point: Assignment, inside: Assignment, comparison: OutcomeFormula
    ) -> None:
        """Raises CounterexampleFound if the claim fails at z3's point.

        That point may be on the boundary that the cell has gained, so points on the way to `inside` are tried too.
        """
        allowed = self.goal.question.setting.allowed
        for step in _STEPS_INWARDS if self._is_continuous else _STEPS_INWARDS[:1]:
            near = [x + step * (y - x) for x, y in zip(point, inside)]
            case = self.variables.case(arrangement, near, mpq)
            places = [place for _, place in outcome_at(comparison, near, mpq)]  # one, or none for a lie
            place = places[0] if places else None
            if all(allowed.exactly_allows(case.truth, each) for each in places) and self.goal.is_refuted(case, place):
                raise CounterexampleFound(case, place)

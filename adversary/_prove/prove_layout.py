"""The proof for one layout: the mechanism's cells in every arrangement, and the claim in each cell that is new."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq

from adversary._domains.outcome import Place, as_place, coordinates, map_outcome
from adversary._limits import MAX_ROOTS
from adversary._numbers import polynomial as poly
from adversary._numbers.rationals import rational
from adversary._numbers.tape import ANY, EQUAL
from adversary._numbers.traced import Traced
from adversary._numbers.types import ONE, ZERO, Number
from adversary._prove import smtlib
from adversary._prove.cells import Cell, Gap, Untraceable, cells
from adversary._prove.constraints import AT_LEAST, AT_MOST, Point, Region, Terms, against, constraint, terms
from adversary._prove.goals import Failure, Goal
from adversary._prove.layouts import Arrangement, Chart
from adversary._prove.solver import Allowance, Solver, Undecided
from adversary._questions.space import Case
from adversary._runs.runner import Deadline

MAX_OPEN = 5  # Each open cell costs the solver's whole allowance, and one already rules out a proof.


class Refuted(Exception):
    def __init__(self, case: Case, other: Place) -> None:
        self.case, self.other = case, other


class GivenUp(Exception):
    """Too many cells are open."""


class Formula(NamedTuple):
    top: Terms
    bottom: Terms

    @staticmethod
    def of(x: Traced) -> "Formula":
        return Formula(terms(x.top), terms(x.bottom))

    def at(self, values: Sequence[Number], number: Callable[[Number], Number]) -> Number:
        def total(part: Terms) -> Number:
            products = [math.prod([values[v] for v in monomial], start=number(factor)) for monomial, factor in part]
            return sum(products, number(0))

        return total(self.top) / total(self.bottom)

    def minus(self, other: "Formula") -> poly.Polynomial:
        """Zero where the two are equal."""
        left = poly.multiply(dict(self.top), dict(other.bottom))
        return poly.add(left, poly.multiply(dict(other.top), dict(self.bottom)), -1)


class Piece(NamedTuple):
    """A region, and the outcomes in it. The claim is then a matter of the costs alone."""

    region: Region
    outcomes: tuple[Any, ...]  # with formulas for numbers; a location is always in a tuple

    def formulas(self) -> list[Formula]:
        return [x for outcome in self.outcomes for chance, place in outcome for x in (chance, *place)]


class Closer:
    def __init__(self, goal: Goal, chart: Chart, allowance: Allowance, deadline: Deadline) -> None:
        self.goal, self.chart = goal, chart
        others = [f"y{k}" for k in range(goal.question.setting.facilities * goal.compares)]
        self._others = range(len(chart.names), len(chart.names) + len(others))  # the other outcome's variables
        names = [*chart.names, *others, *(f"root{k}" for k in range(MAX_ROOTS))]
        self.solver = Solver(names, self._others.stop, allowance, deadline)
        self.cells = 0
        self.any_valid = False
        self.open: list[list[Any]] = []
        self._is_ours, self._whole = goal.is_ours, chart.region()
        self._seen: set[Hashable] = set()
        self._done: dict[Hashable, list[Piece]] = {}

    def close(self, arrangement: Arrangement) -> None:
        """Raises Refuted, or adds to `open` whatever could not be decided."""
        region = self.chart.region(arrangement.indices)
        # Our costs ignore indices and labels, so for them a piece that recurs in another arrangement is done already.
        costs = self.goal.variant(len(arrangement.labels)) if self._is_ours else arrangement
        done = self._done.setdefault(costs, [])

        def outcomes(values: Sequence[Number], number: Callable[[Number], Number]) -> Any:
            return self.goal.outcomes(self.chart.case(arrangement, values, number), number)

        for cell in self._cells(arrangement, outcomes, region, self.chart.start):
            self.cells += 1
            if cell.result is None:
                continue
            self.any_valid = True
            if self.goal.question.mechanism.habits.uses_numpy:
                self._check_on_floats(self.chart.case(arrangement, cell.point, rational))
            piece = self._piece(region, cell)
            if self.goal.is_plain(piece.outcomes) or (costs, piece) in self._seen:
                continue
            self._seen.add((costs, piece))
            if not any(self._contains(earlier, piece, cell.point) for earlier in done):
                self._close_piece(arrangement, piece, cell.point)
                done.append(piece)

    def _check_on_floats(self, case: Case) -> None:
        """numpy's numbers may take a path that neither the exact run nor the traced one takes."""
        for profile in (case.before, case.after):
            if reason := self.goal.question.mechanism.replay(profile)[1]:
                raise Untraceable(reason)

    def _cells(self, arrangement: Arrangement, program: Any, region: Region, start: Point) -> Iterator[Cell]:
        for found in cells(program, region, start, self.solver):
            if isinstance(found, Gap):
                self._leave_open(arrangement, region + found.conditions, found.why)
            else:
                yield found

    def _leave_open(self, arrangement: Arrangement, region: Region, why: str) -> None:
        conditions = [smtlib.inequality(c, self.solver.names) for c in region if c not in self.chart.bounds]
        self.open.append(
            [list(arrangement.indices), self.chart.layout.groups, list(arrangement.labels), conditions, why]
        )
        if len(self.open) >= MAX_OPEN:
            raise GivenUp

    def _piece(self, region: Region, cell: Cell) -> Piece:
        """The cell with its boundary if that changes nothing, since most cells of ties then lie inside other pieces.

        It changes nothing if the cell is a polyhedron and all is continuous: a failure is a strict inequality, so
        one on the boundary extends into the cell.
        """
        outcomes = tuple(map_outcome(tuple((p, coordinates(y)) for p, y in own), Formula.of) for own in cell.result)
        piece = Piece(region + cell.conditions, outcomes)
        is_continuous = self._is_ours and all(x.bottom == terms(poly.UNIT) for x in piece.formulas())
        if not (is_continuous and all(condition.is_linear() for condition in cell.conditions)):
            return piece
        closed = {condition.closed() for condition in cell.conditions}
        needed = [c for c in closed if c.signs != ANY and not self.solver.implies(self._whole, c)]
        return Piece((*self._whole, *sorted(needed, key=lambda c: (c.terms, sorted(c.signs)))), outcomes)

    def _contains(self, large: Piece, small: Piece, point: Point) -> bool:
        """Whether `small`, which holds the point, lies in `large` and has the same outcomes there."""
        if list(map(len, large.outcomes)) != list(map(len, small.outcomes)):
            return False
        if not all(condition.holds(point) for condition in reversed(large.region)):
            return False
        same = [constraint(a.minus(b), EQUAL) for a, b in zip(large.formulas(), small.formulas()) if a != b]
        return all(condition.holds(point) for condition in same) and all(
            self.solver.implies(small.region, condition) for condition in (*same, *large.region)
        )

    def _close_piece(self, arrangement: Arrangement, piece: Piece, inside: Point) -> None:
        def values(variables: Sequence[Number], number: Callable[[Number], Number]) -> Any:
            def place(formulas: Sequence[Formula]) -> Place:
                return as_place([x.at(variables, number) for x in formulas])

            outcomes = tuple(tuple((p.at(variables, number), place(y)) for p, y in own) for own in piece.outcomes)
            case = self.chart.case(arrangement, variables, number)
            return self.goal.values(case, outcomes, as_place(variables[self._others.start :]))

        region = piece.region
        for variable in self._others:
            region += against(variable, AT_LEAST, ZERO), against(variable, AT_MOST, ONE)
        inside += tuple(mpq(1, 3 + k) for k in range(len(self._others)))
        n, m = map(len, arrangement)
        for cell in self._cells(arrangement, values, region, inside):
            for failure in self.goal.failures(cell.result, n, m, self._others.stop):
                self._rule_out(failure, arrangement, region + cell.conditions, cell.point, inside)

    def _rule_out(
        self, failure: Failure, arrangement: Arrangement, region: Region, start: Point, inside: Point
    ) -> None:
        for conditions in failure:
            try:
                point = self.solver.move(start, region, conditions, "claim")
                if point is None:
                    return
                self._replay(arrangement, point, inside)
                why = "z3's counterexample does not replay exactly"
            except Undecided as undecided:
                why = str(undecided)
        self._leave_open(arrangement, region + conditions, why)

    def _replay(self, arrangement: Arrangement, point: Point, inside: Point) -> None:
        """The point may be on the boundary that `_piece` added, so points on the way inside are tried too."""
        for step in (ZERO, *(mpq(1, 10**digits) for digits in (*range(1, 20), 30, 60, 120, 400))):
            near = [x + step * (y - x) for x, y in zip(point, inside)]
            case, other = self.chart.case(arrangement, near, mpq), as_place(near[self._others.start :])
            if self.goal.is_refuted(case, other):
                raise Refuted(case, other)

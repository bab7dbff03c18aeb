"""The queries that close a relaxation for one class of sizes. A failure raises Satisfiable or Undecided."""

import dataclasses
from bisect import bisect_left
from collections.abc import Sequence
from functools import partial

from gmpy2 import mpq

from adversary._domains.outcome import Outcome, Place, as_place
from adversary._numbers.expression import Expression
from adversary._numbers.tape import ABOVE
from adversary._numbers.traced import Traced, traced
from adversary._numbers.types import Converter, N, Rational, total
from adversary._prove.cells import Program, TracedCell
from adversary._prove.conditions import Assignment, Conjunction, has_sign
from adversary._prove.every_n.bounds import Relaxation, Situation, WorstOffGroup
from adversary._prove.every_n.lies import OneLiar
from adversary._prove.every_n.mechanism import CrowdMechanism, SizeClass, all_cells
from adversary._prove.every_n.variables import Solvers, not_negative
from adversary._prove.goals import AtMost, Violation
from adversary._prove.outcome_formulas import outcome_at, outcome_formula
from adversary._prove.solver import RegionSolver, Undecided

_BOUNDS_FOR_A_DRAW = [mpq(k, 256) for k in range(1024)]


class Satisfiable(Exception):
    """The relaxation does not rule a violation out."""


@dataclasses.dataclass(frozen=True)
class BoundInCell:
    """Proves a bound in one cell of the mechanism."""

    relaxation: Relaxation
    sized: SizeClass
    cell: TracedCell[Outcome[Traced]]
    solvers: Solvers

    def prove(self, goal: AtMost) -> None:
        outcome = self.cell.result
        if len(outcome) == 1 or not isinstance(self.relaxation, WorstOffGroup):
            self._prove_for(goal, outcome)
            return
        # With a group for each draw, z3 gets nowhere. So each draw is bounded alone, and those bounds are averaged.
        mean = total(chance * traced(chance.tape, self._bound_for(goal, place)) for chance, place in outcome)
        neutral = traced(mean.tape, 1 if goal.question.measure == "ratio" else 0)
        variables = self.sized.variables
        region = self.sized.region + self.cell.conditions
        for violation in goal.violations(((mean,), (neutral,)), n=1, m=1, first_root=len(variables.all)):
            _rule_out(violation, region, self.cell.point, self.solvers.of(variables))

    def _bound_for(self, goal: AtMost, place: Place[Traced]) -> Rational:
        """The least of a list of bounds that is proved for this place as a sure outcome."""
        certainty = traced(self.cell.result[0][0].tape, 1)

        def is_proved(bound: Rational) -> bool:
            try:
                self._prove_for(dataclasses.replace(goal, bound=Expression(str(bound))), ((certainty, place),))
            except (Satisfiable, Undecided):
                return False
            return True

        candidates = [bound for bound in _BOUNDS_FOR_A_DRAW if bound >= 1 or goal.question.measure != "ratio"]
        # z3 may fail on a higher bound than one that it proves. But bisection ends only on a bound that it has tried.
        least = bisect_left(candidates, True, key=is_proved)
        if least == len(candidates):
            raise Satisfiable
        return candidates[least]

    def _prove_for(self, goal: AtMost, outcome: Outcome[Traced]) -> None:
        landmarks = self.sized.landmarks
        formula = outcome_formula(outcome)
        comparison = [f"z{k}" for k in range(goal.question.setting.facilities)]
        variables = self.sized.variables.extended([*comparison, *self.relaxation.unknowns(len(outcome))])

        def relax(values: Sequence[N], number: Converter[N]) -> tuple[tuple[N, ...], N, tuple[N, ...]]:
            named = variables.by_name(values)
            at = {landmark: named[landmarks.name(landmark)] for landmark in landmarks.all}
            place = as_place([named[name] for name in comparison])
            situation = Situation(at, named, outcome_at(formula, values, number), place, number)
            facts, own, others = self.relaxation.relax(situation)
            return facts, own, others

        program: Program[tuple[tuple[Traced, ...], Traced, tuple[Traced, ...]]] = relax
        solver = self.solvers.of(variables)
        region = tuple(dict.fromkeys(variables.ranges() + self.sized.region + self.cell.conditions))
        for part in all_cells(program, region, variables.centre(self.cell.point), solver):
            facts, own, others = part.result
            for violation in goal.violations(((own,), others), n=1, m=1, first_root=len(variables.all)):
                with_facts = [not_negative(facts) + conditions for conditions in violation]
                _rule_out(with_facts, region + part.conditions, part.point, solver)


def prove_no_gain(liar: OneLiar, mechanism: CrowdMechanism, solvers: Solvers) -> None:
    """Goes through the cells of the two runs, without the lie and with it."""
    variables = mechanism.parameters.extended(liar.unknowns())
    solver = solvers.of(variables)
    region = variables.region(liar.facts)

    def run_twice(values: Sequence[N], number: Converter[N]) -> tuple[Outcome[N], Outcome[N]]:
        named = variables.by_name(values)
        before = mechanism.run(liar.landmarks, partial(liar.locate, named, number, "before"), named, number)
        after = mechanism.run(liar.landmarks, partial(liar.locate, named, number, "after"), named, number)
        return before, after

    def prove_in(cell: TracedCell[tuple[Outcome[Traced], Outcome[Traced]]]) -> None:
        before, after = map(outcome_formula, cell.result)
        if before == after:
            return

        def gains(values: Sequence[N], number: Converter[N]) -> tuple[N, ...]:
            outcomes = outcome_at(before, values, number), outcome_at(after, values, number)
            return tuple(liar.gains(variables.by_name(values), number, *outcomes))

        program: Program[tuple[Traced, ...]] = gains
        whole_cell = region + cell.conditions
        for part in all_cells(program, whole_cell, cell.point, solver):
            for gain in part.result:
                _rule_out([(has_sign(gain.top, ABOVE),)], whole_cell + part.conditions, part.point, solver)

    program: Program[tuple[Outcome[Traced], Outcome[Traced]]] = run_twice
    for cell in all_cells(program, region, variables.centre(), solver):
        prove_in(cell)


def _rule_out(violation: Violation, region: Conjunction, start: Assignment, solver: RegionSolver) -> None:
    """Shows that the region has no such violation. `start` is a point of the region."""
    problem: Exception = Satisfiable()
    for conditions in violation:
        try:
            if solver.find_point(start, region, conditions, "claim") is None:
                return
            problem = Satisfiable()
        except Undecided as undecided:
            problem = undecided
    raise problem

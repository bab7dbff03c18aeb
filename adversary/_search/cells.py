"""A cell: the region around a finding in which the mechanism and the costs are each one formula."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from random import Random
from typing import TypeAlias

from gmpy2 import mpq

from adversary._domains.profile import convert
from adversary._numbers import polynomial as poly
from adversary._numbers.rationals import snap
from adversary._numbers.tape import Comparison, Tape
from adversary._numbers.traced import THROUGH_FLOAT, Traced, traced, variable
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._questions.question import Question
from adversary._questions.space import Candidate, Case, Frame
from adversary._search import infinitesimal, linear_programs
from adversary._search.linear_programs import Bounds, Constraint, Point
from adversary._search.task import Finding, SearchTask
from adversary._usercode.errors import FunctionError

# A comparison's place in the code, the sign of left - right, and the unbroken streak of that sign there. The streak
# makes each further turn of a loop, such as all(...), a branch of its own.
Branch: TypeAlias = tuple[Hashable, int, int]
_LONGEST_STREAK = 12


@dataclass(frozen=True)
class Cell:
    finding: Finding
    frame: Frame
    tape: Tape  # its variables are the candidate's coordinates, then the comparison outcome's
    score: Traced

    @classmethod
    def around(cls, question: Question, finding: Finding | None, rng: Random) -> Cell | None:
        """None if the function cannot be traced here."""
        if finding is None or finding.replay.inexact:
            return None
        frame, tape = question.space.frame_of(finding.candidate.shape), Tape()
        tape.tilt = [rng.randrange(-999, 1000) for _ in range(frame.dimension + question.setting.facilities)]
        case = frame.case([variable(tape, x) for x in finding.candidate.point])
        truth, before, after = (convert(profile, partial(traced, tape)) for profile in case[:3])
        try:
            score = question.trace(Case(truth, before, after, case.liars), tape, finding.replay)
        except (FunctionError, poly.TooLarge, ZeroDivisionError):
            return None
        return None if THROUGH_FLOAT in tape.escapes else cls(finding, frame, tape, score)

    @cached_property
    def forks(self) -> tuple[set[Branch], list[tuple[Branch, int]]]:
        """The branches that the mechanism took; and those that it did not, each with its comparison's number."""
        taken, turns = set(), []
        outcomes: dict[Hashable, list[int]] = {}
        for index, (_, _, sign, site, orientation, seamless) in enumerate(self.tape.comparisons):
            if not seamless:
                earlier = outcomes.setdefault(site, [])
                for side in (-1, 0, 1):
                    is_streak = side and len(earlier) <= _LONGEST_STREAK and earlier.count(side) == len(earlier)
                    branch = site, side, len(earlier) if is_streak else 0
                    if side == sign * orientation:
                        taken.add(branch)
                    else:
                        turns.append((branch, index))
                earlier.append(sign * orientation)
        return taken, turns

    def _bounds(self, origin: Point, radius: Rational, alphas: bool) -> Bounds:
        fixed = range(0) if alphas else range(self.frame.positions, self.frame.dimension)
        return {v: (max(x - radius, ZERO), min(x + radius, ONE)) for v, x in enumerate(origin) if v not in fixed}

    def _candidate(self, point: Point) -> Candidate:
        return Candidate(self.frame.shape, point[: self.frame.dimension])

    def _origin(self) -> Point:
        return tuple(map(infinitesimal.ordinary, infinitesimal.base(self.tape.point)))

    def turn(self, branch: Branch, index: int) -> Candidate | None:
        """The nearest candidate that goes the same way up to a comparison, and takes another branch there."""
        flipped = self.tape.comparisons[index]
        sign = branch[1] * flipped.orientation
        constraints = _constraints(
            [*self.tape.comparisons[:index], flipped._replace(allowed=frozenset({sign}), sign=sign)]
        )
        origin = self._origin()
        bounds = self._bounds(origin, ONE, alphas=True)
        vertex = linear_programs.solve(constraints, origin, bounds, {})
        if vertex and not all(linear_programs.is_linear(polynomial, bounds) for polynomial, _ in constraints):
            vertex = linear_programs.solve(constraints, vertex, self._bounds(vertex, ONE, alphas=False), {}) or vertex
        point = vertex and linear_programs.just_inside(constraints, vertex)
        return self._candidate(point) if point else None

    def step(self, ledger: SearchTask, radius: Rational, alphas: bool) -> tuple[Finding | None, Rational]:
        """Go as far up the score's gradient as the cell allows. Returns a better finding, and the step's length.

        With α held, a ratio of piecewise linear costs is a quotient of linear functions in the cell. Repeating this
        step is then Dinkelbach's method, and ends at the cell's best vertex.
        """
        ledger.spend()
        here, origin = self.tape.point, self._origin()
        bounds = self._bounds(origin, radius, alphas)
        top, bottom = poly.gradient(self.score.top, here), poly.gradient(self.score.bottom, here)
        slopes = {v: top.get(v, ZERO) - self.score.concrete * bottom.get(v, ZERO) for v in bounds}
        steepest = max(map(abs, slopes.values()))
        if not steepest:
            return None, ZERO
        constraints = _constraints(self.tape.comparisons)
        ascent = {v: float(slope / steepest) for v, slope in slopes.items()}
        vertex = linear_programs.solve(constraints, origin, bounds, ascent)
        if vertex is None or sum(ascent[v] * float(vertex[v] - origin[v]) for v in bounds) < 1e-17:
            return None, ZERO
        length = max(abs(vertex[v] - origin[v]) for v in bounds)
        found = ledger.confirm(self._candidate(vertex))
        inside = linear_programs.just_inside(constraints, vertex)
        if inside and inside != vertex:
            found = _better(found, ledger.confirm(self._candidate(inside)))
        if self.finding.attained and not poly.evaluate(self.score.bottom, vertex):
            back = [a - b for a, b in zip(origin, vertex)]  # At 0/0 the limit depends on the way in.
            found = _better(found, ledger.confirm(self._candidate(infinitesimal.nudge(vertex, back))))
        return found if found and found.rank > self.finding.rank else None, length


def _better(one: Finding | None, other: Finding | None) -> Finding | None:
    return other if one is None or (other is not None and other.rank > one.rank) else one


def _constraints(comparisons: Iterable[Comparison]) -> list[Constraint]:
    constraints = []
    for polynomial, allowed, sign, _, _, seamless in comparisons:
        side = sign if {-1, 1} <= allowed else sum(allowed)
        relation = "=" if not side else ">=" if seamless or 0 in allowed else ">"
        constraints.append(Constraint(poly.scale(polynomial, -1) if side < 0 else polynomial, relation))
    return constraints


def ascend(ledger: SearchTask, cell: Cell, rng: Random, steps: int, finest: float) -> Cell:
    """Climb from cell to cell: first with α held, then with α too, within a radius that follows the success."""
    alphas, radius, stalls = False, ONE, 0
    for _ in range(steps):
        found, length = cell.step(ledger, radius, alphas)
        if found is not None:
            higher = Cell.around(ledger.question, found, rng)
            if higher is None:
                break
            cell, stalls = higher, 0
            radius = min(ONE, snap(2 * length, length / 4)) if alphas else radius
        elif not alphas and (length or cell.frame.dimension > cell.frame.positions):
            alphas, radius = True, mpq(1, 2)
        elif length > finest:
            radius = snap(length / 4, length / 16)
        else:  # Nothing is higher on this side of the kinks that meet here. Trace again, to look at another side.
            stalls += 1
            if stalls > (1 if finest > 1e-3 else 3) or length:
                break
            cell = Cell.around(ledger.question, cell.finding, rng) or cell
    return cell

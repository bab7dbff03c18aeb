"""Climbs from cell to cell, by linear programs along the score's gradient."""

import math
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from adversary._numbers import polynomial as poly
from adversary._numbers.rationals import snap, to_float
from adversary._numbers.types import ONE, ZERO, Rational, is_finite
from adversary._search import infinitesimal
from adversary._search.cells import linear_programs
from adversary._search.cells.cell import Cell, cell_conditions
from adversary._search.task import Finding, SearchTask


class _Step(NamedTuple):
    better: Finding | None = None
    length: Rational = ZERO
    peak: float = 0.25  # where along the step the score seems to be highest, with 1 for its end


def ascend(
    task: SearchTask, cell: Cell, rng: Random, steps: int, finest: float, radius: Rational | None = None
) -> Cell:
    """The highest cell reached in this many steps. It gives up once a step no longer than `finest` has failed.

    First α is held, unless a radius is given. Then it moves too, as far as the last step suggests that the top is.
    """
    move_alphas = radius is not None
    radius = radius or ONE
    stalls = 0
    most_stalls = 1 if finest > 1e-3 else 3
    for _ in range(steps):
        found, length, peak = _step(task, cell, radius, move_alphas)
        if found is not None:
            higher = Cell.around(task.question, found, rng)
            if higher is None:
                break
            cell = higher
            stalls = 0
            if move_alphas:
                radius = _part_of(length, min(max(abs(peak - 1), 0.3), 3))
        elif not move_alphas and (length > 0 or cell.frame.dimension > cell.frame.location_count):
            move_alphas = True
            radius = mpq(1, 4)
        elif length > finest:
            radius = _part_of(length, min(max(peak, 0.1), 0.4))
        else:  # Nothing is higher on this side of the kinks that meet here. Trace again, to look at another side.
            stalls += 1
            if stalls > most_stalls or length > 0:
                break
            other_side = Cell.around(task.question, cell.finding, rng)
            if other_side is not None:
                cell = other_side
    return cell


def _part_of(length: Rational, share: float) -> Rational:
    """A simple number near that share of the length, so that the digits of points do not pile up."""
    part = length * mpq(share)
    return min(ONE, snap(part, part / 8))


def _step(task: SearchTask, cell: Cell, radius: Rational, move_alphas: bool) -> _Step:
    """Go as far up the score's gradient as the cell allows.

    With α held, a ratio of piecewise linear costs is a quotient of linear functions in the cell. Repeating this
    step is then Dinkelbach's method, and ends at the cell's best vertex.
    """
    task.spend()
    origin = cell.origin()
    bounds = cell.bounds(origin, radius, move_alphas)
    top = poly.gradient(cell.score.top, cell.tape.point)
    bottom = poly.gradient(cell.score.bottom, cell.tape.point)
    slopes = {v: top.get(v, ZERO) - cell.score.concrete * bottom.get(v, ZERO) for v in bounds}
    steepest = max(map(abs, slopes.values()), default=ZERO)
    if not steepest:
        return _Step()
    conditions = cell_conditions(cell.tape.comparisons)
    gradient = {v: float(slope / steepest) for v, slope in slopes.items()}
    vertex = linear_programs.solve(conditions, origin, bounds, gradient)
    if vertex is None or sum(gradient[v] * float(vertex[v] - origin[v]) for v in bounds) < 1e-17:
        return _Step()
    length = max(abs(vertex[v] - origin[v]) for v in bounds)
    findings = [task.confirm(cell.candidate_at(vertex))]
    inside = linear_programs.just_inside(conditions, vertex)
    if inside is not None and inside != vertex:
        findings.append(task.confirm(cell.candidate_at(inside)))
    if cell.finding.attained and not poly.evaluate(cell.score.bottom, vertex):
        back = [a - b for a, b in zip(origin, vertex)]  # At 0/0 the limit depends on the way in.
        findings.append(task.confirm(cell.candidate_at(infinitesimal.nudge(vertex, back))))
    better = [finding for finding in findings if finding is not None and finding.rank > cell.finding.rank]
    promised = sum([slopes[v] * (vertex[v] - origin[v]) for v in bounds], ZERO)
    peak = _peak(cell, promised, findings)
    return _Step(max(better, key=lambda finding: finding.rank, default=None), length, peak)


def _peak(cell: Cell, promised: Rational, findings: list[Finding | None]) -> float:
    """The top of the parabola that has the score's slope at the start of a step, and its value at the end."""
    reached = max((finding.reach for finding in findings if finding is not None), default=None)
    bottom = poly.evaluate(cell.score.bottom, cell.tape.point)
    if reached is None or not bottom or not is_finite(reached) or not is_finite(cell.finding.reach):
        return _Step().peak
    slope = abs(promised / bottom)
    shortfall = slope - (reached - cell.finding.reach)
    return to_float(slope / (2 * shortfall)) if shortfall > 0 else math.inf

"""Climbs from cell to cell, by linear programs along the score's gradient."""

from random import Random

from gmpy2 import mpq

from adversary._numbers import polynomial as poly
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._search import infinitesimal
from adversary._search.cells import linear_programs
from adversary._search.cells.cell import Cell, cell_conditions
from adversary._search.task import Finding, SearchTask


def ascend(task: SearchTask, cell: Cell, rng: Random, steps: int, finest: float) -> Cell:
    """The highest cell reached in this many steps. It gives up once a step no longer than `finest` has failed.

    First α is held. Then it moves too, within a radius that grows after a success and shrinks after a failure.
    """
    move_alphas = False
    radius = ONE
    stalls = 0
    most_stalls = 1 if finest > 1e-3 else 3
    for _ in range(steps):
        found, length = _step(task, cell, radius, move_alphas)
        if found is not None:
            higher = Cell.around(task.question, found, rng)
            if higher is None:
                break
            cell = higher
            stalls = 0
            if move_alphas:
                radius = min(ONE, snap(2 * length, length / 4))
        elif not move_alphas and (length > 0 or cell.frame.dimension > cell.frame.location_count):
            move_alphas = True
            radius = mpq(1, 2)
        elif length > finest:
            radius = snap(length / 4, length / 16)
        else:  # Nothing is higher on this side of the kinks that meet here. Trace again, to look at another side.
            stalls += 1
            if stalls > most_stalls or length > 0:
                break
            other_side = Cell.around(task.question, cell.finding, rng)
            if other_side is not None:
                cell = other_side
    return cell


def _step(task: SearchTask, cell: Cell, radius: Rational, move_alphas: bool) -> tuple[Finding | None, Rational]:
    """Go as far up the score's gradient as the cell allows. Returns a better finding if any, and the step's length.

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
        return None, ZERO
    conditions = cell_conditions(cell.tape.comparisons)
    gradient = {v: float(slope / steepest) for v, slope in slopes.items()}
    vertex = linear_programs.solve(conditions, origin, bounds, gradient)
    if vertex is None or sum(gradient[v] * float(vertex[v] - origin[v]) for v in bounds) < 1e-17:
        return None, ZERO
    length = max(abs(vertex[v] - origin[v]) for v in bounds)
    findings = [task.confirm(cell.candidate_at(vertex))]
    inside = linear_programs.just_inside(conditions, vertex)
    if inside is not None and inside != vertex:
        findings.append(task.confirm(cell.candidate_at(inside)))
    if cell.finding.attained and not poly.evaluate(cell.score.bottom, vertex):
        back = [a - b for a, b in zip(origin, vertex)]  # At 0/0 the limit depends on the way in.
        findings.append(task.confirm(cell.candidate_at(infinitesimal.nudge(vertex, back))))
    better = [finding for finding in findings if finding is not None and finding.rank > cell.finding.rank]
    return max(better, key=lambda finding: finding.rank, default=None), length

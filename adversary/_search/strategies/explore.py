"""The strategies that use cells: steer into the branches that sampling seldom takes, and climb to exact vertices."""

from random import Random

from adversary import _cutoff
from adversary._numbers.rationals import snap, to_float
from adversary._numbers.types import Rational
from adversary._questions.candidate import Candidate
from adversary._questions.question import Question
from adversary._questions.space import Space
from adversary._search import infinitesimal
from adversary._search.cells.ascent import ascend
from adversary._search.cells.cell import Cell
from adversary._search.cells.coverage import BranchCoverage
from adversary._search.points import moved, random_point
from adversary._search.shapes import random_frame, reshape, resize
from adversary._search.task import Probe, SearchTask, examine

_FEW_ENOUGH_TO_TRACE = 12  # agents. With more, a few steps through cells take as long as a whole climb on floats.


def can_trace(question: Question, rng: Random) -> bool:
    """Whether the mechanism can be traced at any of a few random points."""
    n = question.space.scope.agents[0]
    for _ in range(20):
        _cutoff.check()
        finding = examine(question, _random_candidate(question.space, n, rng))
        if Cell.around(question, finding, rng) is not None:
            return True
    return False


def explore(task: SearchTask, n: int, starts: list[Candidate[Rational]], rng: Random) -> None:
    """Climb from cells in rare branches, and from random changes of the best cell of a branch."""
    coverage = BranchCoverage(task, rng)
    while True:
        draw = rng.random()
        if coverage.best_cells and draw < 0.3:
            branch = coverage.promising_branch()
            cell = coverage.visit(_mutated(task.space, coverage.best_cells[branch].finding.candidate, rng))
            if cell is not None:
                cell = coverage.steer_into(cell, branch)
        else:
            start = resize(task.space, rng.choice(starts), n, rng) if starts and draw > 0.9 else None
            if start is None:
                start = _random_candidate(task.space, n, rng)
            cell = coverage.visit(start)
            if cell is not None:
                cell = coverage.steer_into_rare_branches(cell)
        if cell is not None:
            coverage.keep(ascend(task, cell, rng, steps=7, finest=0.1))
        if cell := coverage.past_a_fork():
            coverage.keep(ascend(task, cell, rng, steps=7, finest=0.1))


def sharpen(task: SearchTask, n: int, starts: list[Candidate[Rational]], rng: Random) -> None:
    """Climb from the best candidate with n agents to the last digit, then go on exploring."""
    if starts:
        task.spend()
        candidate = resize(task.space, starts[0], n, rng)
        cell = None if candidate is None else Cell.around(task.question, task.confirm(candidate), rng)
        if cell is not None:
            highest = ascend(task, cell, rng, steps=max(task.left - 8, 4), finest=1e-14)
            _round_alphas(task, highest, rng, (1e-2, 1e-3, 1e-5, 1e-8))
    explore(task, n, starts, rng)


def ascend_from(task: SearchTask, start: Probe, rng: Random) -> Probe | None:
    """The top of a short climb through cells from a float point. None if tracing fails there, or would be slow."""
    if start.frame.agents > _FEW_ENOUGH_TO_TRACE:
        return None
    task.spend()
    rounded = Candidate(start.frame.shape, tuple(snap(x, 1e-4) for x in start.point))
    best_before = task.best_score
    cell = Cell.around(task.question, task.confirm(rounded), rng)
    if cell is None:
        return None
    cell = ascend(task, cell, rng, steps=6, finest=0.05)
    if to_float(cell.finding.reach) > best_before:  # Only a new best is worth its last digits.
        cell = _round_alphas(task, cell, rng, (3e-2,))
        higher = ascend(task, cell, rng, steps=10, finest=2e-3, radius=Rational(1, 32))
        cell = cell if higher is cell else _round_alphas(task, higher, rng, (3e-3,))
    return Probe(to_float(cell.finding.reach), start.frame, list(map(float, cell.finding.candidate.point)))


def _random_candidate(space: Space, n: int, rng: Random) -> Candidate[Rational]:
    """A random candidate, mostly with many distinct locations, so that its trace has many comparisons to flip."""
    tries = 6 if n <= 12 and rng.random() < 0.7 else 1
    frames = [random_frame(space, n, rng) for _ in range(tries)]
    frame = max(frames, key=lambda frame: frame.location_count)
    point = random_point(frame, rng)
    if rng.random() < 0.7:
        point[: frame.location_count] = [rng.random() for _ in range(frame.location_count)]
    return Candidate(frame.shape, tuple(snap(x, 1e-3) for x in point))


def _mutated(space: Space, candidate: Candidate[Rational], rng: Random) -> Candidate[Rational]:
    """The candidate after two random moves, and perhaps a change of shape. What does not move stays exact."""
    if rng.random() < 0.5:
        reshaped = reshape(space, candidate, rng)
        if reshaped is not None:
            candidate = reshaped
    frame = space.frame_of(candidate.shape)
    before = list(map(float, candidate.point))
    after = moved(frame, moved(frame, before, [], rng), [], rng)
    point = [exact if old == new else snap(new, 1e-3) for exact, old, new in zip(candidate.point, before, after)]
    return Candidate(frame.shape, tuple(point))


def _round_alphas(task: SearchTask, cell: Cell, rng: Random, tolerances: tuple[float, ...]) -> Cell:
    """A climb only nears a smooth maximum. The best cell among it and those at simple values of α close by."""
    shape, point = cell.finding.candidate
    if all(x.denominator <= 16 for x in infinitesimal.base(point)):
        return cell
    locations = point[: cell.frame.location_count]
    tried = set()
    for tolerance in tolerances:
        rounded = tuple(snap(x, tolerance) for x in point)
        task.confirm(Candidate(shape, rounded))
        alphas = rounded[cell.frame.location_count :]
        if alphas not in tried:
            tried.add(alphas)
            near = Cell.around(task.question, task.confirm(Candidate(shape, locations + alphas)), rng)
            if near is not None:
                near = ascend(task, near, rng, steps=2, finest=0.1)
                cell = max(cell, near, key=lambda cell: cell.finding.rank)
    return cell

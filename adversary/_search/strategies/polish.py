"""From a promising float point to an exact finding: a local search, then rounding to simple fractions."""

import math
from collections.abc import Sequence
from functools import partial
from random import Random
from typing import TypeAlias

from adversary import _cutoff
from adversary._models.optimum.nelder_mead import nelder_mead
from adversary._numbers.rationals import snap
from adversary._questions.space import Candidate, Frame
from adversary._search import infinitesimal
from adversary._search.points import clip
from adversary._search.strategies.explore import ascend_from
from adversary._search.task import Probe, SearchTask

_Block: TypeAlias = list[int]  # coordinates that are equal and move together

_PATIENCE_ON_FLOATS = 70  # evaluations. A simplex that needs more is crawling along a ridge, where cells do better.
_TOLERANCES = (3e-2, 1e-2, 3e-3, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-10, 1e-12, 1e-14)


def polish(task: SearchTask, frame: Frame, start: Sequence[float], score: float) -> None:
    """Climb within the face of the cube that the point lies on, and confirm the result if it may be the task's best."""
    if not task.can_be_answer(score):
        return
    point = list(start)
    turn_to_cells: float = task.evaluations + _PATIENCE_ON_FLOATS
    for size in (0.1, 0.01):
        blocks = _free_blocks(task, frame, point, score)
        if not blocks:
            break
        origin = point
        score_before = score
        next_check = 3e-2  # the simplex's width at which to see whether to go on
        objective = partial(_score_blocks, task, frame, origin, blocks)
        steps = nelder_mead(objective, [origin[block[0]] for block in blocks], score_before, size)
        for score, values, width, spread in steps:
            point = _with_blocks(origin, blocks, values)
            if task.evaluations > turn_to_cells and score > task.best_score:
                turn_to_cells = math.inf
                top = ascend_from(task, Probe(score, frame, point), Random(task.evaluations))
                if top is not None and top.score >= score:
                    return
            if width < next_check:
                next_check = width / 5
                if score + 30 * spread < task.best_score - 1e-9:
                    return  # This local maximum is lower than one that the task has already.
                if _confirm_simple_maximum(task, frame, point, score, width, blocks):
                    return
        if score <= score_before + 1e-14:
            break
    confirm_nearby(task, frame, point, score)


def confirm_nearby(task: SearchTask, frame: Frame, point: Sequence[float], score: float) -> None:
    """Replay a float point at ever finer fractions, until one has its score.

    Where rounding loses much, the score jumps at the rounded point, so a point infinitely near it is tried too.
    """
    if not _may_be_best(task, score) or not task.can_be_answer(score):
        return
    unrounded = infinitesimal.from_floats(point)
    previous = None
    for tolerance in _TOLERANCES:
        rounded = tuple([snap(x, tolerance) for x in point])
        if rounded == previous:
            continue
        previous = rounded
        _cutoff.check()
        finding = task.confirm(Candidate(frame.shape, rounded))
        if rounded == unrounded:
            return
        if finding is None or finding.reach < score - 1e-3:
            finding = task.confirm(Candidate(frame.shape, infinitesimal.nudge_towards(rounded, unrounded)))
        if finding is not None and finding.reach >= score - 1e-15:
            return
    task.confirm(Candidate(frame.shape, unrounded))


def _may_be_best(task: SearchTask, score: float) -> bool:
    """Whether a point with this score may beat the task's best, or attain what that only approaches."""
    if task.best is not None and task.best.attained and score < task.best_score + 1e-14:
        return False
    return score > task.best_score - 1e-9


def _with_blocks(origin: list[float], blocks: list[_Block], values: list[float]) -> list[float]:
    """The point with each block moved to its value."""
    point = origin.copy()
    for block, value in zip(blocks, values):
        for i in block:
            point[i] = clip(value)
    return point


def _score_blocks(
    task: SearchTask, frame: Frame, origin: list[float], blocks: list[_Block], values: list[float]
) -> float:
    return task.score(frame, _with_blocks(origin, blocks, values))


def _free_blocks(task: SearchTask, frame: Frame, point: list[float], score: float) -> list[_Block]:
    """The coordinates that matter and are not held by an end of their range.

    Locations that coincide move together, unless one gains by leaving.
    """
    by_location: dict[tuple[int, float], _Block] = {}
    for i in range(frame.location_count):
        by_location.setdefault((i % frame.stride, point[i]), []).append(i)
    others = [[i] for i in range(frame.location_count, len(point))]

    def gain_inwards(block: _Block) -> float:
        x = point[block[0]]
        nudged = x + 1e-4 if x < 0.5 else x - 1e-4
        return task.score(frame, [nudged if i in block else y for i, y in enumerate(point)]) - score

    free = []
    for block in [*by_location.values(), *others]:
        leaving = [i for i in block if gain_inwards([i]) > 1e-13] if len(block) > 1 else []
        free += [[i] for i in leaving]
        staying = [i for i in block if i not in leaving]
        if staying:
            gain = gain_inwards(staying)
            if gain > 1e-13 or (gain < -1e-13 and 0 < point[staying[0]] < 1):
                free.append(staying)
    return free


def _confirm_simple_maximum(
    task: SearchTask, frame: Frame, point: list[float], score: float, width: float, blocks: list[_Block]
) -> bool:
    """Confirm a simple point within `width` that scores no less. True if the local search has closed in on it."""
    moving = [i for block in blocks for i in block]
    for tolerance in (width, width / 4):
        simple = list(infinitesimal.from_floats(point))
        for i in moving:
            simple[i] = snap(point[i], tolerance)
            if simple[i].denominator ** 2 * tolerance > 0.5:
                break  # So fine a fraction lies near any number.
        else:
            if task.score(frame, list(map(float, simple))) >= max(score, task.best_score) - 1e-13:
                finding = task.confirm(Candidate(frame.shape, tuple(simple)))
                return finding is not None and finding.reach >= score - 1e-13 and width < 1e-5
    return False

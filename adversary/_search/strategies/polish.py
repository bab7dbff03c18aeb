"""From a promising float point to an exact finding: a local search, then rounding to simple fractions."""

import math
from collections.abc import Sequence
from functools import partial
from random import Random
from typing import TypeAlias

from adversary import _cutoff
from adversary._models.optimum.nelder_mead import nelder_mead
from adversary._numbers.rationals import snap
from adversary._questions.candidate import Candidate
from adversary._questions.space import Frame
from adversary._search import infinitesimal
from adversary._search.points import clip, spanning
from adversary._search.strategies.explore import ascend_from
from adversary._search.strategies.merging import merged
from adversary._search.task import Probe, SearchTask

_Block: TypeAlias = list[int]  # coordinates that are equal and move together

_PATIENCE_ON_FLOATS = 120  # evaluations. A simplex that needs more is crawling along a ridge, where cells do better.
_TOLERANCES = (3e-2, 1e-2, 3e-3, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-10, 1e-12, 1e-14)
_OFF_BORDER = 1e-8
_WAYS_OFF_BORDER = 3  # Each is tried in both directions.


def polish(task: SearchTask, start: Probe) -> Probe:
    """Climb within the face of the cube that the point lies on, and confirm the top if it may be the task's best."""
    if not task.can_be_answer(start.score):
        return start
    top = _pushed_to_ends(task, merged(task, start))
    frame = top.frame
    turn_to_cells: float = task.evaluations + _PATIENCE_ON_FLOATS
    for size in (0.1, 0.01):
        blocks = _free_blocks(task, top)
        if not blocks:
            break
        origin = top
        next_check = 3e-2  # the simplex's width at which to see whether to go on
        objective = partial(_score_blocks, task, origin, blocks)
        steps = nelder_mead(objective, [origin.point[block[0]] for block in blocks], origin.score, size)
        for score, values, width, spread in steps:
            top = Probe(score, frame, _with_blocks(origin.point, blocks, values))
            if task.evaluations > turn_to_cells and score > task.best_score:
                turn_to_cells = math.inf
                higher = ascend_from(task, top, Random(task.evaluations))
                if higher is not None and higher.score >= score:
                    return higher
            if width < next_check:
                next_check = width / 5
                if score + 30 * spread < task.best_score - 1e-9:
                    return top  # This local maximum is lower than one that the task has already.
                if _confirm_simple_maximum(task, top, width, blocks):
                    return top
        if top.score <= origin.score + 1e-14:
            break
    confirm_nearby(task, frame, top.point, top.score)
    return top


def _pushed_to_ends(task: SearchTask, start: Probe) -> Probe:
    """The profile stretched to the ends of each axis that this loses nothing by. It leaves fewer numbers to tune."""
    top = start
    frame = start.frame
    for axis in range(frame.stride):
        along = slice(axis, frame.location_count, frame.stride)
        for low, high in ((0.0, 1.0), (0.0, None), (None, 1.0)):
            point = list(top.point)
            point[along] = spanning(point[along], low, high)
            if point != list(top.point) and (score := task.score(frame, point)) > top.score + 1e-12:
                top = Probe(score, frame, point)
    return top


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
        if rounded == unrounded:
            break
        finding = task.confirm(Candidate(frame.shape, rounded))
        if finding is None or finding.reach < score - 1e-3:
            finding = task.confirm(Candidate(frame.shape, infinitesimal.nudge_towards(rounded, unrounded)))
        if finding is not None and finding.reach >= score - 1e-15:
            return
    if task.confirm(Candidate(frame.shape, unrounded)) is None:
        _confirm_off_border(task, frame, point, score)


def _confirm_off_border(task: SearchTask, frame: Frame, point: Sequence[float], score: float) -> None:
    """A climb may end so near the border of what counts that rounding decides. Try a few points just beside it."""
    rng = Random(0)
    for _ in range(_WAYS_OFF_BORDER):
        steps = {x: rng.uniform(-1, 1) * _OFF_BORDER * x * (1 - x) for x in sorted(set(point))}
        for sign in (1, -1):
            _cutoff.check()
            finding = task.confirm(
                Candidate(frame.shape, infinitesimal.from_floats([x + sign * steps[x] for x in point]))
            )
            if finding is not None and finding.reach >= score - 1e-3:
                return


def _may_be_best(task: SearchTask, score: float) -> bool:
    """Whether a point with this score may beat the task's best, or attain what that only approaches."""
    if task.best is not None and task.best.attained and score < task.best_score + 1e-14:
        return False
    return score > task.best_score - 1e-9


def _with_blocks(origin: Sequence[float], blocks: list[_Block], values: list[float]) -> list[float]:
    """The point with each block moved to its value."""
    point = list(origin)
    for block, value in zip(blocks, values):
        for i in block:
            point[i] = clip(value)
    return point


def _score_blocks(task: SearchTask, origin: Probe, blocks: list[_Block], values: list[float]) -> float:
    return task.score(origin.frame, _with_blocks(origin.point, blocks, values))


def _free_blocks(task: SearchTask, start: Probe) -> list[_Block]:
    """The coordinates that matter and are not held by an end of their range.

    Locations that coincide move together, unless one gains by leaving.
    """
    score, frame, point = start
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


def _confirm_simple_maximum(task: SearchTask, near: Probe, width: float, blocks: list[_Block]) -> bool:
    """Confirm a simple point within `width` that scores no less. True if the local search has closed in on it."""
    score, frame, point = near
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

"""The strategies that only call the mechanism: random points of likely forms, and hill climbing from the best."""

import math
from collections.abc import Iterable, Sequence
from random import Random

from adversary._numbers.types import Rational
from adversary._questions.candidate import Candidate
from adversary._questions.space import Frame
from adversary._search.points import false_coordinates, moved, random_point, reports_to_try, stretched
from adversary._search.shapes import random_below, random_frame, reshape, resize, with_other_reports
from adversary._search.strategies.crowds import crowds_moved_out
from adversary._search.strategies.explore import ascend_from
from adversary._search.strategies.merging import merged
from adversary._search.strategies.plateau import way_off_plateau
from adversary._search.strategies.polish import polish
from adversary._search.task import Probe, SearchTask
from adversary._usercode.errors import FunctionError

_OTHER_TOP = 1e-3  # Climbs are short, so tops whose scores differ by less are taken for the same.
_WORTH_A_CLIMB = 0.7  # A point beside a bump must keep this share of its height above the plateau.


def probe(task: SearchTask, n: int, starts: list[Candidate[Rational]], rng: Random) -> None:
    """Again and again, climb from the best of some random probes.

    A plateau would draw every restart to it. So a restart looks for a way off it, or else avoids its score.
    """
    length = 1.0  # Later restarts are longer.
    draws = 6
    hope = 1.0  # the chance that a restart looks for a way off a plateau
    while True:
        avoided = task.best_score if rng.random() < 0.3 else -math.inf
        start = best_probe([random_probe(task, n, rng, avoided) for _ in range(draws)])
        top = _wander(task, start, round(25 * length), rng, avoided)
        foot = way_off_plateau(task, top, round(40 * length), rng) if rng.random() < hope else None
        if foot is None:
            polish(task, top)
        elif not _climb_bumps(task, foot, rng):
            hope /= 2
        length = min(length * 1.15, 5.0)
        draws = min(draws + 8, 60)  # What the first restarts missed is more likely a rare shape than a slow climb.


def _climb_bumps(task: SearchTask, foot: Probe, rng: Random) -> bool:
    """Climb a bump that rises from a plateau, and go on to higher ones. Returns whether that raised the task's best."""
    best_before = task.best_score
    top = _top_of_bump(task, foot, rng)
    if abs(top.score - best_before) < _OTHER_TOP:  # It has been here before.
        return False
    while further := max(crowds_moved_out(task, top), key=lambda probe: probe.score, default=None):
        if further.score - foot.score < _WORTH_A_CLIMB * (top.score - foot.score):
            break
        higher = _top_of_bump(task, further, rng)
        if higher.score < top.score + 1e-4:
            break
        top = higher
    return task.best_score > best_before + _OTHER_TOP


def _top_of_bump(task: SearchTask, foot: Probe, rng: Random) -> Probe:
    """A bump has narrow ridges, which linear programs follow far better than random moves do."""
    foot = merged(task, foot)
    return ascend_from(task, foot, rng) or polish(task, _wander(task, foot, 60, rng))


def carry(task: SearchTask, n: int, starts: list[Candidate[Rational]], rng: Random) -> None:
    """Climb from the best candidates so far, brought to n agents."""
    patience = 0  # First only polish, in case the task that found the candidate had no time to.
    while True:
        resized = [resize(task.space, start, n, rng) for start in starts * 3]
        probes = [_probe_at(task, candidate) for candidate in resized if candidate is not None]
        if not probes:
            probes = [random_probe(task, n, rng)]
        start = best_probe(probes)
        foot = way_off_plateau(task, start, patience // 2, rng) if patience else None
        if foot is None:
            climb(task, start, patience, rng)
        else:
            _climb_bumps(task, foot, rng)
        patience = 150


def best_probe(probes: Iterable[Probe]) -> Probe:
    return max(probes, key=lambda probe: probe.score)


def random_probe(task: SearchTask, n: int, rng: Random, avoided: float = -math.inf) -> Probe:
    """The best of a few points of one random shape. With a false value, the points may differ only in that."""
    frame = random_frame(task.space, n, rng)
    point = random_point(frame, rng)
    if _has_false_choice(frame) and rng.random() < 0.5:
        frames = with_other_reports(frame, rng)
        return best_probe([_best_of(task, other, [point], avoided) for other in frames])
    false = false_coordinates(frame)
    if task.space.is_finite:
        points = [point]
    elif false and rng.random() < 0.5:
        i = false[random_below(rng, len(false))]
        reports = reports_to_try(point, frame, i, _locations_to_try(task, frame, point), rng)
        points = [[*point[:i], x, *point[i + 1 :]] for x in reports]
    else:
        points = [point, *(random_point(frame, rng) for _ in range(3))]
    return _best_of(task, frame, points, avoided)


def _has_false_choice(frame: Frame) -> bool:
    return not frame.space.is_plain and any(entry.is_false and entry.choices for entry in frame.entries)


def _best_of(task: SearchTask, frame: Frame, points: list[list[float]], avoided: float) -> Probe:
    points = [list(_made_valid(task, frame, point)) for point in points]
    score, point = max([(_unless_avoided(task.score(frame, point), avoided), point) for point in points])
    return Probe(score, frame, point)


def climb(task: SearchTask, start: Probe, patience: int, rng: Random) -> None:
    """Climb by random moves, and polish the point reached."""
    polish(task, _wander(task, start, patience, rng))


def _wander(task: SearchTask, start: Probe, patience: int, rng: Random, avoided: float = -math.inf) -> Probe:
    """Take each random move that loses nothing, until about `patience` of them have gained nothing."""
    score, frame, point = start
    locations_to_try = _locations_to_try(task, frame, point)
    idle = 0
    while idle < patience:
        idle += 1
        new_frame = frame
        new_point = point
        draw = rng.random()
        if draw < 0.3 or (not frame.stride and (task.space.is_finite or rng.random() < 0.5)):
            reshaped = reshape(task.space, Candidate(frame.shape, tuple(point)), rng)
            if reshaped is not None:
                new_frame = task.space.frame_of(reshaped.shape)
                new_point = reshaped.point
        if frame.stride and rng.random() < 0.15:
            new_point = stretched(new_frame, new_point, rng)
        elif not task.space.is_finite:
            if new_point is point or draw < 0.15:
                new_point = moved(new_frame, new_point, locations_to_try, rng)
            if draw > 0.6:
                new_point = moved(new_frame, new_point, locations_to_try, rng)
        if new_frame is frame and new_point == point:
            continue
        anchor = point if new_frame is frame and draw > 0.5 else None
        new_point = _made_valid(task, new_frame, new_point, anchor)
        new_score = _unless_avoided(task.score(new_frame, new_point), avoided)
        if new_score >= score - 1e-14:
            if new_score > score + 1e-3:
                idle //= 2
                locations_to_try = _locations_to_try(task, new_frame, new_point)
            score, frame, point = new_score, new_frame, new_point
    return Probe(score, frame, point)


def _unless_avoided(score: float, avoided: float) -> float:
    return -math.inf if abs(score - avoided) < 1e-9 else score


def _probe_at(task: SearchTask, candidate: Candidate[Rational]) -> Probe:
    frame = task.space.frame_of(candidate.shape)
    point = _made_valid(task, frame, list(map(float, candidate.point)))
    return Probe(task.score(frame, point), frame, point)


def _made_valid(
    task: SearchTask, frame: Frame, point: Sequence[float], anchor: Sequence[float] | None = None
) -> Sequence[float]:
    """Pull a point that the model refuses back to the edge of what is valid, where worst cases tend to lie.

    It is pulled towards `anchor`, or else towards the same locations with all else at its least.
    """
    if task.question.setting.model.valid is None:
        return point

    def admits(point: Sequence[float]) -> bool:
        try:
            return task.question.admits(frame.case(point))
        except FunctionError:
            return True  # Scoring the point will tell whether the failure is real.

    if anchor is None:
        anchor = [*point[: frame.location_count], *[0.0] * (frame.dimension - frame.location_count)]
    if admits(point) or not admits(anchor):
        return point
    valid = anchor
    invalid = point
    for _ in range(12):
        middle = [(a + b) / 2 for a, b in zip(valid, invalid)]
        if admits(middle):
            valid = middle
        else:
            invalid = middle
    return valid


def _locations_to_try(task: SearchTask, frame: Frame, point: Sequence[float]) -> list[float]:
    """Spend one evaluation to ask the question which locations are worth moving an agent to."""
    task.spend()
    try:
        return task.question.locations_to_try(frame.case(point))
    except FunctionError:
        return []  # Scoring the point will tell whether the failure is real.

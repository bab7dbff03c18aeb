"""A way off a plateau.

Where α, a parameter or an attribute is at its least, the model is often a simpler one, in which a great many profiles
have the same score. From most of them, raising that number loses, so a climb ends there. But the slope differs from one
place on the plateau to the next. So we walk along it, and test the slopes at each step.
"""

from collections.abc import Sequence
from random import Random

from adversary._questions.space import Candidate, Frame
from adversary._search.points import moved, moved_between
from adversary._search.shapes import reshape
from adversary._search.task import Probe, SearchTask

_LIFT = 0.02  # of a coordinate's range. So small a step shows the slope.
_LEVEL = 1e-12  # Scores that differ by less are the same.
_STEPS_TO_GIVE_UP = 12  # in a row that all lose, which shows that this is no plateau


def way_off_plateau(task: SearchTask, start: Probe, steps: int, rng: Random) -> Probe | None:
    """A point above the plateau that `start` lies on. None if there is no plateau, or this many steps find no way."""
    frame = start.frame
    if not frame.stride or frame.dimension == frame.location_count or not task.can_be_answer(start.score):
        return None
    here = _on_the_floor(task, frame, start.point)
    if here.score < start.score - _LEVEL:
        return None
    losses = 0
    for _ in range(steps):
        there = _step(task, here, rng)
        if there.score < here.score - _LEVEL:
            losses += 1
            if losses == _STEPS_TO_GIVE_UP:
                break
            continue
        here = there
        losses = 0
        if lifted := _lifted(task, here):
            return lifted
    return here if here.score > start.score + _LEVEL else None


def _on_the_floor(task: SearchTask, frame: Frame, point: Sequence[float]) -> Probe:
    """The same locations, with every other coordinate at its least."""
    floor = [*point[: frame.location_count], *[0.0] * (frame.dimension - frame.location_count)]
    return Probe(task.score(frame, floor), frame, floor)


def _step(task: SearchTask, here: Probe, rng: Random) -> Probe:
    """A random step that is likely to keep the score: to another shape, or of an agent who is not outermost."""
    _, frame, point = here
    if rng.random() < 0.5 and (reshaped := reshape(task.space, Candidate(frame.shape, tuple(point)), rng)):
        frame = task.space.frame_of(reshaped.shape)
        point = reshaped.point
    new = moved_between(frame, point, rng) if rng.random() < 0.8 else list(point)
    if frame is here.frame and new == list(point):
        new = moved(frame, point, [], rng)
    return _on_the_floor(task, frame, new)


def _lifted(task: SearchTask, here: Probe) -> Probe | None:
    """The first point that gains by raising one of the coordinates that are at their least."""
    score, frame, point = here
    for i in frame.cost_coordinates[frame.location_count :]:
        lifted = [*point[:i], _LIFT, *point[i + 1 :]]
        lifted_score = task.score(frame, lifted)
        if lifted_score > score + 100 * _LEVEL:
            return Probe(lifted_score, frame, lifted)
    return None

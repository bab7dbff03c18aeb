"""A way off a plateau.

Where α, a parameter or an attribute is at its least, the model is often a simpler one, in which a great many profiles
have the same score. From most of them, raising that number loses, so a climb ends there. But the slope differs from one
place on the plateau to the next. So we walk along it, and test the slopes at each step.
"""

from collections.abc import Sequence
from random import Random

from adversary._questions.candidate import LOCATION, Candidate
from adversary._questions.space import Frame, Space
from adversary._search.drafts import Draft
from adversary._search.points import moved, moved_between
from adversary._search.shapes import regroup, reshape
from adversary._search.strategies.merging import merged
from adversary._search.task import Probe, SearchTask

_LIFT = 1e-3  # of a coordinate's range. So small a step shows the slope.
_LEVEL = 1e-12  # Scores that differ by less are the same.
_LEAST_GAIN = 100 * _LEVEL  # for a lift to count as a way up
_MOST_CLUSTERS = 5  # Strays would pile up, and with many of them a slope is seldom steep.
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
        if len(here.frame.shape.clusters) > _MOST_CLUSTERS:
            here = merged(task, here)
        there = _step(task, here, rng)
        if there.score < here.score - _LEVEL:
            losses += 1
            if losses == _STEPS_TO_GIVE_UP:
                break
            continue
        here = there
        losses = 0
        task.plateau = max(task.plateau, here.score)
        is_highest = here.score > task.plateau - _LEVEL  # From lower down, a slope mostly leads just to that plateau.
        if is_highest and (lifted := _lifted(task, here)):
            return lifted
    return None


def _on_the_floor(task: SearchTask, frame: Frame, point: Sequence[float]) -> Probe:
    """The same locations, with every other coordinate at its least."""
    floor = [*point[: frame.location_count], *[0.0] * (frame.dimension - frame.location_count)]
    return Probe(task.score(frame, floor), frame, floor)


def _step(task: SearchTask, here: Probe, rng: Random) -> Probe:
    """A random step that is likely to keep the score: to another shape, or of an agent who is not outermost."""
    space = task.space
    candidate = Candidate(here.frame.shape, tuple(here.point))
    draw = rng.random()
    if draw < 0.4:
        candidate = _with_a_stray(space, candidate, rng) or candidate
    elif draw < 0.65:
        candidate = reshape(space, candidate, rng) or candidate
    if space.alpha_varies and rng.random() < 0.5:  # With every α at its least, groups change little but the slopes.
        candidate = regroup(space, candidate, rng) or candidate
    frame = space.frame_of(candidate.shape)
    point = list(candidate.point)
    if draw >= 0.4:
        point = moved_between(frame, point, rng)
    if frame is here.frame and point == list(here.point):
        point = moved(frame, point, [], rng)
    return _on_the_floor(task, frame, point)


def _with_a_stray(space: Space, candidate: Candidate[float], rng: Random) -> Candidate[float] | None:
    """One agent leaves its cluster for a place between two others."""
    draft = Draft.of(space, candidate)
    i = rng.randrange(len(draft.members))
    one = draft.members[i]
    locations = [member.true[LOCATION] for member in draft.members]
    first, second = rng.choices(locations, k=2)
    if first == second:
        first, second = min(locations), max(locations)
    share = rng.random()
    between = tuple([a + share * (b - a) for a, b in zip(first, second)])
    stray = one.sized(1).with_true(LOCATION, one.cluster.choices[LOCATION], between)
    draft.members[i : i + 1] = [one.sized(one.cluster.size - 1), stray]
    return draft.candidate(space)


def _lifted(task: SearchTask, here: Probe) -> Probe | None:
    """The first point that gains by raising one of the coordinates that are at their least."""
    score, frame, point = here
    for i in frame.cost_coordinates[frame.location_count :]:
        lifted = [*point[:i], _LIFT, *point[i + 1 :]]
        lifted_score = task.score(frame, lifted)
        if lifted_score > score + _LEAST_GAIN:
            return Probe(lifted_score, frame, lifted)
    return None

"""The black-box strategies of our own: structured probes with hill climbing, and bisection onto jumps."""

import math
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from adversary._domains.outcome import Outcome, distance
from adversary._questions.space import Candidate, Frame, Shape
from adversary._search.points import moved, random_point, reports_to_try
from adversary._search.polish import polish, settle
from adversary._search.shapes import below, random_frame, reshape, resize
from adversary._search.task import SearchTask
from adversary._usercode.errors import FunctionError


class Probe(NamedTuple):
    score: float
    frame: Frame
    point: Sequence[float]


def probe(ledger: SearchTask, n: int, starts: list[Candidate], rng: Random) -> None:
    """Restart again and again: the best of some random probes, climbed and polished.

    A plateau at the best score so far would draw every restart to it, so most restarts shun that score.
    """
    effort = 1.0
    while True:
        shun = ledger.best_score if rng.random() < 0.6 else -math.inf
        best = _best([_scatter(ledger, n, rng, shun) for _ in range(round(12 * effort))])
        climb(ledger, best, round(25 * effort), rng, shun)
        effort = min(effort * 1.15, 5.0)


def carry(ledger: SearchTask, n: int, starts: list[Candidate], rng: Random) -> None:
    """Climb from the best candidates so far, brought to n agents."""
    space, patience = ledger.space, 0  # First only polish, in case the task that found it had no time to.
    while True:
        carried = [resize(space, start, n, rng) for start in starts * 3]
        probes = [_scored(ledger, shape, list(map(float, point))) for shape, point in filter(None, carried)]
        climb(ledger, _best(probes or [_scatter(ledger, n, rng)]), patience, rng)
        patience = 150


def _unless(shun: float, score: float) -> float:
    return -math.inf if abs(score - shun) < 1e-9 else score


def _best(probes: list[Probe]) -> Probe:
    return max(probes, key=lambda probe: probe.score)


def _scored(ledger: SearchTask, shape: Shape, point: Sequence[float]) -> Probe:
    frame = ledger.space.frame_of(shape)
    point = _made_valid(ledger, frame, point)
    return Probe(ledger.score(frame, point), frame, point)


def _scatter(ledger: SearchTask, n: int, rng: Random, shun: float = -math.inf) -> Probe:
    """The best of a few points of one shape. If it reports a false location, a line search over that report."""
    frame = random_frame(ledger.space, n, rng)
    point = random_point(frame, rng)
    clusters = len(frame.shape.clusters)
    if frame.positions > clusters and rng.random() < 0.5:
        i = clusters + below(rng, frame.positions - clusters)
        reports = reports_to_try(point, frame, _landmarks(ledger, frame, point), rng)
        points = [[*point[:i], x, *point[i + 1 :]] for x in reports]
    else:
        points = [point, *(random_point(frame, rng) for _ in range(3))]
    points = [list(_made_valid(ledger, frame, point)) for point in points]
    score, point = max([(_unless(shun, ledger.score(frame, point)), point) for point in points])
    return Probe(score, frame, point)


def _made_valid(
    ledger: SearchTask, frame: Frame, point: Sequence[float], anchor: Sequence[float] | None = None
) -> Sequence[float]:
    """Pull a point that the model refuses back to the edge of what is valid, where worst cases tend to lie.

    It is pulled towards `anchor`, or else towards the same locations with every α and parameter at its least.
    """
    if ledger.question.setting.model.valid is None:
        return point

    def admits(point: Sequence[float]) -> bool:
        try:
            return ledger.question.admits(frame.case(point))
        except FunctionError:
            return True  # Scoring the point will tell whether the failure is real.

    inside = anchor or [*point[: frame.positions], *[0.0] * (frame.dimension - frame.positions)]
    if admits(point) or not admits(inside):
        return point
    for _ in range(12):
        middle = [(a + b) / 2 for a, b in zip(inside, point)]
        inside, point = (middle, point) if admits(middle) else (inside, middle)
    return inside


def _landmarks(ledger: SearchTask, frame: Frame, point: Sequence[float]) -> list[float]:
    ledger.spend()
    try:
        return ledger.question.landmarks(frame.case(point))
    except FunctionError:
        return []  # Scoring the point will tell whether the failure is real.


def climb(ledger: SearchTask, start: Probe, patience: int, rng: Random, shun: float = -math.inf) -> None:
    """Take random moves that lose nothing, so as to drift across plateaus, until none has gained for a while."""
    score, frame, point = start
    space, idle = ledger.space, 0
    landmarks = _landmarks(ledger, frame, point)
    while idle < patience:
        idle += 1
        new_frame, new, draw = frame, point, rng.random()
        if draw < 0.3 and (edited := reshape(space, Candidate(frame.shape, tuple(point)), rng)):
            new_frame, new = space.frame(edited.shape) or frame, edited.point
        if new is point or draw < 0.15:
            new = moved(new_frame, new, landmarks, rng)
        if draw > 0.6:
            new = moved(new_frame, new, landmarks, rng)
        if new_frame is frame and new == point:
            continue
        new = _made_valid(ledger, new_frame, new, point if new_frame is frame and draw > 0.5 else None)
        new_score = _unless(shun, ledger.score(new_frame, new))
        if new_score >= score - 1e-14:
            if new_score > score + 1e-3:
                idle, landmarks = idle // 2, _landmarks(ledger, new_frame, new)
            score, frame, point = new_score, new_frame, new
    polish(ledger, frame, point, score)


def hunt_jumps(ledger: SearchTask, n: int, starts: list[Candidate], rng: Random) -> None:
    """For functions that cannot be traced: close in on where the outcome jumps, and search on from both sides."""
    while True:
        _, frame, point = _scatter(ledger, n, rng)
        other = moved(frame, point, [], rng)
        ledger.score(frame, other)
        if ends := _bisect(ledger, frame, list(point), other):
            sides = [Probe(ledger.score(frame, end), frame, end) for end in ends]
            middle = [(a + b) / 2 for a, b in zip(*ends)]
            settle(ledger, frame, middle, math.inf)  # The edge itself may be treated like neither side.
            climb(ledger, _best(sides), 30, rng)


def _bisect(ledger: SearchTask, frame: Frame, a: list[float], b: list[float]) -> tuple[list[float], list[float]] | None:
    """Two points a rounding step apart with different outcomes, or None if the outcome seems continuous between."""

    def outcome(point: list[float]) -> Outcome:
        try:
            return ledger.question.outcome(frame.case(point))
        except FunctionError:  # Scoring the point has shown that it fails only by rounding. Any outcome will do.
            return (
                (1.0, 0.0 if ledger.question.setting.facilities == 1 else (0.0,) * ledger.question.setting.facilities),
            )

    at_a, at_b = outcome(a), outcome(b)
    whole = distance(at_a, at_b)
    for _ in range(46):
        if distance(at_a, at_b) <= whole / 50:
            return None
        middle = [(x + y) / 2 for x, y in zip(a, b)]
        ledger.score(frame, middle)
        at_middle = outcome(middle)
        if distance(at_a, at_middle) > distance(at_middle, at_b):
            b, at_b = middle, at_middle
        else:
            a, at_a = middle, at_middle
    return a, b

"""The strategy for a mechanism that cannot be traced: find where its outcome jumps, by bisection."""

import math
from random import Random

from adversary._domains.outcome import Outcome, distance
from adversary._numbers.types import Rational
from adversary._questions.candidate import Candidate
from adversary._questions.space import Frame
from adversary._search.points import moved
from adversary._search.strategies.polish import confirm_nearby
from adversary._search.strategies.probes import best_probe, climb, random_probe
from adversary._search.task import Probe, SearchTask
from adversary._usercode.errors import FunctionError

_HALVINGS = 46  # They leave two points about a rounding step apart.


def find_jumps(task: SearchTask, n: int, starts: list[Candidate[Rational]], rng: Random) -> None:
    """Close in on a jump between two random points, and climb from its better side."""
    while True:
        _, frame, point = random_probe(task, n, rng)
        other = moved(frame, point, [], rng)
        task.score(frame, other)
        ends = _bisect(task, frame, list(point), other)
        if ends is not None:
            sides = [Probe(task.score(frame, end), frame, end) for end in ends]
            middle = [(a + b) / 2 for a, b in zip(*ends)]
            confirm_nearby(task, frame, middle, math.inf)  # The boundary itself may be treated like neither side.
            climb(task, best_probe(sides), 30, rng)


def _bisect(task: SearchTask, frame: Frame, a: list[float], b: list[float]) -> tuple[list[float], list[float]] | None:
    """Two points a rounding step apart with different outcomes, or None if the outcome seems continuous between."""
    at_a = _outcome(task, frame, a)
    at_b = _outcome(task, frame, b)
    if at_a is None or at_b is None:
        return None
    first_distance = distance(at_a, at_b)
    for _ in range(_HALVINGS):
        if distance(at_a, at_b) <= first_distance / 50:
            return None
        middle = [(x + y) / 2 for x, y in zip(a, b)]
        task.score(frame, middle)
        at_middle = _outcome(task, frame, middle)
        if at_middle is None:
            break
        if distance(at_a, at_middle) > distance(at_middle, at_b):
            b, at_b = middle, at_middle
        else:
            a, at_a = middle, at_middle
    return a, b


def _outcome(task: SearchTask, frame: Frame, point: list[float]) -> Outcome[float] | None:
    try:
        return task.question.outcome(frame.case(point))
    except FunctionError:  # Scoring the point has shown that it fails only by rounding.
        return None

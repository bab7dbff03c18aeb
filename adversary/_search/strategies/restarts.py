"""The strategy of a library's optimizer: restart it on one shape after another."""

import math
from collections.abc import Sequence
from random import Random

from adversary._numbers.types import Rational
from adversary._questions.candidate import Candidate
from adversary._questions.space import Frame
from adversary._search.optimizers.optimizer import MARGIN, Optimizer
from adversary._search.points import clip
from adversary._search.shapes import random_frame
from adversary._search.strategies.polish import polish
from adversary._search.task import Probe, SearchTask

_EVALUATIONS_PER_DIMENSION = 120  # in one restart; polishing does the last digits


def restart(optimizer: Optimizer, task: SearchTask, n: int, starts: list[Candidate[Rational]], rng: Random) -> None:
    """Run the optimizer from a new start and polish its best point, until the task ends."""
    while True:
        # The optimizers know only real vectors, so the shape comes from a short uniform random search.
        frames = [random_frame(task.space, n, rng) for _ in range(min(24, 1 + task.left // 10))]
        samples = [(frame, [rng.random() for _ in range(frame.dimension)]) for frame in frames]
        frame, start = max(samples, key=lambda sample: task.score(*sample))
        score, point = _run_once(optimizer, task, frame, start, rng)
        polish(task, Probe(score, frame, point))


def _run_once(
    optimizer: Optimizer, task: SearchTask, frame: Frame, start: list[float], rng: Random
) -> tuple[float, Sequence[float]]:
    """The best score of one run, and its point. Points are clipped, so that a mechanism sees only valid profiles."""
    best = (-math.inf, start)
    allowance = min(_EVALUATIONS_PER_DIMENSION * frame.dimension, task.left * 3 // 4)
    stop_at = task.evaluations + max(allowance, 20)

    def loss(vector: list[float]) -> float:
        nonlocal best
        point = list(map(clip, vector[: frame.dimension]))
        score = task.score(frame, point)
        if score > best[0]:
            best = score, point
        penalty = sum([(abs(x - 0.5) - 0.5 - MARGIN) ** 2 for x in vector if not -MARGIN <= x <= 1 + MARGIN])
        return penalty - min(max(score, -1e6), 1e12)

    padded = start if len(start) > 1 else [*start, 0.5]  # cma needs two dimensions
    optimizer.minimize(loss, padded, rng, until=lambda: task.evaluations >= stop_at)
    return best

"""The libraries' global optimizers, restarted on one shape after another until the task's allowance is spent.

They roam a box a little wider than the unit cube and are clipped into it, so that its faces are easy to hit and a
mechanism sees only valid profiles. The ledger ends them: their own budgets and tolerances are not relied on.
"""

import math
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from random import Random
from typing import Any, TypeAlias

from adversary._questions.space import Candidate, Frame
from adversary._search.points import clip
from adversary._search.polish import polish
from adversary._search.shapes import random_frame
from adversary._search.task import SearchTask

Loss: TypeAlias = Callable[[Any], float]
Optimizer: TypeAlias = Callable[[Loss, list[float], Any], None]  # (loss, start, numpy generator)

_MARGIN = 0.1
_EVALUATIONS_PER_DIMENSION = 120  # in one restart; polishing does the last digits


class _Restart(BaseException):
    """This run of an optimizer has had its share."""


def cma_es(loss: Loss, start: list[float], generator: Any) -> None:
    """Ask and tell, with our own random numbers: cma then touches no file and no global seed."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import cma

    options = {
        "seed": math.nan,
        "randn": lambda *size: generator.standard_normal(size),
        "verbose": -10,
        "popsize": int((4 + 3 * math.log(len(start))) * generator.choice([1, 1, 2])),
    }
    strategy = cma.CMAEvolutionStrategy(start, 0.3, options)
    while strategy.sigma > 1e-9:
        points = strategy.ask()
        losses = [loss(point) for point in points]
        if max(losses) - min(losses) < 1e-10:
            return
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            strategy.tell(points, losses)


def differential_evolution(loss: Loss, start: list[float], generator: Any) -> None:
    from scipy.optimize import differential_evolution

    box = [(-_MARGIN, 1 + _MARGIN)] * len(start)
    differential_evolution(loss, box, x0=start, popsize=5, tol=0, atol=1e-10, polish=False, rng=generator)


def dual_annealing(loss: Loss, start: list[float], generator: Any) -> None:
    from scipy.optimize import dual_annealing

    box = [(-_MARGIN, 1 + _MARGIN)] * len(start)
    dual_annealing(loss, box, x0=start, initial_temp=50.0, no_local_search=True, rng=generator)


def restarts(optimizer: Optimizer, ledger: SearchTask, n: int, starts: list[Candidate], rng: Random) -> None:
    import numpy

    while True:
        # The optimizers know only real vectors, so the shape comes from a short uniform random search.
        frames = [random_frame(ledger.space, n, rng) for _ in range(min(24, 1 + ledger.left // 10))]
        samples = [(frame, [rng.random() for _ in range(frame.dimension)]) for frame in frames]
        frame, start = max(samples, key=lambda sample: ledger.score(*sample))
        score, point = _run(optimizer, ledger, frame, start, numpy.random.default_rng(rng.getrandbits(64)))
        polish(ledger, frame, point, score)


def _run(
    optimizer: Optimizer, ledger: SearchTask, frame: Frame, start: list[float], generator: Any
) -> tuple[float, Sequence[float]]:
    best = (-math.inf, start)
    stop_at = ledger.evaluations + max(min(_EVALUATIONS_PER_DIMENSION * frame.dimension, ledger.left * 3 // 4), 20)

    def loss(vector: Any) -> float:
        nonlocal best
        if ledger.evaluations >= stop_at:
            raise _Restart
        raw = vector.tolist()
        point = list(map(clip, raw[: frame.dimension]))
        score = ledger.score(frame, point)
        if score > best[0]:
            best = score, point
        astray = sum([(abs(x - 0.5) - 0.5 - _MARGIN) ** 2 for x in raw if not -_MARGIN <= x <= 1 + _MARGIN])
        return astray - min(max(score, -1e6), 1e12)

    with suppress(_Restart):
        optimizer(loss, start if len(start) > 1 else [*start, 0.5], generator)  # cma needs two dimensions
    return best

"""The covariance matrix adaptation evolution strategy (CMA-ES), from the cma package."""

from __future__ import annotations

import math
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from adversary._search.optimizers.optimizer import Loss

if TYPE_CHECKING:
    from numpy.random import Generator

_EXTRAS = ("matplotlib", "scipy.stats")  # cma imports them if it can, for its plots and its surrogate models


def cma_es(loss: Loss, start: list[float], generator: Generator) -> None:
    """Uses cma's ask and tell with our own random numbers, so that it touches no file and no global seed."""
    with warnings.catch_warnings(), _without_extras():
        warnings.simplefilter("ignore")
        import cma

    usual_population = 4 + 3 * math.log(len(start))
    options = {
        "seed": math.nan,
        "randn": lambda *size: generator.standard_normal(size),
        "verbose": -10,
        "popsize": int(usual_population * generator.choice([1, 1, 2])),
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


@contextmanager
def _without_extras() -> Iterator[None]:
    """Make the extras look absent, unless they are loaded already. Importing them takes a second."""
    hidden = [] if "cma" in sys.modules else [name for name in _EXTRAS if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]  # None makes an import fail.
    try:
        yield
    finally:
        for name in hidden:
            del sys.modules[name]

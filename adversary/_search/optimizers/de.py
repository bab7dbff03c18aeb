"""Differential evolution, from scipy."""

from __future__ import annotations

from typing import TYPE_CHECKING

from adversary._search.optimizers.optimizer import Loss, box

if TYPE_CHECKING:
    from numpy.random import Generator


def differential_evolution(loss: Loss, start: list[float], generator: Generator) -> None:
    from scipy import optimize

    bounds = box(len(start))
    optimize.differential_evolution(loss, bounds, x0=start, popsize=5, tol=0, atol=1e-10, polish=False, rng=generator)

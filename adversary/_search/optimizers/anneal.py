"""Generalised simulated annealing, from scipy."""

from __future__ import annotations

from typing import TYPE_CHECKING

from adversary._search.optimizers.optimizer import Loss, box

if TYPE_CHECKING:
    from numpy.random import Generator


def dual_annealing(loss: Loss, start: list[float], generator: Generator) -> None:
    from scipy import optimize

    optimize.dual_annealing(loss, box(len(start)), x0=start, initial_temp=50.0, no_local_search=True, rng=generator)

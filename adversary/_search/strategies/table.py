"""Every strategy that samples, by the name that a task gives it."""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import TypeAlias

from adversary._numbers.types import Rational
from adversary._questions.candidate import Candidate
from adversary._search.optimizers import OPTIMIZERS
from adversary._search.plan import OptimizerName, StrategyName
from adversary._search.strategies.explore import explore, sharpen
from adversary._search.strategies.jumps import find_jumps
from adversary._search.strategies.probes import carry, probe
from adversary._search.strategies.restarts import restart
from adversary._search.task import SearchTask

# It gets the number of agents and earlier findings to start from, and runs until the task raises BudgetExhausted.
Strategy: TypeAlias = Callable[[SearchTask, int, list[Candidate[Rational]], Random], None]

STRATEGIES: dict[StrategyName, Strategy] = {
    "probe": probe,
    "carry": carry,
    "jumps": find_jumps,
    "explore": explore,
    "sharpen": sharpen,
    **{OptimizerName(name): partial(restart, optimizer) for name, optimizer in OPTIMIZERS.items()},
}

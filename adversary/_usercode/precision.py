"""How precisely code computes on floats, and the tolerances that follow from that."""

import math
from collections.abc import Callable, Collection
from random import Random

from adversary._usercode.errors import FunctionError

DOUBLE = 2.0**-52
SINGLE = 2.0**-23
HALF = 2.0**-10

_BY_NAME = {"float32": SINGLE, "float16": HALF, "bfloat16": HALF * 8}
_STEP = 1e-6  # large beside a single's rounding, while its square is not
_MOST_TRIALS = 100
_ENOUGH_MOVING_TRIALS = 12  # Each misses the rounding of singles about half the time; one that does not move, always.


class Precision:
    """Of one function. It is double precision until the code shows otherwise."""

    def __init__(self) -> None:
        self.epsilon = DOUBLE  # the distance from 1 to the next number
        self._trials = 0
        self._moving_trials = 0

    def read_names(self, names: Collection[str]) -> None:
        """Lower the precision to that of any type that the code names."""
        self.epsilon = max([self.epsilon, *(epsilon for name, epsilon in _BY_NAME.items() if name in names)])

    def measure(self, answer_at: Callable[[Callable[[float], float]], list[float]]) -> None:
        """Look for the rounding of singles in three answers along a line. `answer_at` takes a map of its inputs."""
        if self.epsilon > DOUBLE or self._trials >= _MOST_TRIALS or self._moving_trials >= _ENOUGH_MOVING_TRIALS:
            return
        self._trials += 1

        def moved(steps: int) -> list[float]:
            return answer_at(lambda x: _along_random_line(x, steps, self._trials))

        try:
            answers = [moved(steps) for steps in (-1, 0, 1)]
        except FunctionError:
            return
        if answers[0] != answers[2]:
            self._moving_trials += 1
        for before, middle, after in zip(*answers):
            bend = abs(before - 2 * middle + after) / max(1, abs(middle))
            if 1e-10 < bend < 1e-6 or _is_rounded_single(middle):
                self.epsilon = SINGLE


def _along_random_line(x: float, steps: int, trial: int) -> float:
    """An input, moved along a line that is the same for equal ones. It only shrinks, so that it stays in its range."""
    rng = Random(hash((x, trial)))
    share = rng.uniform(0.7, 0.9)
    slope = rng.random()
    return x * share * (1 + steps * _STEP * slope)


def _is_rounded_single(x: float) -> bool:
    """Whether it has the 24 binary digits of a single at most, and too many to be a simple constant."""
    return math.isfinite(x) and 2**16 < abs(x.as_integer_ratio()[0]) < 2**24 and not x.is_integer()


def agreement_tolerance(epsilon: float) -> float:
    """By how much two answers may differ and still count as the same."""
    return max(1e-9, 64 * epsilon)


def noise(epsilon: float) -> float:
    """Below this, a float cost says too little to divide by, or to call a difference real."""
    return 1e-7 * math.sqrt(epsilon / DOUBLE)

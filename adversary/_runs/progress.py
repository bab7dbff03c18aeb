"""How far a run has come, and how long the rest will take."""

import math
import time
from typing import NamedTuple


class Progress(NamedTuple):
    label: str
    done: float  # the share of the whole run
    best: str
    seconds_left: float | None = None


class Pace:
    """Estimates the time left from the work that was done since a starting point."""

    def __init__(self, done: float = 0.0) -> None:
        self._started_at = time.time()
        self._done_at_start = done

    @property
    def seconds_measured(self) -> float:
        return time.time() - self._started_at

    def seconds_left(self, done: float) -> float:
        if done <= self._done_at_start:
            return math.inf
        return self.seconds_measured * (1 - done) / (done - self._done_at_start)

"""When work must stop. An interrupt is a deadline that has passed."""

import math
import time
from collections.abc import Callable

from adversary._runs import call_state

OVERTIME = 0.6  # seconds past its deadline at which a run abandons whatever it is doing


class Deadline:
    """A moment on the wall clock, which workers share. An interrupt brings it forward.

    One that is set after the interrupt keeps its moment, so that there is time to make the answer readable.
    """

    __slots__ = ("_at", "_set_at")

    def __init__(self, at: float = math.inf) -> None:
        self._at = at
        self._set_at = time.time()

    @property
    def at(self) -> float:
        stopped_at = call_state.this_process.cells[call_state.STOPPED_AT]
        return stopped_at if self._set_at <= stopped_at < self._at else self._at

    def passed(self) -> bool:
        return time.time() >= self.at

    def __reduce__(self) -> tuple[object, ...]:
        return task_deadline, (self.at,)


def task_deadline(at: float) -> Deadline:
    """A deadline that any interrupt ends, even one that came before it was set."""
    deadline = Deadline(at)
    deadline._set_at = -math.inf
    return deadline


def overtime(deadline: Deadline, seconds: float) -> Callable[[], bool]:
    """A condition for a cutoff: this long has gone by since the deadline, and since now."""
    began = time.time()
    return lambda: time.time() >= max(deadline.at, began) + seconds


def interrupted() -> bool:
    """Whether this process has been asked to stop."""
    return call_state.this_process.cells[call_state.STOPPED_AT] < math.inf

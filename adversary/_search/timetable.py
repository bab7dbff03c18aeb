"""How a search that has a deadline shares its time, so that even a slow mechanism is tried at every size."""

import math
import time
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from adversary._runs.deadline import Deadline, task_deadline

_LEAST_FOR_A_ROUND = 1 / 6  # of the whole time. So the rounds of a long run, which need far less, are never cut.
_REPLAYS_TO_FINISH = 150  # about what it takes to shrink the findings and to present them
_REPLAYS_TO_PRESENT = 40  # the part of those that comes after shrinking
_MOST_TO_FINISH = 1 / 4  # of the whole time


class RoundTime(NamedTuple):
    """The time of one round. A task may take an equal part of what is left of it when the task starts."""

    ends_at: float
    tasks_left: Mapping[str, int]  # by a task's id, counting that task

    def deadline(self, task: str, last: Deadline) -> Deadline:
        """The deadline of a task that starts now. It is never after `last`."""
        now = time.time()
        return task_deadline(min(last.at, now + (self.ends_at - now) / self.tasks_left[task]))


class Timetable:
    """The time of one search, from now until the deadline."""

    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._started = time.time()

    def is_up(self, evaluations: int) -> bool:
        """Whether the time left is needed to shrink the findings and to present them."""
        return time.time() >= self._end(evaluations)

    def for_round(self, tasks: Sequence[str], evaluations: int) -> RoundTime | None:
        """The time of a round that starts now, which may take half of what is left. None without a deadline."""
        end = self._end(evaluations)
        if end == math.inf:
            return None
        now = time.time()
        seconds = max((end - now) / 2, (end - self._started) * _LEAST_FOR_A_ROUND)
        return RoundTime(now + seconds, {task: len(tasks) - index for index, task in enumerate(tasks)})

    def for_shrinking(self, evaluations: int) -> Deadline:
        """When shrinking must end, to leave time to present the answer."""
        return task_deadline(self._end(evaluations, _REPLAYS_TO_PRESENT))

    def _end(self, evaluations: int, replays: int = _REPLAYS_TO_FINISH) -> float:
        """When to stop, so as to leave time for this many replays at the pace of the evaluations so far."""
        pace = (time.time() - self._started) / evaluations if evaluations else 0.0
        whole = max(self._deadline.at - self._started, 0.0)
        return self._deadline.at - min(pace * replays, whole * _MOST_TO_FINISH)

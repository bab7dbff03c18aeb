"""The strategy for a small finite space: go through every case."""

from itertools import islice

from adversary._numbers.types import ZERO
from adversary._questions.all_cases import all_shapes
from adversary._questions.space import Candidate
from adversary._search.task import SearchTask


def exhaust(task: SearchTask, n: int, first: int) -> None:
    """Go through the task's share of the cases with n agents.

    Each is replayed exactly, for as long as that decides them all. After that, floats will do to find the best.
    """
    question = task.question
    is_deciding = question.can_be_decided
    thorough = question.setting.model.optimum is not None  # A quick replay would take the model's word for it.
    for shape in islice(all_shapes(task.space, n), first, first + task.allowance):
        frame = task.space.frame(shape)
        if frame is None:
            task.spend()
        elif is_deciding:
            task.spend()
            candidate = Candidate(shape, (ZERO,))
            finding = task.confirm(candidate, thorough)
            if finding is None:
                is_deciding = not question.is_valid(frame.case(candidate.point))
            else:
                is_deciding = finding.replay.inexact is None and finding.replay.is_final
        else:
            task.score(frame, (0.0,))
    task.has_decided = is_deciding

"""The strategy for a small finite space: go through every case."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from adversary._numbers.types import ZERO
from adversary._questions.all_cases import all_shapes, in_one_group
from adversary._questions.candidate import Candidate
from adversary._questions.space import Frame, Space
from adversary._search.task import SearchTask
from adversary._usercode.group_watch import watching_groups


def exhaust(task: SearchTask, n: int, first: int) -> None:
    """Go through the task's share of the cases with n agents.

    Each is replayed exactly, for as long as that decides them all. After that, floats will do to find the best.
    """
    is_deciding = task.question.can_be_decided
    for frame in _share(task, task.space, n, first):
        if is_deciding or frame is None:
            is_deciding &= _decide(task, frame)
        else:
            task.score(frame, (0.0,))
    task.has_decided = is_deciding


def exhaust_one_group(task: SearchTask, n: int, first: int) -> None:
    """Like `exhaust`, with everyone in one group. It gives up once a case fails to stand for all its groupings."""
    task.question = replace(task.question)  # This forgets the answers that were kept from runs which nobody watched.
    with watching_groups() as watch:
        frames = _share(task, in_one_group(task.space), n, first)
        task.has_decided = all(_decide(task, frame) and not watch.has_seen_read for frame in frames)


def _share(task: SearchTask, space: Space, n: int, first: int) -> Iterator[Frame | None]:
    """The frames of the task's cases. None stands for a case whose reports overfill a group."""
    return map(task.space.frame, islice(all_shapes(space, n), first, first + task.allowance))


def _decide(task: SearchTask, frame: Frame | None) -> bool:
    """Spend an evaluation on a case. Says whether it is now certain that it is invalid, or what its score is."""
    task.spend()
    if frame is None:
        return True
    question = task.question
    candidate = Candidate(frame.shape, (ZERO,))
    thorough = question.setting.model.optimum is not None  # A quick replay would take the model's word for it.
    finding = task.confirm(candidate, thorough)
    if question.setting.model.valid is not None:
        is_valid, inexact = question.validity(frame.case(candidate.point))
        if not is_valid:
            return inexact is None
    return finding is not None and finding.replay.inexact is None and finding.replay.is_final

"""Findings that a journal holds from another version or another plan. Each is replayed before it counts."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from adversary._questions.question import Question
from adversary._search.known import is_allowed
from adversary._search.task import Finding, examine
from adversary._search.task_data import SearchTaskResult, finding_from_data
from adversary._search.task_loop import OTHER_FORM


def replays(question: Question, result: SearchTaskResult) -> bool:
    """Whether a task's finding, if it has one, still has the score that it was given."""
    with suppress(*OTHER_FORM):
        if result.get("decided"):  # That speaks of every case of the task, which one finding cannot bear out.
            return False
        if result["best"] is None:
            return True
        recorded = finding_from_data(result["best"])
        replayed = _replay(question, recorded)
        return replayed is not None and replayed.rank == recorded.rank
    return False


def best_findings(question: Question, results: Iterable[SearchTaskResult]) -> Iterator[Finding]:
    """Ever better findings for each number of agents. The results may be about other questions, which does no harm."""
    recorded: dict[Finding, None] = {}
    for result in results:
        with suppress(*OTHER_FORM):
            if result["best"] is not None:
                recorded[finding_from_data(result["best"])] = None
    best: dict[int, Finding] = {}
    for claimed in sorted(recorded, key=lambda finding: finding.rank, reverse=True):
        rival = best.get(claimed.agents)
        if rival is not None and rival.rank >= claimed.rank:
            continue
        finding = _replay(question, claimed)
        if finding is not None and (rival is None or finding.rank > rival.rank):
            best[finding.agents] = finding
            yield finding


def _replay(question: Question, recorded: Finding) -> Finding | None:
    """The recorded candidate, replayed. None if it is no answer to this question."""
    shape, point = recorded.candidate
    space = question.space
    if not all(is_allowed(cluster, space) for cluster in shape.clusters):
        return None
    frame = space.frame(shape)
    if frame is None or len(point) != frame.dimension or not all(0 <= x <= 1 for x in point):
        return None
    finding = examine(question, recorded.candidate)
    return finding if finding is not None and question.is_notable(finding.reach) else None

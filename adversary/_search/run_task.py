"""Runs one task of a search, here or in a worker: its strategy, then an exact replay of its best point."""

import math
import zlib
from contextlib import suppress
from random import Random

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._numbers.types import Score
from adversary._questions.candidate import Candidate
from adversary._questions.question import Question
from adversary._runs.deadline import Deadline, overtime
from adversary._search import infinitesimal
from adversary._search.repeatable import check_float_score, check_score
from adversary._search.strategies.exhaust import exhaust, exhaust_one_group
from adversary._search.strategies.polish import confirm_nearby
from adversary._search.strategies.table import STRATEGIES
from adversary._search.task import SearchTask
from adversary._search.task_data import SearchTaskData, SearchTaskResult, candidate_from_data, finding_to_data
from adversary._search.task_loop import BudgetExhausted
from adversary._search.timetable import RoundTime

# Confirming a point takes up to this many replays. A task that had time for fewer evaluations makes just one.
_REPLAYS_TO_CONFIRM = 24
_SECONDS_TO_EVALUATE = 0.2  # past the deadline, to finish the evaluation under way
_SECONDS_TO_CONFIRM = 0.4  # and then to replay the best point exactly


def run_task(
    question: Question, target: Score, round_time: RoundTime | None, data: SearchTaskData, deadline: Deadline
) -> SearchTaskResult:
    """Run one task. Its id is its seed, so it finds the same wherever and whenever it runs, unless it is cut short."""
    own_deadline = deadline if round_time is None else round_time.deadline(data["id"], deadline)
    task = SearchTask(question, data["allowance"], target, own_deadline)
    _run_strategy(task, data, own_deadline, deadline)
    cut_short = own_deadline.passed() and (task.left > 0 or question.setting.searches_optimum)
    hurried = cut_short and task.evaluations < _REPLAYS_TO_CONFIRM
    confirmed = False
    with suppress(OutOfTime), _cutoff.until(overtime(deadline, _SECONDS_TO_CONFIRM)):
        with suppress(BudgetExhausted), _cutoff.optimum_until(overtime(deadline, _SECONDS_TO_CONFIRM / 3)):
            _confirm_proposal(task, hurried)
        confirmed = True
        if not hurried:
            _check_repeatable(task)
    result: SearchTaskResult = {
        "evaluations": task.evaluations,
        "saw_valid": task.saw_valid,
        "best": None if task.best is None else finding_to_data(task.best),
        "history": [(evaluations, repr(score)) for evaluations, score in task.history],
    }
    if task.branches is not None:
        result["branches"] = sorted({zlib.crc32(repr(branch).encode()) for branch in task.branches})
        result["turns"] = sorted(task.turns)
    if math.isfinite(task.plateau):
        result["plateau"] = task.plateau
    if task.has_decided and not cut_short:
        result["decided"] = True
    if not confirmed:
        result["unconfirmed"] = True
    if cut_short:
        result["cut_short"] = True
    return result


def _run_strategy(task: SearchTask, data: SearchTaskData, own_deadline: Deadline, deadline: Deadline) -> None:
    starts = list(map(candidate_from_data, data["starts"]))
    try:
        with (
            suppress(BudgetExhausted),
            _cutoff.until(overtime(deadline, _SECONDS_TO_EVALUATE)),
            _cutoff.optimum_until(own_deadline.passed),
        ):
            if data.get("in_one_group"):
                exhaust_one_group(task, data["agents"], data["first"])
            elif data["strategy"] == "exhaust":
                exhaust(task, data["agents"], data["first"])
            else:
                STRATEGIES[data["strategy"]](task, data["agents"], starts, Random(data["id"]))
    except OutOfTime:
        task.evaluations = max(task.evaluations - 1, 0)  # The last one was not finished.


def _confirm_proposal(task: SearchTask, hurried: bool) -> None:
    """Replay the best float point of a task. In a hurry it is taken as it is, and left for shrinking to simplify."""
    if task.proposal is None or (task.best is not None and task.best.replay.score >= task.target):
        return
    score, frame, point = task.proposal
    if hurried and score > task.best_score and task.can_be_answer(score):
        task.confirm(Candidate(frame.shape, infinitesimal.from_floats(point)))
    if not hurried or task.best is None:
        confirm_nearby(task, frame, point, score)


def _check_repeatable(task: SearchTask) -> None:
    """Refuse users' code that, after all the calls of a task, no longer answers as it did."""
    question = task.question
    if task.proposal is not None:
        score, frame, point = task.proposal
        check_float_score(question, frame.case(point), score)
    if task.best is None:
        question.mechanism.check_earlier_answers(1)
        return
    case = question.space.case(task.best.candidate)
    question.check_repeatable(case, 1)
    check_score(question, case, task.best.replay)

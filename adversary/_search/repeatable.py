"""Notices users' code whose answer depends on earlier calls, by a score that does not come out the same again."""

import math

from adversary._numbers.rationals import to_float
from adversary._numbers.types import Rational
from adversary._questions.candidate import Case
from adversary._questions.question import Question, Replay
from adversary._usercode.calls import failure
from adversary._usercode.confirm import DISAGREES
from adversary._usercode.mechanism import KEEPS_STATE


def check_score(question: Question, case: Case[Rational], earlier: Replay) -> None:
    """Replay a case, and refuse a score other than the earlier one.

    Rounding may move a float score, and so may the effort that went into an optimum, so those do not count.
    """
    if question.setting.searches_optimum or not _must_recur(question, earlier):
        return
    again = question.replay(case)
    if again is None or not _must_recur(question, again):
        return
    tolerance = question.noise if earlier.inexact or again.inexact else 1e-9
    if not math.isclose(to_float(again.score), to_float(earlier.score), rel_tol=tolerance, abs_tol=tolerance):
        error = failure("Your code gave different answers", case.truth)
        error.args = (f"{error}\n{KEEPS_STATE}",)
        raise error


def _must_recur(question: Question, replay: Replay) -> bool:
    """Whether the score is exact, or is on floats only because code with state has parted ways with its copy."""
    if replay.inexact is None:
        return True
    return replay.inexact.endswith(DISAGREES) and any(function.has_kept_state for function in question.functions)

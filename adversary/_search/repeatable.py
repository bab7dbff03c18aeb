"""Notices users' code whose answer depends on earlier calls, by a score that does not come out the same again."""

import math

from adversary._numbers.rationals import to_float
from adversary._numbers.types import Rational
from adversary._questions.question import Question, Replay
from adversary._questions.space import Case
from adversary._usercode.calls import failure
from adversary._usercode.mechanism import KEEPS_STATE


def check_score(question: Question, case: Case[Rational], earlier: Replay) -> None:
    """Replay a case, and refuse a score other than the earlier one.

    Only exact scores count. Rounding may move the others, and so may the effort that went into an optimum.
    """
    if earlier.inexact or question.setting.searches_optimum:
        return
    again = question.replay(case)
    if again is None or again.inexact:
        return
    if not math.isclose(to_float(again.score), to_float(earlier.score), abs_tol=1e-9):
        error = failure("Your code gave different answers", case.truth)
        error.args = (f"{error}\n{KEEPS_STATE}",)
        raise error

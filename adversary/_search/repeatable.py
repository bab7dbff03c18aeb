"""Notices users' code whose answer depends on earlier calls, by a score that does not come out the same again."""

import math
from contextlib import suppress

from adversary._numbers.rationals import to_float
from adversary._numbers.types import Rational
from adversary._questions.candidate import Case
from adversary._questions.question import Question, Replay, Unsure
from adversary._usercode.confirm import DISAGREES
from adversary._usercode.mechanism import unrepeatable

_FLOAT_TOLERANCE = 1e-3  # wide, since a ratio of small costs magnifies the rounding in a harmless cache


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
        raise unrepeatable(case.truth, who="Your code")


def check_float_score(question: Question, case: Case[float], earlier: float) -> None:
    """The same on floats. Exact runs may hide state, since what they leave behind is undone."""
    if question.setting.searches_optimum or not _has_kept_state(question):
        return
    with suppress(Unsure):
        if not math.isclose(question.score(case), earlier, rel_tol=_FLOAT_TOLERANCE, abs_tol=_FLOAT_TOLERANCE):
            raise unrepeatable(case.truth, who="Your code")


def _has_kept_state(question: Question) -> bool:
    return any(function.has_kept_state for function in question.functions)


def _must_recur(question: Question, replay: Replay) -> bool:
    """Whether the score is exact, or is on floats only because code with state has parted ways with its copy."""
    if replay.inexact is None:
        return True
    return replay.inexact.endswith(DISAGREES) and _has_kept_state(question)

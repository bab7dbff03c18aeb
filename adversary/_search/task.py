"""How a task scores points in floats and confirms them exactly, and the findings that come of it."""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from adversary._numbers.rationals import snap, to_float
from adversary._numbers.types import INFINITY, Rational, Score, is_finite
from adversary._questions.candidate import Candidate
from adversary._questions.question import Question, Replay, Unsure
from adversary._questions.space import Frame
from adversary._runs.deadline import Deadline
from adversary._search import infinitesimal
from adversary._search.forks import Turn
from adversary._search.task_loop import BudgetExhausted, TaskAccount
from adversary._usercode.errors import FunctionError


class Finding(NamedTuple):
    """A candidate that has been replayed exactly."""

    candidate: Candidate[Rational]
    replay: Replay
    reach: Score  # the score, or the limit that it tends to
    attained: bool  # False if the candidate is infinitely near another, so that `reach` is a limit

    @staticmethod
    def of(candidate: Candidate[Rational], replay: Replay) -> "Finding":
        attained = not infinitesimal.has_infinitesimal_part(candidate.point)
        reach = replay.score
        if replay.inexact and is_finite(reach):
            reach = snap(reach - mpq(replay.doubt), 2e-10)  # so that rounding noise does not outrank a simpler witness
        elif not attained:
            reach = infinitesimal.limit(reach)
        return Finding(candidate, replay, reach, attained)

    @property
    def rank(self) -> tuple[Score, bool, bool]:
        """Higher is better: by score, then attained before approached, then exact before inexact."""
        return self.reach, self.attained, self.replay.inexact is None

    @property
    def agents(self) -> int:
        return sum(cluster.size for cluster in self.candidate.shape.clusters)


class Probe(NamedTuple):
    """A point that has been scored in floats."""

    score: float
    frame: Frame
    point: Sequence[float]


def examine(question: Question, candidate: Candidate[Rational], thorough: bool = False) -> Finding | None:
    """Replay a candidate exactly. None if it is invalid, or its score cannot be told."""
    case = question.space.case(candidate)
    try:
        replay = question.replay(case, thorough)
    except FunctionError:
        _fail_on_simpler_point(question, candidate, thorough)
        raise
    if replay is None:
        return None
    if infinitesimal.has_infinitesimal_part(candidate.point) and replay.inexact:
        return None  # Floats lose the infinitesimal part.
    return Finding.of(candidate, replay)


def _fail_on_simpler_point(question: Question, candidate: Candidate[Rational], thorough: bool) -> None:
    """Replay points near one on which users' code failed, simplest first, so that the error shows a readable one."""
    base = infinitesimal.base(candidate.point)
    direction = infinitesimal.direction(candidate.point)
    for digits in range(1, 13):
        step = mpq(1, 10**digits)
        rounded = tuple(snap(x, step) for x in base)
        for point in (rounded, infinitesimal.nudge(base, direction, step)):
            question.replay(question.space.case(Candidate(candidate.shape, point)), thorough)


class SearchTask(TaskAccount):
    """What a strategy works with. It counts the evaluations, and keeps the best finding."""

    GUARANTEED_EVALUATIONS = 1

    def __init__(self, question: Question, allowance: int, target: Score, deadline: Deadline) -> None:
        super().__init__(allowance, target, deadline)
        self.question = question.for_task()
        self.space = question.space
        self.saw_valid = False
        self.has_decided = False  # whether it went through all its cases, and each had an exact and final score
        self.best: Finding | None = None
        self.history: list[tuple[int, float]] = []  # (evaluations, score) each time that the best was bettered
        self.proposal: tuple[float, Frame, Sequence[float]] | None = None  # the best float score not yet replayed
        self.plateau = -math.inf  # the score of the highest one that it has walked along
        self.branches: set[tuple[Hashable, int]] | None = None  # if it explored cells: their comparisons and signs
        self.turns: set[Turn] = set()  # that the mechanism took in those cells
        self._score_to_beat = -math.inf  # of the proposal or the best finding, whichever is higher
        self._near_target = to_float(target) - 1e-12  # From this score on, a point is replayed at once.

    @property
    def best_score(self) -> float:
        return -math.inf if self.best is None else to_float(self.best.reach)

    def can_be_answer(self, score: float) -> bool:
        """Whether a case with this float score is valid, and notable to the question."""
        if score == -math.inf:
            return False
        return self.question.is_notable(INFINITY if score == math.inf else mpq(score))

    def score(self, frame: Frame, point: Sequence[float]) -> float:
        """Spend one evaluation on a point, in floats. Where they fail or cannot tell, fractions decide."""
        self.spend()
        try:
            score = self.question.score(frame.case(point))
            if score < self._near_target:
                if score > self._score_to_beat:
                    self._score_to_beat = score
                    self.proposal = (score, frame, tuple(point))
                    self.saw_valid = True
                return score
        except (Unsure, FunctionError):
            pass
        finding = self.confirm(Candidate(frame.shape, infinitesimal.from_floats(point)))
        return -math.inf if finding is None else min(to_float(finding.reach), 1e300)

    def confirm(self, candidate: Candidate[Rational], thorough: bool = False) -> Finding | None:
        """Replay a candidate, and keep it if it is the best so far. If it reaches the target, the task ends."""
        finding = examine(self.question, candidate, thorough)
        if finding is None:
            return None
        self.saw_valid = True
        if self.question.is_notable(finding.reach) and (self.best is None or finding.rank > self.best.rank):
            self.best = finding
            self.history.append((self.evaluations, self.best_score))
            self._score_to_beat = max(self._score_to_beat, self.best_score)
            if finding.replay.score >= self.target:
                raise BudgetExhausted
        return finding

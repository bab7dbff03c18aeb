"""One task's account: the evaluations that it may spend, and the best that it has confirmed."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq

from adversary._domains.outcome import coordinates
from adversary._numbers.rationals import snap, to_float
from adversary._numbers.types import Rational
from adversary._questions.question import Question, Replay, Unsure
from adversary._questions.space import Candidate, Cluster, Frame, Shape
from adversary._runs.runner import Deadline
from adversary._search import infinitesimal
from adversary._search.task_loop import BudgetExhausted, TaskAccount
from adversary._usercode.errors import FunctionError


class Finding(NamedTuple):
    """A candidate in rationals that has been replayed."""

    candidate: Candidate
    replay: Replay
    reach: Rational  # the score, or what it tends to
    attained: bool

    @property
    def rank(self) -> tuple[Rational, bool, bool]:
        return self.reach, self.attained, self.replay.inexact is None

    @property
    def agents(self) -> int:
        return sum(cluster.size for cluster in self.candidate.shape.clusters)

    def to_data(self) -> dict[str, Any]:
        comparison = self.replay.comparison
        return {
            "candidate": candidate_to_data(self.candidate),
            "score": str(self.replay.score),
            "inexact": self.replay.inexact,
            "doubt": self.replay.doubt,
            "comparison": [] if comparison is None else list(map(str, coordinates(comparison))),
        }


def candidate_to_data(candidate: Candidate) -> dict[str, Any]:
    shape, point = candidate
    return {"clusters": list(map(list, shape.clusters)), "m": shape.m, "point": list(map(str, point))}


def candidate_from_data(data: dict[str, Any]) -> Candidate:
    shape = Shape(tuple(Cluster(*cluster) for cluster in data["clusters"]), data["m"])
    return Candidate(shape, tuple(map(mpq, data["point"])))


def finding_from_data(data: dict[str, Any]) -> Finding:
    score = math.inf if data["score"] == "inf" else mpq(data["score"])
    places = tuple(map(mpq, data.get("comparison", ())))
    comparison = places[0] if len(places) == 1 else places or None
    return _finding(candidate_from_data(data["candidate"]), Replay(score, data["inexact"], comparison, data["doubt"]))


def _finding(candidate: Candidate, replay: Replay) -> Finding:
    attained, reach = not infinitesimal.is_nearby(candidate.point), replay.score
    if replay.inexact and reach != math.inf:
        reach = snap(reach - mpq(replay.doubt), 2e-10)  # so that rounding noise does not outrank a simpler witness
    elif not attained:
        reach = infinitesimal.limit(reach)
    return Finding(candidate, replay, reach, attained)


def examine(question: Question, candidate: Candidate, thorough: bool = False) -> Finding | None:
    """Replay a candidate exactly. A failure of users' code is reported on the simplest point nearby that fails."""
    try:
        replay = question.replay(question.space.case(candidate), thorough)
    except FunctionError:
        base, towards = infinitesimal.base(candidate.point), infinitesimal.direction(candidate.point)
        for digits in range(1, 13):
            step = mpq(1, 10**digits)
            for point in (tuple(snap(x, step) for x in base), infinitesimal.nudge(base, towards, step)):
                question.replay(question.space.case(Candidate(candidate.shape, point)), thorough)
        raise
    if replay is None or (replay.inexact and infinitesimal.is_nearby(candidate.point)):
        return None  # Floats cannot tell a nearby point from its base.
    return _finding(candidate, replay)


class SearchTask(TaskAccount):
    GUARANTEED = 1

    def __init__(self, question: Question, allowance: int, target: Rational, deadline: Deadline) -> None:
        super().__init__(allowance, target, deadline)
        self.question, self.space = question, question.space
        self.saw_valid = False
        self.best: Finding | None = None
        self.history: list[tuple[int, float]] = []  # (evaluations, score) each time that the best was bettered
        self.proposal: tuple[float, Frame, Sequence[float]] | None = None  # the best float score not yet replayed
        self._bar, self._aim = -math.inf, to_float(target) - 1e-12

    @property
    def best_score(self) -> float:
        return -math.inf if self.best is None else to_float(self.best.reach)

    def score(self, frame: Frame, point: Sequence[float]) -> float:
        """One search evaluation, in floats. Where they fail or cannot tell, fractions decide."""
        self.spend()
        try:
            score = self.question.score(frame.case(point))
            if score < self._aim:
                if score > self._bar:
                    self._bar, self.proposal, self.saw_valid = score, (score, frame, tuple(point)), True
                return score
        except (Unsure, FunctionError):
            pass
        finding = self.confirm(Candidate(frame.shape, infinitesimal.from_floats(point)))
        return -math.inf if finding is None else min(to_float(finding.reach), 1e300)

    def confirm(self, candidate: Candidate) -> Finding | None:
        """Replay a candidate of rationals, and keep it if it is the best so far."""
        finding = examine(self.question, candidate)
        self.saw_valid |= finding is not None
        if finding and self.question.is_notable(finding.reach) and (not self.best or finding.rank > self.best.rank):
            self.best = finding
            self.history.append((self.evaluations, self.best_score))
            self._bar = max(self._bar, self.best_score)
            if finding.replay.score >= self.target:
                raise BudgetExhausted
        return finding

"""The searches for one mechanism's curve."""

import dataclasses

from adversary._cutoff import OutOfTime
from adversary._domains.profile import Profile
from adversary._errors import AdversaryError
from adversary._features.search.result import WorstCase, supremum
from adversary._features.search.verb import search_worst_case
from adversary._features.sweep import axis, warm_start
from adversary._features.sweep.result import Point, SweepOptions, point_of
from adversary._numbers.rationals import rational, to_float, to_score
from adversary._numbers.types import Rational, Score
from adversary._questions.candidate import Case
from adversary._questions.question import model_space
from adversary._questions.ratio import RatioQuestion
from adversary._questions.subject import Subject
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.known import from_cases
from adversary._search.settling import ENOUGH_RESTARTS, agree

_NEIGHBOURS = 2  # on each side, since a curve may zigzag with the parity of n


class CurveSearch:
    """Searches the points upwards and then downwards, each from its neighbours' witnesses. `k` numbers a point."""

    def __init__(self, title: str, subject: Subject, question: SweepOptions, runner: Runner) -> None:
        self.evaluations = 0
        self._title = title
        self._question = question
        self._runner = runner
        self._deadline = runner.deadline  # for the whole curve
        values = list(map(rational, question.at))
        self._subjects = [axis.subject_at(question.over, value, subject) for value in values]
        self._scopes = [axis.scope_at(question.over, value, question.search.scope) for value in values]
        self._found: dict[int, WorstCase] = {}

    def search(self, effort: Effort) -> list[Point]:
        at = self._question.at
        upwards = list(range(len(at)))
        downwards = upwards[::-1]
        visits = list(enumerate(upwards + downwards))
        for visit, k in self._runner.parts(visits, lambda visit: f"{self._title} at {at[visit[1]]}"):
            is_first = visit < len(upwards)
            budget = _half(effort.budget, round_up=is_first)
            if budget == 0 or self._has_no_time(k) or (not is_first and self._has_reached(k, effort.target)):
                continue
            seed = (effort.seed + visit) % 2**64  # or the second visit would repeat the first
            self._visit(k, dataclasses.replace(effort, budget=budget, seed=seed))
        # What a later search found may suit points that were searched before it.
        for k in self._runner.parts(upwards + downwards + upwards, lambda k: self._title):
            if k in self._found and not self._is_stopped() and self._neighbours_do_better(k):
                self._visit(k, dataclasses.replace(effort, budget=1))
        return [point_of(found, self._title, at[k]) for k, found in sorted(self._found.items())]

    def _is_stopped(self) -> bool:
        return self._runner.notes().interrupted or (bool(self._found) and self._deadline.passed())

    def _has_no_time(self, k: int) -> bool:
        """After an interrupt or the deadline, a point that was never searched is left out. It would look like a dip."""
        return self._is_stopped() or (k in self._found and self._runner.deadline.passed())

    def _has_reached(self, k: int, target: Score) -> bool:
        return k in self._found and to_score(supremum(self._found[k])) >= target

    def _visit(self, k: int, effort: Effort) -> None:
        measure = self._question.search.measure
        try:
            found = search_worst_case(
                self._subjects[k], self._scopes[k], measure, effort, self._runner, self._starts(k)
            )
        except OutOfTime:
            return
        except AdversaryError as error:
            where = f"{axis.short_name(self._question.over)} = {self._question.at[k]}"
            error.args = (f"{error}\nThe sweep was at {where}, for {self._title}.",)
            raise
        self.evaluations += found.evaluations
        self._found[k] = _better(self._found[k], found) if k in self._found else found

    def _starts(self, k: int) -> list[Profile[Rational]]:
        """The witnesses of the neighbouring points and of the highest one, reshaped for point k."""
        highest = max(self._found, key=lambda j: _rank(self._found[j]), default=k)
        model = self._subjects[k].setting.model
        starts = []
        for j, found in self._found.items():
            if abs(j - k) <= _NEIGHBOURS or j == highest:
                starts += warm_start.starts_from(found, self._scopes[j], self._scopes[k], model)
        return list(dict.fromkeys(starts))

    def _neighbours_do_better(self, k: int) -> bool:
        subject = self._subjects[k]
        space = model_space(subject.setting.model, self._scopes[k])
        question = RatioQuestion(subject.mechanism, subject.setting, space, self._question.search.measure)
        findings = from_cases(question, map(Case.without_lies, self._starts(k)))
        return any(finding.reach > to_score(supremum(self._found[k])) for finding in findings)


def _half(budget: int | None, round_up: bool) -> int | None:
    if budget is None:
        return None
    return (budget + 1) // 2 if round_up else budget // 2


def _better(earlier: WorstCase, later: WorstCase) -> WorstCase:
    """The better of two searches at one point. It counts the restarts of both."""
    kept, other = (later, earlier) if _rank(later) > _rank(earlier) else (earlier, later)
    agreeing = kept.agreeing_restarts
    if agree(to_float(to_score(supremum(kept))), to_float(to_score(supremum(other)))):
        agreeing += other.agreeing_restarts
    return dataclasses.replace(
        kept,
        restarts=kept.restarts + other.restarts,
        agreeing_restarts=agreeing,
        few_agreed=kept.few_agreed and agreeing < ENOUGH_RESTARTS,
    )


def _rank(found: WorstCase) -> tuple[Score, bool]:
    """Higher is worse for the mechanism. An attained score goes before a limit of the same value."""
    return to_score(supremum(found)), found.limit is None

"""From a search's best finding to the example that a user reads."""

import time
from contextlib import suppress
from typing import NamedTuple

from gmpy2 import mpq

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.outcome import Place
from adversary._numbers.types import INFINITY, Rational, Score, is_finite
from adversary._questions.candidate import Candidate, Case
from adversary._questions.question import Question, Replay
from adversary._runs.deadline import Deadline, overtime
from adversary._search import infinitesimal
from adversary._search.shrinking.coarsen import coarsen, part_of
from adversary._search.shrinking.shrink import shrink
from adversary._search.state import SearchState
from adversary._search.task import Finding

_FEW_AGENTS = 4  # at most, in an example that is easy to check by hand
_GRACE = 0.3  # seconds past a deadline, to make the answer readable


class Witness(NamedTuple):
    """A case to show, with its exact score."""

    case: Case[Rational]
    limit: Score | None  # a higher score, which is approached
    base: Case[Rational] | None  # what the case tends to, as its score tends to the limit
    score: Score
    comparison: Place[Rational] | None = None  # the outcome against which it has that score


def simplify(question: Question, state: SearchState, deadline: Deadline) -> Finding | None:
    """Shrink the best finding with each number of agents, in place. Returns the best of all."""
    deadline = _with_grace(deadline)
    best = state.best
    if best is None:
        return None
    best = shrink(question, best, deadline)
    for n, finding in list(state.by_agents.items()):
        if n != best.agents:
            state.by_agents[n] = shrink(question, finding, deadline, keep_agents=True)
    state.by_agents[best.agents] = best
    return state.best


def present(question: Question, finding: Finding, target: Score = INFINITY) -> Witness:
    """An attained finding as it is. For a limit, a witness within 1e-9 of it, or above 1e9 if it is infinite."""
    if not finding.attained:
        with suppress(OutOfTime):  # Without the time to approach a limit, its finding is still a witness.
            return _witness_of_limit(question, finding, target)
    return Witness(question.space.case(finding.candidate), None, None, finding.replay.score, finding.replay.comparison)


def small_finding(question: Question, state: SearchState, target: Score, deadline: Deadline) -> Finding:
    """The best finding with few agents and small denominators. It may fall short of the best, not of a target."""
    deadline = _with_grace(deadline)
    best = state.best
    assert best is not None
    small = SearchState({n: finding for n, finding in state.by_agents.items() if n <= _FEW_AGENTS}).best
    if small is None:  # Give up score for fewer agents.
        fewest = state.by_agents[min(state.by_agents)]
        small = shrink(question, fewest, deadline, least=part_of(fewest.reach, 4))
        if small.agents >= best.agents:
            small = best
    with suppress(OutOfTime), _cutoff.until(overtime(deadline, _GRACE)):
        small = coarsen(question, small, deadline)
    return best if small.replay.score < target <= best.replay.score else small


def check_repeatable(question: Question, case: Case[Rational]) -> None:
    """Refuse a mechanism that draws random numbers. Past the cutoff, the case is run only twice."""
    question.check_repeatable(case, 1)
    with suppress(OutOfTime):
        for _ in range(6):
            _cutoff.check()
            question.check_repeatable(case, 1)


def _with_grace(deadline: Deadline) -> Deadline:
    return Deadline(max(deadline.at, time.time()) + _GRACE)


def _witness_of_limit(question: Question, finding: Finding, target: Score) -> Witness:
    limit = finding.reach
    enough: Score = limit - infinitesimal.CLOSE if is_finite(limit) else 1 / infinitesimal.CLOSE
    if enough < target <= finding.replay.score:  # The finding has reached the target, so its witness must too.
        enough = target
    case, replay = _farthest_case(question, finding, enough)
    if replay.score >= limit:
        return Witness(case, None, None, replay.score, replay.comparison)
    shape, point = finding.candidate
    base = question.space.case(Candidate(shape, infinitesimal.base(point)))
    return Witness(case, limit, base, replay.score, replay.comparison)


def _farthest_case(question: Question, finding: Finding, enough: Score) -> tuple[Case[Rational], Replay]:
    """The first case that scores enough at a distance of 1/10, 1/100, ... from the base. Else the finding's own."""
    shape, point = finding.candidate
    base = infinitesimal.base(point)
    direction = infinitesimal.direction(point)
    for digits in range(1, 60):
        _cutoff.check()
        case = question.space.case(Candidate(shape, infinitesimal.nudge(base, direction, mpq(1, 10**digits))))
        replay = question.replay(case)
        if replay is not None and replay.score < enough and digits > 8:
            replay = question.replay(case, thorough=True)
        if replay is not None and replay.score >= enough and question.is_notable(replay.score):
            thorough = question.replay(case, thorough=True)
            return case, replay if thorough is None else thorough
    return question.space.case(finding.candidate), finding.replay

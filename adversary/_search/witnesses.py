"""From a search's best finding to the example that a user reads."""

import math
import time
from contextlib import suppress
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._domains.outcome import Place
from adversary._numbers.rationals import snap
from adversary._numbers.types import Rational
from adversary._questions.question import Question
from adversary._questions.space import Candidate, Case
from adversary._runs.deadline import overtime
from adversary._runs.runner import Deadline
from adversary._search import infinitesimal
from adversary._search.engine import SearchState
from adversary._search.points import moved
from adversary._search.shrink import shrink
from adversary._search.task import Finding, examine

_FEW = 4  # agents on a whiteboard
_GRACE = 0.3  # seconds past a deadline, to make the answer readable


class Witness(NamedTuple):
    case: Case
    limit: Rational | None  # a higher score, which is approached
    base: Case | None  # what the case tends to, as its score tends to the limit
    score: Rational
    comparison: Place = None  # the outcome against which it has that score


def simplify(question: Question, harvest: SearchState, deadline: Deadline) -> Finding | None:
    """Shrink the best finding with each number of agents, in place. Returns the best of all."""
    deadline = Deadline(max(deadline.at, time.time()) + _GRACE)
    if (best := harvest.best) is None:
        return None
    best = shrink(question, best, deadline)
    for n, finding in list(harvest.by_agents.items()):
        if n != best.agents:
            harvest.by_agents[n] = shrink(question, finding, deadline, keep_agents=True)
    harvest.by_agents[best.agents] = best
    return harvest.best


def present(question: Question, finding: Finding, target: Rational = math.inf) -> Witness:
    """An attained finding as it is. For a limit, a witness within 1e-9 of it, or above 1e9 if it is infinite."""
    as_found = Witness(
        question.space.case(finding.candidate), None, None, finding.replay.score, finding.replay.comparison
    )
    if not finding.attained:
        with suppress(OutOfTime):  # Without the time to approach a limit, its finding is still a witness.
            return _near_limit(question, finding, as_found, target)
    return as_found


def _near_limit(question: Question, finding: Finding, as_found: Witness, target: Rational) -> Witness:
    shape, point = finding.candidate
    case, _, _, score, comparison = as_found
    base, heading = infinitesimal.base(point), infinitesimal.direction(point)
    enough = 1 / infinitesimal.CLOSE if finding.reach == math.inf else finding.reach - infinitesimal.CLOSE
    if target <= score:
        enough = max(enough, target)
    for digits in range(1, 60):
        _cutoff.check()
        closer = question.space.case(Candidate(shape, infinitesimal.nudge(base, heading, mpq(1, 10**digits))))
        replay = question.replay(closer)
        if replay is not None and replay.score < enough and digits > 8:
            replay = question.replay(closer, thorough=True)
        if replay is not None and replay.score >= enough and question.is_notable(replay.score):
            case = closer
            score, _, comparison, _ = question.replay(closer, thorough=True) or replay
            break
    if score >= finding.reach:
        return Witness(case, None, None, score, comparison)
    return Witness(case, finding.reach, question.space.case(Candidate(shape, base)), score, comparison)


def check_repeatable(question: Question, case: Case) -> None:
    """Refuse a mechanism that draws random numbers. Past the cutoff, the case is run only twice."""
    question.check_repeatable(case, 1)
    with suppress(OutOfTime):
        for _ in range(6):
            _cutoff.check()
            question.check_repeatable(case, 1)


def for_whiteboard(question: Question, harvest: SearchState, target: Rational, deadline: Deadline) -> Finding:
    """The best finding with few agents and small denominators. It may fall short of the best, not of a target."""
    deadline = Deadline(max(deadline.at, time.time()) + _GRACE)
    best = harvest.best
    assert best is not None
    small = SearchState({n: x for n, x in harvest.by_agents.items() if n <= _FEW}).best
    if small is None:  # Give up score for fewer agents.
        fewest = harvest.by_agents[min(harvest.by_agents)]
        small = shrink(question, fewest, deadline, least=fewest.reach / 4)
        small = small if small.agents < best.agents else best
    with suppress(OutOfTime), _cutoff.until(overtime(deadline, _GRACE)):
        small = _coarsened(question, small, deadline)
    return best if small.replay.score < target <= best.replay.score else small


def _is_small(question: Question, finding: Finding, finest: int) -> bool:
    """Whether its numbers fit on a whiteboard."""
    profiles = question.space.case(finding.candidate)[:3]
    return all(x.denominator <= finest for p in profiles for x in (*p.locations, *p.alphas, *p.parameters.values()))


def _coarsened(question: Question, finding: Finding, deadline: Deadline) -> Finding:
    """The best finding close by with small denominators, if one keeps most of the score."""
    shape, point = finding.candidate
    frame, rng = question.space.frame_of(shape), Random(0)
    base, heading = infinitesimal.base(point), infinitesimal.direction(point)
    longest = max(map(abs, heading)) or 1
    for grids in ((12, 10, 8, 6, 4), (100,), (1000,)):
        if _is_small(question, finding, grids[0]):
            break
        best: Finding | None = None
        for trial in range(300):
            _cutoff.check()
            grid = grids[trial % len(grids)]
            start = (
                best.candidate.point if best and trial % 2 else infinitesimal.nudge(base, heading, 1 / (longest * grid))
            )
            rough = list(map(float, start))
            if trial >= len(grids):
                rough = [min(max(x + rng.choice((-1, 0, 0, 0, 1)) / grid, 0.0), 1.0) for x in rough]
                rough = moved(frame, rough, [], rng) if trial % 3 == 0 else rough
            found = examine(question, _on_grid(question, Candidate(shape, tuple(rough)), grid))
            if found and _is_small(question, found, grids[0]) and (best is None or found.rank > best.rank):
                best = found
            if best is not None and deadline.passed():
                break
        if best is not None and best.reach >= finding.reach / 2:
            return shrink(question, best, deadline)
    return finding


def _on_grid(question: Question, candidate: Candidate, grid: int) -> Candidate:
    """Each location, and each α itself, at a multiple of 1/grid unless it is as simple already."""

    def rounded(x: float) -> Rational:
        simple = snap(x, 1e-12)
        return simple if simple.denominator <= grid else mpq(round(x * grid), grid)

    frame = question.space.frame_of(candidate.shape)
    point = list(map(rounded, candidate.point))
    for j, alpha in enumerate(frame.alphas(candidate.point)[: frame.shares]):
        if (share := frame.share(j, rounded(alpha))) is not None:
            point[frame.positions + j] = share
    return Candidate(candidate.shape, tuple(point))

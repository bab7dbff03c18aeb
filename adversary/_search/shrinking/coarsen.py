"""Gives up some of a finding's score for small denominators."""

from random import Random
from typing import NamedTuple, cast

from gmpy2 import mpq

from adversary import _cutoff
from adversary._domains.profile import numbers_of
from adversary._domains.spaces import element
from adversary._domains.spaces.line import Line
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, ZERO, Rational, Score, is_finite
from adversary._questions.candidate import LOCATION, Candidate
from adversary._questions.question import Question
from adversary._questions.space import Frame
from adversary._runs.deadline import Deadline
from adversary._search import infinitesimal
from adversary._search.drafts import Draft
from adversary._search.points import clip, moved
from adversary._search.shrinking.shrink import shrink
from adversary._search.task import Finding, examine

_GRIDS = ((12, 10, 8, 6, 4), (100,), (1000,))  # denominators that are tried together, the largest first
_TRIALS = 300


class _Scale(NamedTuple):
    """A number is `offset + slope * coordinate`."""

    offset: Rational
    slope: Rational


def part_of(score: Score, divisor: int) -> Score:
    """The score divided by a positive number. Infinity stays as it is."""
    return score / divisor if is_finite(score) else score


def coarsen(question: Question, finding: Finding, deadline: Deadline) -> Finding:
    """A finding close by with small denominators and at least half of the score, or else the finding itself.

    On the real line it is first brought to a small scale.
    """
    rng = Random(0)
    finding = _scaled_down(question, finding, deadline)
    for grids in _GRIDS:
        if _has_denominators_up_to(question, finding, grids[0]):
            break
        best = _best_on_grids(question, finding, grids, deadline, rng)
        if best is not None and best.reach >= part_of(finding.reach, 2):
            return shrink(question, best, deadline)
    return finding


def _scaled_down(question: Question, finding: Finding, deadline: Deadline) -> Finding:
    """On the real line a gain may grow with the scale, without end. Then the smallest scale shows it best."""
    space = question.space
    frame = space.frame_of(finding.candidate.shape)
    if not isinstance(space.location, Line):
        return finding
    entries = [entry for entry in frame.entries if entry.part == LOCATION]
    locations = cast(list[Rational], frame.values(finding.candidate.point)[: len(entries)])
    scale = max(map(abs, infinitesimal.base(locations)))
    while scale > 1:
        _cutoff.check()
        draft = Draft.of(space, finding.candidate)
        for entry, x in zip(entries, locations):
            draft = draft.with_value(entry, *space.location.encode(x / scale))
        candidate = draft.candidate(space)
        found = None if candidate is None else examine(question, candidate)
        if found is not None and question.is_notable(found.reach):
            return shrink(question, found, deadline)
        scale /= 10
    return finding


def _has_denominators_up_to(question: Question, finding: Finding, largest: int) -> bool:
    case = question.space.case(finding.candidate)
    profiles = (case.truth, case.before, case.after)
    return all(x.denominator <= largest for p in profiles for x in numbers_of(p))


def _best_on_grids(
    question: Question, finding: Finding, grids: tuple[int, ...], deadline: Deadline, rng: Random
) -> Finding | None:
    """Round the finding to each grid, then try random neighbours of it and of the best so far, in turn."""
    shape, point = finding.candidate
    frame = question.space.frame_of(shape)
    base = infinitesimal.base(point)
    direction = infinitesimal.direction(point)
    scales = _scales(frame)
    longest = max(abs(d) * slope for d, (_, slope) in zip(direction, scales)) if any(direction) else ONE
    best: Finding | None = None
    for trial in range(_TRIALS):
        _cutoff.check()
        grid = grids[trial % len(grids)]
        if best is not None and trial % 2 == 1:
            start = best.candidate.point
        else:  # An infinitesimal part becomes one step of the grid.
            start = infinitesimal.nudge(base, direction, 1 / (longest * grid))
        rough = list(map(float, start))
        if trial >= len(grids):
            rough = [
                clip(x + rng.choice((-1, 0, 0, 0, 1)) / (grid * float(slope))) for x, (_, slope) in zip(rough, scales)
            ]
            if trial % 3 == 0:
                rough = moved(frame, rough, [], rng)
        found = examine(question, _on_grid(frame, scales, rough, grid))
        is_better = found is not None and (best is None or found.rank > best.rank)
        if found is not None and is_better and _has_denominators_up_to(question, found, grids[0]):
            best = found
        if best is not None and deadline.passed():
            break
    return best


def _scales(frame: Frame) -> list[_Scale]:
    """For each coordinate, how it gives a number of a location or an attribute. Any other stands for itself."""
    scales = [_Scale(ZERO, ONE)] * frame.dimension
    for _, part, _, choices, span in frame.entries:
        domain = frame.space.domains[part]
        # Inside the cube, since a domain may be joined at its faces.
        low, high = (domain.decode(choices, [mpq(k, 3)] * domain.dimension, ZERO) for k in (1, 2))
        moving = [(a, b) for a, b in zip(element.numbers_of(low), element.numbers_of(high)) if a != b]
        scales[span] = [_Scale(2 * a - b, 3 * (b - a)) for a, b in moving]
    return scales


def _on_grid(frame: Frame, scales: list[_Scale], rough: list[float], grid: int) -> Candidate[Rational]:
    """Each number of a location or an attribute, and each α itself, at a multiple of 1/grid unless it is as simple."""

    def rounded(x: float) -> Rational:
        simple = snap(x, 1e-12)
        return simple if simple.denominator <= grid else mpq(round(x * grid), grid)

    point = []
    for x, (offset, slope) in zip(rough, scales):
        value = rounded(float(offset) + float(slope) * x)
        point.append(min(max((value - offset) / slope, ZERO), ONE))
    for group, alpha in enumerate(frame.alphas(rough)[: frame.alpha_count]):
        share = frame.share(group, rounded(alpha))
        if share is not None:
            point[frame.location_count + group] = share
    return Candidate(frame.shape, tuple(point))

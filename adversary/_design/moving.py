"""Cases with their agents moved, so that what beat one member may beat another."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise

from adversary._design.family import Member
from adversary._numbers.rationals import rational
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._questions.candidate import Candidate, Case
from adversary._questions.question import Question, Unsure
from adversary._questions.space import Space
from adversary._search.known import to_candidate

_MOST_GAPS = 8
_MINIATURE = ONE / 10_000


def mirrored(space: Space, case: Case[Rational]) -> Iterator[Case[Rational]]:
    """The case with each coordinate x of a location turned into 1 - x."""
    candidate = to_candidate(space, case)
    if candidate is not None:
        yield space.case(_moved(space, candidate, lambda xs: [1 - x for x in xs]))


def miniatures(question: Question, case: Case[Rational]) -> Iterator[Case[Rational]]:
    """The case shrunk towards either of its ends, where it scores as high.

    A witness rules out a phantom at 1/3, but not at 1/4, and so on. Its miniature ends that chase at once.
    """
    space = question.space
    candidate = to_candidate(space, case)
    original = question.replay(case)
    if candidate is None or original is None:
        return
    for end in (min, max):
        small = space.case(_moved(space, candidate, partial(_shrunk, end=end)))
        replay = question.replay(small)
        if replay is not None and replay.score >= original.score:
            yield small


def _shrunk(xs: Sequence[Rational], end: Callable[[Sequence[Rational]], Rational]) -> list[Rational]:
    return [end(xs) + (x - end(xs)) * _MINIATURE for x in xs]


def fitted_to(member: Member, question: Question, cases: Iterable[Case[Rational]], most: int) -> list[Case[Rational]]:
    """The cases that score highest when they are squeezed between two of the member's numbers, read as locations.

    A phantom at 1/1000 may escape every witness of a pool, and yet fall to the same ones at a thousandth of their size.
    """
    space = question.space
    marks = sorted({ZERO, ONE, *map(rational, question.coordinates_in(map(float, member)))})
    narrowest_first = sorted(pairwise(marks), key=lambda gap: gap[1] - gap[0])
    scores: dict[Candidate[Rational], float] = {}
    for candidate in filter(None, (to_candidate(space, case) for case in cases)):
        for low, high in narrowest_first[:_MOST_GAPS] if len(marks) > 2 else ():
            moved = _moved(space, candidate, lambda xs, low=low, high=high: _spread(xs, low, high))
            with suppress(Unsure):
                scores[moved] = question.score(space.case(Candidate(moved.shape, tuple(map(float, moved.point)))))
    return [space.case(moved) for moved in sorted(scores, key=scores.__getitem__, reverse=True)[:most]]


def _spread(xs: Sequence[Rational], low: Rational, high: Rational) -> list[Rational]:
    """The numbers scaled to reach from `low` to `high`."""
    least = min(xs, default=ZERO)
    width = max(xs, default=ZERO) - least or ONE
    return [low + (high - low) * (x - least) / width for x in xs]


def _moved(space: Space, candidate: Candidate[Rational], move: Callable[..., list[Rational]]) -> Candidate[Rational]:
    shape, point = candidate
    end = space.frame_of(shape).location_count
    return Candidate(shape, (*move(point[:end]), *point[end:]))

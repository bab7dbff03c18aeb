"""From a promising float point to an exact finding: a local search, then snapping to simple fractions."""

import math
from collections.abc import Callable, Iterator, Sequence

from adversary import _cutoff
from adversary._numbers.rationals import snap
from adversary._questions.space import Candidate, Frame
from adversary._search import infinitesimal
from adversary._search.points import clip
from adversary._search.task import SearchTask

_TOLERANCES = (3e-2, 1e-2, 3e-3, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-10, 1e-12, 1e-14)


def polish(ledger: SearchTask, frame: Frame, start: Sequence[float], score: float) -> None:
    """Climb within the face that the point lies on, and confirm the result if it may be the task's best."""
    point = list(start)
    if not ledger.question.is_notable(score) or score == -math.inf:
        return
    for size in (0.1, 0.01):
        blocks = _free_blocks(ledger, frame, point, score)
        if not blocks:
            break

        def place(values: Sequence[float], blocks: list[list[int]] = blocks, base: list[float] = point) -> list[float]:
            new = base.copy()
            for block, value in zip(blocks, values):
                for i in block:
                    new[i] = clip(value)
            return new

        before, checkpoint = score, 3e-2
        start_values = [point[block[0]] for block in blocks]
        for score, values, width, spread in _simplex(
            lambda v: ledger.score(frame, place(v)), start_values, before, size
        ):
            point = place(values)
            if width < checkpoint:
                checkpoint = width / 5
                if score + 30 * spread < ledger.best_score - 1e-9:
                    return  # This hill is lower than one that the task has already climbed.
                if _simple_summit(ledger, frame, point, score, width, blocks):
                    return
        if score <= before + 1e-14:
            break
    settle(ledger, frame, point, score)


def _free_blocks(ledger: SearchTask, frame: Frame, point: list[float], score: float) -> list[list[int]]:
    """The coordinates that matter and are not held by an end of their range.

    Locations that coincide move together, unless one gains by leaving.
    """
    blocks: dict[object, list[int]] = {}
    for i, x in enumerate(point):
        blocks.setdefault(x if i < frame.positions else (i,), []).append(i)

    def change(block: list[int]) -> float:
        x = point[block[0]]
        nudged = x + 1e-4 if x < 0.5 else x - 1e-4
        return ledger.score(frame, [nudged if i in block else y for i, y in enumerate(point)]) - score

    free = []
    for block in blocks.values():
        leavers = [i for i in block if change([i]) > 1e-13] if len(block) > 1 else []
        free += [[i] for i in leavers]
        if rest := [i for i in block if i not in leavers]:
            slope = change(rest)
            free += [rest] if slope > 1e-13 or (slope < -1e-13 and 0 < point[rest[0]] < 1) else []
    return free


def _simple_summit(
    ledger: SearchTask, frame: Frame, point: list[float], score: float, width: float, blocks: list[list[int]]
) -> bool:
    """Confirm a simple point close by that scores no less. True if the search has closed in on it."""
    for tolerance in (width, width / 4):
        simple = list(infinitesimal.from_floats(point))
        for i in [i for block in blocks for i in block]:
            simple[i] = snap(point[i], tolerance)
            if simple[i].denominator ** 2 * tolerance > 0.5:
                break  # So fine a fraction lies near any number.
        else:
            if ledger.score(frame, list(map(float, simple))) >= max(score, ledger.best_score) - 1e-13:
                finding = ledger.confirm(Candidate(frame.shape, tuple(simple)))
                return finding is not None and finding.reach >= score - 1e-13 and width < 1e-5
    return False


def _simplex(
    f: Callable[[list[float]], float], start: list[float], score: float, size: float
) -> Iterator[tuple[float, list[float], float, float]]:
    """Nelder and Mead's method, upwards. Yields the best score and point, and the simplex's width and range of scores.

    scipy's version costs more for each step than scoring a profile does.
    """
    d = len(start)
    corners = [(score, start)]
    for i, x in enumerate(start):
        corner = [*start[:i], x + size if x < 0.5 else x - size, *start[i + 1 :]]
        corners.append((f(corner), corner))
    for _ in range(150 * d):
        corners.sort(reverse=True)
        (top, best), (bottom, worst) = corners[0], corners[-1]
        width = max([abs(a - b) for _, corner in corners[1:] for a, b in zip(corner, best)])
        yield top, best, width, top - bottom
        if width < 1e-15 or top - bottom <= 1e-16 * abs(top):
            return
        centre = [sum(column) / d for column in zip(*[corner for _, corner in corners[:-1]])]
        point = [2 * c - w for c, w in zip(centre, worst)]
        value = f(point)
        if value > top:
            farther = [3 * c - 2 * w for c, w in zip(centre, worst)]
            corners[-1] = max((value, point), (f(farther), farther))
        elif value > corners[-2][0]:
            corners[-1] = value, point
        else:
            point = [(c + x) / 2 for c, x in zip(centre, point if value > bottom else worst)]
            if (inner := f(point)) > max(value, bottom):
                corners[-1] = inner, point
            else:
                halves = [[(a + b) / 2 for a, b in zip(corner, best)] for _, corner in corners[1:]]
                corners[1:] = [(f(corner), corner) for corner in halves]


def settle(ledger: SearchTask, frame: Frame, point: Sequence[float], score: float) -> None:
    """Replay a float point at ever finer fractions. Where snapping falls off a cliff, approach its edge instead."""
    if score <= ledger.best_score - 1e-9 or (
        ledger.best and ledger.best.attained and score < ledger.best_score + 1e-14
    ):
        return
    if not ledger.question.is_notable(score) or score == -math.inf:
        return
    fine, last = infinitesimal.from_floats(point), None
    for tolerance in _TOLERANCES:
        simple = tuple([snap(x, tolerance) for x in point])
        if simple == last:
            continue
        last = simple
        _cutoff.check()
        finding = ledger.confirm(Candidate(frame.shape, simple))
        if simple != fine and (finding is None or finding.reach < score - 1e-3):
            finding = ledger.confirm(Candidate(frame.shape, infinitesimal.approach(simple, fine)))
        if simple == fine or (finding is not None and finding.reach >= score - 1e-15):
            return
    ledger.confirm(Candidate(frame.shape, fine))

"""Edits that propose simpler numbers for the same shape."""

import math
from collections.abc import Iterator
from typing import TypeAlias

from gmpy2 import mpq

from adversary._numbers.rationals import snap
from adversary._numbers.types import ZERO, Rational
from adversary._questions.candidate import Candidate
from adversary._questions.space import Frame, Space
from adversary._search import infinitesimal

_Vector: TypeAlias = tuple[Rational, ...]

_COARSE_GRIDS = (1, 2, 3, 4, 5, 6, 8, 10, 100)


def rounder_numbers(space: Space, candidate: Candidate[Rational]) -> Iterator[Candidate[Rational]]:
    """Simplify the infinitesimal part, then round all numbers at once, then each alone."""
    frame = space.frame_of(candidate.shape)
    base = infinitesimal.base(candidate.point)
    direction = infinitesimal.direction(candidate.point)
    if any(direction):
        yield Candidate(candidate.shape, base)
        for simpler in _simpler_directions(frame, base, direction):
            yield Candidate(candidate.shape, infinitesimal.nudge(base, simpler))
    for point in _all_rounded(base, direction):
        yield Candidate(candidate.shape, point)
    for point in _one_rounded(frame, base):
        yield Candidate(candidate.shape, infinitesimal.nudge(point, direction) if any(direction) else point)


def _simpler_directions(frame: Frame, base: _Vector, direction: _Vector) -> Iterator[list[Rational]]:
    """Other directions from which to approach the base."""
    signs = [mpq(int(d > 0) - int(d < 0)) for d in direction]
    for i, sign in enumerate(signs):
        if sign:
            yield [sign if k == i else ZERO for k in range(len(direction))]
    yield signs
    levels = sorted({ZERO, *direction})  # the smallest whole numbers in the same order
    yield [mpq(levels.index(d) - levels.index(ZERO)) for d in direction]
    longest = max(map(abs, direction))
    for tolerance in (0.1, 1e-2, 1e-4):
        yield [snap(d / longest, tolerance) for d in direction]
    for i, d in enumerate(direction):
        for simpler in {ZERO, signs[i]} - {d}:
            yield [*direction[:i], simpler, *direction[i + 1 :]]
    for x in set(base[: frame.location_count]):  # Of agents who tend to one location, one can be at it.
        together = [i for i in range(frame.location_count) if base[i] == x]
        offsets = [direction[i] for i in together]
        still = max(offsets) if x == 1 else min(offsets)
        yield [d - still if i in together else d for i, d in enumerate(direction)]


def _all_rounded(base: _Vector, direction: _Vector) -> Iterator[_Vector]:
    """The point with every number rounded, to ever more digits."""
    finest = max(x.denominator for x in base)
    for digits in range(1, min(len(str(finest)) * 2 - 2, 14)):
        rounded = tuple(snap(x, 10.0**-digits) for x in base)
        yield infinitesimal.nudge(rounded, direction)
        if digits in (3, 5) and rounded != base and not any(direction):  # Tiny gaps may be on their way to a limit.
            yield infinitesimal.nudge_towards(rounded, base)


def _one_rounded(frame: Frame, base: _Vector) -> Iterator[_Vector]:
    """The point with one number simpler: with the locations that coincide with it, and alone."""
    for i, x in enumerate(base):
        blocks = [[i]]
        if i < frame.location_count:
            together = [k for k in range(frame.location_count) if base[k] == x]
            if len(together) > 1 and i == together[0]:
                blocks = [together, [i]]
        for value in _simpler_values(frame, base, i):
            for block in blocks:
                yield tuple([value if k in block else y for k, y in enumerate(base)])


def _simpler_values(frame: Frame, base: _Vector, i: int) -> list[Rational]:
    """What to try for coordinate i. For an α it is the α that should be simple, and not its share of the range."""
    x = base[i]
    if i < frame.location_count:
        other_locations = sorted(set(base[: frame.location_count]) - {x})
        return _simpler_numbers(x) + other_locations
    group = i - frame.location_count
    if group >= frame.alpha_count:  # one of the model's parameters, or of an attribute
        return _simpler_numbers(x)
    if not x:
        return []
    shares = [frame.share(group, alpha) for alpha in _simpler_numbers(frame.alphas(base)[group])]
    return [ZERO, *(share for share in shares if share is not None)]


def _simpler_numbers(x: Rational) -> list[Rational]:
    """Simplest first: the ends, the nearest fractions on coarse grids, then the convergents."""
    if x.denominator == 1:
        return [ZERO] if x else []
    grids = [grid for grid in _COARSE_GRIDS if grid < x.denominator]
    near = [mpq(math.floor(x * grid) + up, grid) for grid in grids for up in (0, 1)]
    near += [snap(x, 10.0**-digits) for digits in range(2, min(len(str(x.denominator)) * 2, 14))]
    return [y for y in dict.fromkeys(near) if y != x]

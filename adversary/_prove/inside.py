"""Points of a cell, other than the one that is known. The cell may be as thin as a line, and that point a corner."""

from collections.abc import Iterator
from functools import lru_cache
from random import Random

from gmpy2 import mpq

from adversary._numbers import polynomial as poly
from adversary._numbers.tape import EQUAL
from adversary._numbers.types import ZERO, Rational
from adversary._prove.conditions import Assignment, Conjunction, Terms

Vector = list[Rational]

_REFLECTIONS = 12  # After that many, the walls that are still in the way may leave no room between them.
_MISSES = 3  # at the start, after which the cell is taken to be a point
_STEPS = [mpq(1, 4**k) for k in (0, 1, 2, 3, 4, 6, 10, 16, 30)]


@lru_cache(maxsize=2048)  # A cell recurs with each labelling of the groups.
def points_inside(cell: Conjunction, start: Assignment, count: int) -> tuple[Assignment, ...]:
    """Up to `count` points. There are fewer if the cell is a single point, or if its equations are curved."""
    return tuple(_walk(cell, start, count))


def _walk(cell: Conjunction, start: Assignment, count: int) -> Iterator[Assignment]:
    rng = Random(hash(start))
    walls = _walls(cell, start)
    misses = 0
    for found in range(count):
        point = _step(cell, start, _direction(walls, len(start), rng))
        if point is None:
            misses += 1
            if misses > found and misses == _MISSES:
                return
        else:
            yield point
            if walls and found < 2:  # From there, fewer walls are in the way.
                start = point
                walls = _walls(cell, point)


def _step(cell: Conjunction, start: Assignment, direction: Vector) -> Assignment | None:
    """The furthest of a few points in this direction that is still in the cell."""
    for step in _STEPS if any(direction) else ():
        point = tuple(x + step * dx for x, dx in zip(start, direction))
        if all(condition.holds(point) for condition in reversed(cell)):
            return point
    return None


def _walls(cell: Conjunction, point: Assignment) -> list[tuple[Vector, frozenset[int]]]:
    """The conditions on whose boundary the point lies: each one's gradient, and the signs that it allows."""
    allowed: dict[Terms, frozenset[int]] = {}
    for terms, signs in cell:
        allowed[terms] = signs & allowed.get(terms, signs)
    walls = []
    for terms, signs in allowed.items():
        if not poly.evaluate(dict(terms), point):
            slopes = poly.gradient(dict(terms), point)
            walls.append(([slopes.get(variable, ZERO) for variable in range(len(point))], signs))
    return sorted(walls, key=lambda wall: wall[1] != EQUAL)


def _direction(walls: list[tuple[Vector, frozenset[int]]], dimension: int, rng: Random) -> Vector:
    """A random direction that crosses no wall. It is reflected in a wall that it would cross, or kept along it."""
    direction = [mpq(rng.randrange(-(10**6), 10**6), 3_000_017) for _ in range(dimension)]
    along: list[Vector] = []  # the normals of the walls that it keeps to, made orthogonal
    for turn in range(_REFLECTIONS + dimension):
        crossed = next((wall for wall in walls if _sign(_dot(wall[0], direction)) not in wall[1]), None)
        if crossed is None:
            break
        normal, signs = crossed
        for other in along:
            normal = _without(normal, other, 1)
        if signs == EQUAL or turn >= _REFLECTIONS:
            along.append(normal)
            direction = _without(direction, normal, 1)
        else:
            direction = _without(direction, normal, 2)
    return direction


def _without(vector: Vector, normal: Vector, times: int) -> Vector:
    """The vector less its part along the normal: once to project it, and twice to reflect it."""
    share = times * _dot(vector, normal) / _dot(normal, normal)
    return [x - share * n for x, n in zip(vector, normal)]


def _dot(first: Vector, second: Vector) -> Rational:
    return sum([a * b for a, b in zip(first, second) if a], ZERO)


def _sign(x: Rational) -> int:
    return int(x > 0) - int(x < 0)

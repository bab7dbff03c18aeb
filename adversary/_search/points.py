"""Random points, and random moves of them, drawn to where mechanisms tend to break.

That is at the ends of the line, where agents coincide or almost do, at simple fractions, and with α at 0 or its cap.
"""

from collections.abc import Sequence
from random import Random

from adversary._questions.space import Frame
from adversary._search.shapes import random_below


def clip(x: float) -> float:
    """The nearest number in [0, 1]."""
    if x < 0.0:
        return 0.0
    return 1.0 if x > 1.0 else x


def random_point(frame: Frame, rng: Random) -> list[float]:
    point = [_random_coordinate(rng) for _ in range(frame.dimension)]
    style = rng.random()
    location_count = frame.location_count
    if location_count > 1:
        i = random_below(rng, location_count)
        j = (i + 1 + random_below(rng, location_count - 1)) % location_count
        if style < 0.5:  # one at each end
            point[i] = 0.0
            point[j] = 1.0
        elif style < 0.6:
            point[i] = point[j]
        elif style < 0.65:
            point[i] = clip(_beside(point[j], rng))
        elif style < 0.75:  # all apart, in order from one side
            point[:location_count] = sorted([rng.random() for _ in range(location_count)], reverse=style < 0.7)
    return point


def moved(frame: Frame, point: Sequence[float], locations_to_try: Sequence[float], rng: Random) -> list[float]:
    """The point with one coordinate changed, and perhaps with it the locations that coincide with that one."""
    new = list(point)
    location_count = frame.location_count
    if rng.random() < 0.85:
        i = frame.cost_coordinates[random_below(rng, len(frame.cost_coordinates))]
    else:
        i = random_below(rng, len(new))
    old = new[i]
    draw = rng.random()
    if draw < 0.4:
        x = _random_coordinate(rng)
    elif draw < 0.65 or i >= location_count:
        x = old + (rng.random() - 0.5) * 10 ** (-2 * rng.random() ** 2)
    elif draw < 0.97:  # to another location, beside it, halfway to a third, or to the mirror image of a third
        chosen = new[random_below(rng, location_count)]
        other = new[random_below(rng, location_count)]
        if locations_to_try and rng.random() < 0.4:
            chosen = locations_to_try[random_below(rng, len(locations_to_try))]
        if draw < 0.8:
            x = chosen
        elif draw < 0.9:
            x = _beside(chosen, rng)
        elif draw < 0.94:
            x = (chosen + other) / 2
        else:
            x = 2 * chosen - other
    else:  # Everyone closes in on one agent, or spreads out from it.
        factor = 10 ** (1 - 4 * rng.random())
        new[:location_count] = [clip(old + (y - old) * factor) for y in new[:location_count]]
        return new
    x = clip(x)
    new[i] = x
    if i < location_count and rng.random() < 0.4:
        new[:location_count] = [x if y == old else y for y in new[:location_count]]
    return new


def reports_to_try(point: Sequence[float], frame: Frame, locations_to_try: Sequence[float], rng: Random) -> list[float]:
    """False locations to try: the ends, the other locations and the given ones, points beside them, and a grid."""
    known = {*point[: frame.location_count], *locations_to_try}
    shift = rng.random()
    grid = [(step + shift) / 4 for step in range(4)]
    beside = [clip(_beside(x, rng)) for x in known]
    return [0.0, 1.0, *known, *beside, *grid]


def _random_coordinate(rng: Random) -> float:
    draw = rng.random()
    if draw < 0.2:
        return 0.0
    if draw < 0.4:
        return 1.0
    if draw < 0.8:  # a fraction strictly between them, the simpler the likelier
        denominator = 2 + int(11 * rng.random() ** 2.5)
        return (1 + random_below(rng, denominator - 1)) / denominator
    return rng.random()


def _beside(x: float, rng: Random) -> float:
    """A number near x, at a distance that is drawn on a logarithmic scale."""
    gap: float = 10 ** (-1 - 9 * rng.random() ** 2)
    return x + gap if rng.random() < 0.5 else x - gap

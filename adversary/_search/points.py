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
    end = frame.location_count
    stride = frame.stride
    if end > stride:
        locations = end // stride
        first = random_below(rng, locations)
        second = (first + 1 + random_below(rng, locations - 1)) % locations
        for axis in range(stride):
            i = first * stride + axis
            j = second * stride + axis
            if style < 0.5:  # one at each end
                point[i] = 0.0
                point[j] = 1.0
            elif style < 0.6:
                point[i] = point[j]
            elif style < 0.65:
                point[i] = clip(_beside(point[j], rng))
            elif style < 0.75:  # all apart, in order from one side
                point[axis:end:stride] = sorted([rng.random() for _ in range(locations)], reverse=style < 0.7)
            if axis + 1 < stride and rng.random() < 0.5:
                style = rng.random()
    for part in range(1, len(frame.space.domains)):
        if frame.space.dimensions[part] and rng.random() < 0.2:  # All agents are alike in this attribute.
            spans = [entry.span for entry in frame.entries if entry.part == part and not entry.is_false]
            for span in spans:
                point[span] = point[spans[0]]
    return point


def moved(frame: Frame, point: Sequence[float], locations_to_try: Sequence[float], rng: Random) -> list[float]:
    """The point with one coordinate changed, and perhaps with it the locations or attributes that coincide with it.

    Where a location has several coordinates, it is compared with the others along one axis.
    """
    new = list(point)
    if rng.random() < 0.85 and frame.cost_coordinates:
        i = frame.cost_coordinates[random_below(rng, len(frame.cost_coordinates))]
    else:
        i = random_below(rng, len(new))
    is_location = i < frame.location_count
    axis = _axis(frame, i) if is_location else slice(0)
    locations = new[axis]
    old = new[i]
    draw = rng.random()
    if draw < 0.4:
        x = _random_coordinate(rng)
    elif draw < 0.65 or not is_location:
        x = old + (rng.random() - 0.5) * 10 ** (-2 * rng.random() ** 2)
    elif draw < 0.97:  # to another location, beside it, halfway to a third, or to the mirror image of a third
        chosen = locations[random_below(rng, len(locations))]
        other = locations[random_below(rng, len(locations))]
        if locations_to_try and rng.random() < 0.4:
            given = locations_to_try[axis.start :: axis.step]
            chosen = given[random_below(rng, len(given))]
        if draw < 0.8:
            x = chosen
        elif draw < 0.9:
            x = _beside(chosen, rng)
        elif draw < 0.94:
            x = (chosen + other) / 2
        else:
            x = 2 * chosen - other
    else:  # Everyone closes in on one agent, or spreads out from it.
        new[axis] = scaled(locations, old, 10 ** (1 - 4 * rng.random()))
        return new
    x = clip(x)
    new[i] = x
    if is_location and rng.random() < 0.4:
        new[axis] = [x if y == old else y for y in locations]
    elif i >= frame.first_attribute and rng.random() < 0.3:
        new[frame.first_attribute :] = [x if y == old else y for y in new[frame.first_attribute :]]
    return new


def stretched(frame: Frame, point: Sequence[float], rng: Random) -> list[float]:
    """The point with its locations a little farther from an outermost one, or nearer. A ratio's ridges run that way."""
    new = list(point)
    axis = _axis(frame, random_below(rng, frame.stride))
    centre = min(new[axis]) if rng.random() < 0.5 else max(new[axis])
    new[axis] = scaled(new[axis], centre, 1 + (rng.random() - 0.5) * 10 ** (-1.5 * rng.random()))
    return new


def scaled(locations: Sequence[float], centre: float, factor: float) -> list[float]:
    return [clip(centre + (x - centre) * factor) for x in locations]


def spanning(locations: Sequence[float], low: float | None, high: float | None) -> list[float]:
    """The locations stretched evenly to reach from `low` to `high`. With None, that end stays where it is."""
    first, last = min(locations), max(locations)
    if first == last:
        return list(locations)
    low = first if low is None else low
    high = last if high is None else high
    return [high if x == last else low + (high - low) * (x - first) / (last - first) for x in locations]


def moved_between(frame: Frame, point: Sequence[float], rng: Random) -> list[float]:
    """The point with one location moved anywhere between the outermost ones, which stay. Unchanged if none can move."""
    new = list(point)
    axis = _axis(frame, random_below(rng, frame.stride))
    locations = new[axis]
    low, high = min(locations), max(locations)
    inner = [i for i, x in enumerate(locations) if low < x < high or locations.count(x) > 1]
    if inner:
        locations[inner[random_below(rng, len(inner))]] = low + (high - low) * rng.random()
        new[axis] = locations
    return new


def false_coordinates(frame: Frame) -> Sequence[int]:
    """The coordinates of the values that are misreported."""
    clusters = len(frame.shape.clusters)
    locations = range(clusters * frame.stride, frame.location_count)
    if not frame.space.attributes or frame.space.is_finite:
        return locations
    first = frame.first_attribute + clusters * sum(frame.space.dimensions[1:])
    return [*locations, *range(first, frame.dimension)]


def reports_to_try(
    point: Sequence[float], frame: Frame, i: int, locations_to_try: Sequence[float], rng: Random
) -> list[float]:
    """What to try for a false coordinate: the ends, what others have and the given ones, points beside, and a grid."""
    if i < frame.location_count:
        axis = _axis(frame, i)
        known = {*point[axis], *locations_to_try[axis.start :: axis.step]}
    else:
        known = {*point[frame.first_attribute :]}
    shift = rng.random()
    grid = [(step + shift) / 4 for step in range(4)]
    beside = [clip(_beside(x, rng)) for x in known]
    return [0.0, 1.0, *known, *beside, *grid]


def _axis(frame: Frame, i: int) -> slice:
    """The coordinate of each location that corresponds to coordinate i."""
    return slice(i % frame.stride, frame.location_count, frame.stride)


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

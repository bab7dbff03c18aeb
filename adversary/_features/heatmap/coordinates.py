"""The numbers of a profile that a heat map can vary."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from adversary._domains.alpha import alpha_cap
from adversary._domains.profile import Profile, group_sizes
from adversary._errors import InputError, unknown
from adversary._features.heatmap.result import Coordinate
from adversary._models.model import Model
from adversary._numbers.rationals import rational, to_fraction
from adversary._numbers.reading import read_number
from adversary._numbers.types import Rational


def choose_sides(witness: Profile[Fraction], model: Model, x: str | None, y: str | None) -> list[Coordinate]:
    """The two that are named. By default, those in which the witness is strictly inside its range come first."""
    coordinates = [side for side in _coordinates(witness, model) if side.low < side.high]
    named = [_find(name, coordinates) for name in (x, y) if name is not None]
    spare = [side for side in coordinates if side not in named]
    spare.sort(key=lambda side: not side.low < side.at < side.high)
    if len(named) + len(spare) < 2:
        raise InputError(
            "A landscape needs two coordinates, and this profile has one. Give a profile with more agents."
        )
    if len(named) == 2 and named[0] == named[1]:
        raise InputError(
            "--x and --y are one coordinate: agents alike in location and group move together. Change one."
        )
    return [spare.pop(0) if name is None else named.pop(0) for name in (x, y)]


def _coordinates(witness: Profile[Fraction], model: Model) -> Iterator[Coordinate]:
    for agents in _clusters(witness):
        at = witness.locations[agents[0]]
        yield Coordinate(f"x{agents[0] + 1}", "locations", tuple(agents), at, Fraction(0), Fraction(1))
    for group, size in enumerate(group_sizes(witness)):
        if model.alphas and size:
            alpha = witness.alphas[group]
            highest = max(to_fraction(alpha_cap(size)), alpha)
            yield Coordinate(f"alpha{group + 1}", "alphas", (group,), alpha, Fraction(0), highest)
    for name, (low, high) in model.parameters.items():
        yield Coordinate(name, "parameters", (name,), witness.parameters[name], Fraction(low), Fraction(high))


def _clusters(witness: Profile[Fraction]) -> list[list[int]]:
    alike = defaultdict(list)
    for agent, location_and_group in enumerate(zip(witness.locations, witness.groups)):
        alike[location_and_group].append(agent)
    clusters = list(alike.values())
    if len(clusters) == 1 and len(clusters[0]) > 1:  # Everyone is in one place, so let the first agent leave.
        return [[0], clusters[0][1:]]
    return clusters


def _find(name: str, coordinates: list[Coordinate]) -> Coordinate:
    """A cluster answers to the name of any of its agents."""
    for side in reversed(coordinates):
        agents = side.entries if side.field == "locations" else ()
        if name == side.name or name in [f"x{int(agent) + 1}" for agent in agents]:
            return side
    raise unknown("coordinate", name, [side.name for side in coordinates][:20])


def zoomed(side: Coordinate, radius: object) -> Coordinate:
    """The coordinate with its range cut to this distance from the witness."""
    if radius is None:
        return side
    distance = to_fraction(read_number(radius, "--radius"))
    if distance < Fraction(1, 10**9):
        raise InputError(f"--radius needs a number of at least 1e-9, such as 1/10, not {distance}.")
    return dataclasses.replace(side, low=max(side.low, side.at - distance), high=min(side.high, side.at + distance))


def moved(profile: Profile[Rational], side: Coordinate, share: Rational) -> Profile[Rational]:
    """The profile with this coordinate at a share of its range."""
    value = rational(side.low) + share * rational(side.high - side.low)
    if side.field == "parameters":
        return dataclasses.replace(profile, parameters={**profile.parameters, side.name: value})
    numbers = list(profile.locations if side.field == "locations" else profile.alphas)
    for index in side.entries:
        numbers[int(index)] = value
    if side.field == "locations":
        return dataclasses.replace(profile, locations=tuple(numbers))
    return dataclasses.replace(profile, alphas=tuple(numbers))

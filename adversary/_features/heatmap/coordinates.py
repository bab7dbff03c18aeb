"""The numbers of a profile that a heat map can vary."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Literal, cast

from adversary._domains.alpha import alpha_cap
from adversary._domains.profile import Profile, group_sizes
from adversary._domains.spaces.cycle import Cycle
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import Element
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.plane import Plane
from adversary._domains.spaces.product import Product
from adversary._errors import InputError, unknown
from adversary._features.heatmap.result import Coordinate
from adversary._models.model import Model
from adversary._numbers.rationals import rational, to_fraction
from adversary._numbers.reading import read_number
from adversary._numbers.types import ONE, ZERO, Rational


def choose_sides(witness: Profile[Fraction], model: Model, x: str | None, y: str | None) -> list[Coordinate]:
    """The two that are named. By default, those in which the witness is strictly inside its range come first."""
    coordinates = [side for side in _coordinates(witness, model) if side.low < side.high]
    named = [_find(name, coordinates) for name in (x, y) if name is not None]
    spare = [side for side in coordinates if side not in named]
    spare.sort(key=lambda side: not side.low < side.at < side.high)
    if len(named) + len(spare) < 2:
        raise InputError(
            "A landscape needs two numbers that vary freely, and this profile has fewer. "
            "Give a profile with more agents, in a space that is not finite."
        )
    if len(named) == 2 and named[0] == named[1]:
        raise InputError(
            "--x and --y are one coordinate: agents alike in location and group move together. Change one."
        )
    return [spare.pop(0) if name is None else named.pop(0) for name in (x, y)]


def _coordinates(witness: Profile[Fraction], model: Model) -> Iterator[Coordinate]:
    for agents in _clusters(witness):
        yield from _of_cluster(witness, tuple(agents), None, model.space)
        for name, domain in model.attributes.items():
            yield from _of_cluster(witness, tuple(agents), name, domain)
    for group, size in enumerate(group_sizes(witness)):
        if model.alphas and size:
            alpha = witness.alphas[group]
            highest = max(to_fraction(alpha_cap(size)), alpha)
            yield Coordinate(f"alpha{group + 1}", "alphas", (group,), alpha, Fraction(0), highest)
    for name, (low, high) in model.parameters.items():
        yield Coordinate(name, "parameters", (name,), witness.parameters[name], Fraction(low), Fraction(high))


def _of_cluster(
    witness: Profile[Fraction], agents: tuple[int, ...], attribute: str | None, domain: Domain
) -> Iterator[Coordinate]:
    """The numbers in a cluster's value of the attribute, or else in its location."""
    value = domain.parse(_by_agent(witness, attribute)[agents[0]])
    field: Literal["locations", "attributes"] = "locations" if attribute is None else "attributes"
    for part, low, high in _ranges(domain, value):
        at = to_fraction(_number_at(value, part))
        name = _name(domain, attribute, part, agents[0])
        ends = min(to_fraction(low), at), max(to_fraction(high), at)
        yield Coordinate(name, field, agents, at, *ends, attribute, part)


def _name(domain: Domain, attribute: str | None, part: int | None, agent: int) -> str:
    if attribute is None and isinstance(domain, Plane):
        return f"{'xy'[part or 0]}{agent + 1}"
    entry = f".{part + 1}" if part is not None and not isinstance(domain, Graph) else ""
    return f"{attribute or 'x'}{agent + 1}{entry}"


def _ranges(domain: Domain, value: Element[Rational]) -> Iterator[tuple[int | None, Rational, Rational]]:
    """Each number that varies freely: its place if the value is a tuple, and its ends. A point stays on its edge."""
    choices, _ = domain.encode(value)
    if isinstance(domain, Cycle):
        yield None, ZERO, ONE
    elif isinstance(domain, Plane):
        yield from ((part, ZERO, ONE) for part in (0, 1))
    elif isinstance(domain, Graph):
        yield 1, ZERO, rational(domain.edges[choices[0]].length)
    elif isinstance(domain, Product) and isinstance(value, tuple):
        for part, (inner, entry) in enumerate(zip(domain.parts, value)):
            if inner.is_number:
                yield from ((part, low, high) for _, low, high in _ranges(inner, entry))
    elif domain.is_number:
        low, high = (_number_at(domain.decode(choices, (end,), ZERO), None) for end in (ZERO, ONE))
        yield None, low, high


def _by_agent(profile: Profile[object], attribute: str | None) -> tuple[object, ...]:
    return profile.locations if attribute is None else profile.attributes[attribute]


def _number_at(value: object, part: int | None) -> Rational:
    return cast(Rational, value if part is None else cast(tuple[object, ...], value)[part])


def value_in(profile: Profile[Rational], side: Coordinate) -> Rational:
    """The number of the profile that this side varies."""
    entry = side.entries[0]
    if side.field == "parameters":
        return profile.parameters[str(entry)]
    if side.field == "alphas":
        return profile.alphas[int(entry)]
    return _number_at(_by_agent(profile, side.attribute)[int(entry)], side.part)


def _clusters(witness: Profile[Fraction]) -> list[list[int]]:
    alike = defaultdict(list)
    for agent, values in enumerate(zip(witness.locations, witness.groups, *witness.attributes.values())):
        alike[values].append(agent)
    clusters = list(alike.values())
    if len(clusters) == 1 and len(clusters[0]) > 1:  # Everyone is in one place, so let the first agent leave.
        return [[0], clusters[0][1:]]
    return clusters


def _find(name: str, coordinates: list[Coordinate]) -> Coordinate:
    """A cluster answers to the name of any of its agents."""
    for side in reversed(coordinates):
        agents = side.entries if side.field in ("locations", "attributes") else ()
        before, _, after = side.name.partition(".")
        stem = before.removesuffix(str(int(agents[0]) + 1)) if agents else before
        if name == side.name or name in [f"{stem}{int(agent) + 1}{after and '.' + after}" for agent in agents]:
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


def moved(profile: Profile[Rational], side: Coordinate, share: Rational, model: Model) -> Profile[Rational]:
    """The profile with this coordinate at a share of its range."""
    value = rational(side.low) + share * rational(side.high - side.low)
    if side.field == "parameters":
        return dataclasses.replace(profile, parameters={**profile.parameters, side.name: value})
    if side.field == "alphas":
        alphas = (value if j in side.entries else alpha for j, alpha in enumerate(profile.alphas))
        return dataclasses.replace(profile, alphas=tuple(alphas))
    values = list(_by_agent(profile, side.attribute))
    old = values[int(side.entries[0])]
    new = tuple(value if k == side.part else x for k, x in enumerate(old)) if isinstance(old, tuple) else value
    element = (model.space if side.attribute is None else model.attributes[side.attribute]).parse(new)
    for agent in side.entries:
        values[int(agent)] = element
    if side.attribute is None:
        return dataclasses.replace(profile, locations=cast(tuple[Rational, ...], tuple(values)))
    return dataclasses.replace(profile, attributes={**profile.attributes, side.attribute: tuple(values)})

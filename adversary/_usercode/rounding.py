"""Telling what rounding does to a mechanism from what the mechanism itself does. Profiles here are in rationals."""

import dataclasses
import math
from collections.abc import Collection, Mapping
from contextlib import suppress
from random import Random
from typing import Protocol, SupportsFloat

from gmpy2 import mpq

from adversary._domains.outcome import Outcome, Place, distance, map_place
from adversary._domains.profile import Profile, convert, numbers_of
from adversary._domains.spaces import element
from adversary._domains.spaces.domain import Domain
from adversary._numbers.rationals import rational, snap
from adversary._numbers.types import Converter, N, Rational, total
from adversary._usercode.allowed import AllowedOutcomes
from adversary._usercode.returned import Unreadable

_APART = 1e-6  # outcomes that differ by more than rounding


class MechanismRun(Protocol):
    """`Mechanism.run`."""

    def __call__(self, profile: Profile[SupportsFloat], number: Converter[N], /) -> Outcome[N]: ...


def unround(
    outcome: Outcome[float], profile: Profile[Rational], epsilon: float, allowed: AllowedOutcomes
) -> Outcome[Rational]:
    """A float outcome in rationals. What is within rounding of an agent, or of a simple fraction, is taken to be it."""
    agents = set(element.numbers_of(profile.locations))

    def location(y: float) -> Rational:
        step = epsilon * max(1, abs(y))
        nearest = min(agents, key=lambda x: abs(x - rational(y)), default=None)
        return nearest if nearest is not None and abs(float(nearest) - y) < 45 * step else snap(y, 9 * step)

    def exact(place: Place[float]) -> Place[Rational]:
        """The domain has the last word: its own numbers need not be simple."""
        for guess in (location, rational):
            with suppress(Unreadable):
                return allowed.read_place(map_place(place, guess), len(profile.groups), rational)
        return map_place(place, rational)

    mass = total(rational(probability) for probability, _ in outcome)
    return tuple((rational(probability) / mass, exact(place)) for probability, place in outcome)


def _on_floats(run: MechanismRun, profile: Profile[Rational]) -> Outcome[float]:
    return run(convert(profile, float), float)


def _jogged(profile: Profile[Rational], size: float, rng: Random, discrete: Collection[str]) -> Profile[Rational]:
    """Each number moved a little, so that ties break. Those that coincide stay together, and no α passes its cap."""

    def jog(x: Rational) -> Rational:
        part = x - math.floor(x)  # Whole numbers are not rounded, and stay.
        return x + mpq(size * rng.uniform(-1, 1)) * part * (1 - part) * math.ceil(abs(x)) if part else x

    new = {x: jog(x) for x in sorted(set(numbers_of(profile)))}
    near = convert(profile, new.__getitem__)
    return dataclasses.replace(
        near,
        locations=near.locations if profile.space.dimension else profile.locations,
        alphas=tuple(min(moved, alpha) for moved, alpha in zip(near.alphas, profile.alphas)),
        attributes={**near.attributes, **{name: profile.attributes[name] for name in discrete}},
    )


def is_steady(
    run: MechanismRun, profile: Profile[Rational], epsilon: float, attributes: Mapping[str, Domain] | None = None
) -> bool:
    """Whether the outcome on floats is the same however the profile is rounded, so that no tie decided it.

    `attributes` are the model's. A value from a finite domain is always rounded in the same way.
    """
    if all(1024 % x.denominator == 0 for x in numbers_of(profile)):
        return True  # With few binary digits nothing is rounded.
    discrete = [name for name, domain in (attributes or {}).items() if not domain.dimension]
    outcome = _on_floats(run, profile)
    rng = Random(0)
    size = 450 * epsilon
    apart = max(_APART, 20 * size)
    return all(distance(outcome, _on_floats(run, _jogged(profile, size, rng, discrete))) <= apart for _ in range(24))

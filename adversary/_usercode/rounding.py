"""Telling what rounding does to a mechanism from what the mechanism itself does. Profiles here are in rationals."""

import dataclasses
from random import Random
from typing import Protocol, SupportsFloat

from gmpy2 import mpq

from adversary._domains.outcome import Outcome, distance, map_place
from adversary._domains.profile import Profile, convert
from adversary._numbers.rationals import rational, snap
from adversary._numbers.types import ONE, ZERO, Converter, N, Rational, total

_APART = 1e-6  # outcomes that differ by more than rounding


class MechanismRun(Protocol):
    """`Mechanism.run`."""

    def __call__(self, profile: Profile[SupportsFloat], number: Converter[N], /) -> Outcome[N]: ...


def unround(outcome: Outcome[float], profile: Profile[Rational], epsilon: float) -> Outcome[Rational]:
    """A float outcome in rationals. What is within rounding of an agent, or of a simple fraction, is taken to be it."""
    agents = set(profile.locations)

    def location(y: float) -> Rational:
        nearest = min(agents, key=lambda x: abs(x - rational(y)))
        return nearest if abs(float(nearest) - y) < 45 * epsilon else min(max(snap(y, 9 * epsilon), ZERO), ONE)

    mass = total(rational(probability) for probability, _ in outcome)
    return tuple((rational(probability) / mass, map_place(place, location)) for probability, place in outcome)


def _on_floats(run: MechanismRun, profile: Profile[Rational]) -> Outcome[float]:
    return run(convert(profile, float), float)


def _numbers(profile: Profile[Rational]) -> list[Rational]:
    return sorted({*profile.locations, *profile.alphas, *profile.parameters.values()})


def _jogged(profile: Profile[Rational], size: float, rng: Random) -> Profile[Rational]:
    """Each number moved a little, so that ties break. Those that coincide stay together, and no α passes its cap."""
    new = {x: x + mpq(size * rng.uniform(-1, 1)) * x * (1 - x) if 0 < x < 1 else x for x in _numbers(profile)}
    near = convert(profile, new.__getitem__)
    alphas = tuple(min(moved, alpha) for moved, alpha in zip(near.alphas, profile.alphas))
    return dataclasses.replace(near, alphas=alphas)


def is_steady(run: MechanismRun, profile: Profile[Rational], epsilon: float) -> bool:
    """Whether the outcome on floats is the same however the profile is rounded, so that no tie decided it."""
    if all(1024 % x.denominator == 0 for x in _numbers(profile)):
        return True  # With few binary digits nothing is rounded.
    outcome = _on_floats(run, profile)
    rng = Random(0)
    size = 450 * epsilon
    apart = max(_APART, 20 * size)
    return all(distance(outcome, _on_floats(run, _jogged(profile, size, rng))) <= apart for _ in range(24))

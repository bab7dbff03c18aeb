"""Telling what rounding does to a mechanism from what the mechanism itself does. Profiles here are in rationals."""

import dataclasses
from collections.abc import Callable
from random import Random
from typing import Protocol, SupportsFloat

from gmpy2 import mpq

from adversary._domains.outcome import Outcome, distance, map_outcome, map_place
from adversary._domains.profile import Profile, convert
from adversary._numbers.exact import exact_value, lift
from adversary._numbers.rationals import rational, snap
from adversary._numbers.types import ONE, ZERO, Converter, N, Rational, total
from adversary._usercode.errors import FunctionError

_APART = 1e-6  # outcomes that differ by more than rounding


class MechanismRun(Protocol):
    """`Mechanism.run`."""

    def __call__(self, profile: Profile[SupportsFloat], number: Converter[N], /) -> Outcome[N]: ...


def unround(outcome: Outcome[float], profile: Profile[Rational]) -> Outcome[Rational]:
    """A float outcome in rationals. What is within rounding of an agent, or of a simple fraction, is taken to be it."""
    agents = set(profile.locations)

    def location(y: float) -> Rational:
        nearest = min(agents, key=lambda x: abs(x - rational(y)))
        return nearest if abs(float(nearest) - y) < 1e-14 else min(max(snap(y, 2e-15), ZERO), ONE)

    mass = total(rational(probability) for probability, _ in outcome)
    return tuple((rational(probability) / mass, map_place(place, location)) for probability, place in outcome)


def _on_floats(run: MechanismRun, profile: Profile[Rational]) -> Outcome[float]:
    return run(convert(profile, float), float)


def _on_exact(run: MechanismRun, profile: Profile[Rational]) -> Outcome[Rational]:
    return run(convert(profile, lift), exact_value)


def _numbers(profile: Profile[Rational]) -> list[Rational]:
    return sorted({*profile.locations, *profile.alphas, *profile.parameters.values()})


def _jogged(profile: Profile[Rational], size: float, rng: Random) -> Profile[Rational]:
    """Each number moved a little, so that ties break. Those that coincide stay together, and no α passes its cap."""
    new = {x: x + mpq(size * rng.uniform(-1, 1)) * x * (1 - x) if 0 < x < 1 else x for x in _numbers(profile)}
    near = convert(profile, new.__getitem__)
    alphas = tuple(min(moved, alpha) for moved, alpha in zip(near.alphas, profile.alphas))
    return dataclasses.replace(near, alphas=alphas)


def is_steady(run: MechanismRun, profile: Profile[Rational]) -> bool:
    """Whether the outcome on floats is the same however the profile is rounded, so that no tie decided it."""
    if all(1024 % x.denominator == 0 for x in _numbers(profile)):
        return True  # With few binary digits nothing is rounded.
    outcome = _on_floats(run, profile)
    rng = Random(0)
    return all(distance(outcome, _on_floats(run, _jogged(profile, 1e-13, rng))) <= _APART for _ in range(24))


def minds_the_type(run: MechanismRun, profile: Profile[Rational], exact: Outcome[Rational]) -> bool:
    """Whether floats give another outcome, and no tie is to blame: `~` and `+` mean other things on numpy's bools."""

    def differs(profile: Profile[Rational], exact: Outcome[Rational]) -> bool:
        return distance(map_outcome(exact, float), _on_floats(run, profile)) > _APART

    try:
        if not differs(profile, exact):
            return False
        untied = _jogged(profile, 1e-7, Random(0))
        return differs(untied, _on_exact(run, untied)) and is_steady(run, untied)
    except FunctionError:  # It fails by rounding, or elsewhere. The exact run stands.
        return False


def refuses_fractions(run: MechanismRun, profile: Profile[Rational]) -> bool:
    """Whether it fails on exact numbers alone, even without ties. If it takes a tie, the fault is its own."""
    scattered = [mpq(1 + (i + 1) ** 3 * 7919 % 1_000_002, 1_000_003) for i in range(len(profile.groups))]
    alphas = [alpha * mpq(61, 97) for alpha in profile.alphas]
    untied = dataclasses.replace(profile, locations=tuple(scattered), alphas=tuple(alphas))

    def fails(attempt: Callable[[MechanismRun, Profile[Rational]], object]) -> bool:
        try:
            attempt(run, untied)
        except FunctionError:
            return True
        return False

    return fails(_on_exact) and not fails(_on_floats)

"""The checks that a profile from outside must pass before the engine takes it."""

import numbers
from collections.abc import Sequence
from typing import cast

from adversary._domains.alpha import alpha_cap, has_cap
from adversary._domains.profile import Profile, count_groups, group_sizes
from adversary._domains.spaces.domain import Domain, NotAnElement, parts_of
from adversary._domains.spaces.element import Element, is_label, is_numeral
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._domains.spaces.saved import domain_from_dict
from adversary._domains.written import ProfileData
from adversary._errors import InputError, brief
from adversary._limits import MAX_AGENTS, MAX_GROUPS
from adversary._numbers.reading import read_number
from adversary._numbers.types import Rational


def exact_profile(profile: Profile[object], *, overfill: bool = False) -> Profile[Rational]:
    """The profile in rationals, if it is well formed. With `overfill`, an α may be above its cap."""
    _check_lengths(profile)
    exact = Profile(
        _locations(profile),
        map(int, profile.groups),
        (read_number(alpha, f"The α of group {j}") for j, alpha in enumerate(profile.alphas)),
        {name: read_number(value, f"The parameter {name}") for name, value in profile.parameters.items()},
        {name: [read_value(x, f"The attribute {name}") for x in xs] for name, xs in profile.attributes.items()},
        profile.space,
    )
    _check_ranges(exact)
    if not overfill:
        _check_caps(exact)
    return exact


def profile_from_dict(data: ProfileData, *, overfill: bool = False) -> Profile[Rational]:
    """The inverse of `Profile.to_dict`, with the checks of `exact_profile`."""
    space = domain_from_dict(data["space"]) if "space" in data else None
    profile = Profile(
        data["locations"], data.get("groups"), data.get("alphas"), data.get("parameters"), data.get("attributes"), space
    )
    return exact_profile(profile, overfill=overfill)


def read_value(raw: object, what: str) -> Element[Rational]:
    """An element whose domain is not known. Text that reads as a number is one, since no label does."""
    parts = parts_of(raw)
    if parts is not None:
        return tuple(read_value(part, what) for part in parts)
    if is_label(raw) and not (isinstance(raw, str) and is_numeral(raw)):
        return cast(Element[Rational], raw)
    return int(raw) if isinstance(raw, numbers.Integral) else read_number(raw, what)


def read_in(domain: Domain, values: tuple[object, ...], name: str) -> tuple[Element[Rational], ...]:
    """The agents' locations, or their values of the attribute `name`, as elements of the domain."""
    elements = []
    for agent, raw in enumerate(values):
        try:
            elements.append(domain.parse(raw))
        except NotAnElement as problem:
            raise InputError(f"The {name} of agent {agent} does not fit the model: {problem}.") from None
    return tuple(elements)


def _locations(profile: Profile[object]) -> Sequence[Rational]:
    if profile.space != UNIT_INTERVAL:
        return cast(Sequence[Rational], read_in(profile.space, profile.locations, "location"))
    agents = enumerate(profile.locations)
    return [x if type(x) is Rational else read_number(x, f"The location of agent {i}") for i, x in agents]


def _check_lengths(profile: Profile[object]) -> None:
    n = len(profile.locations)
    m = len(profile.alphas)
    if not 1 <= n <= MAX_AGENTS or m > MAX_GROUPS:
        raise InputError(
            f"The profile has {n:,} agents and {m:,} groups. "
            f"Give 1 to {MAX_AGENTS:,} agents in at most {MAX_GROUPS:,} groups."
        )
    if len(profile.groups) != n:
        raise InputError(f"The profile has {n} locations but {len(profile.groups)} groups. Give one group an agent.")
    for name, values in profile.attributes.items():
        if len(values) != n:
            raise InputError(f"The profile has {n} locations but {len(values)} values of {name}. Give one an agent.")
    if not isinstance(profile.space, Domain):
        raise InputError(f"A profile's space is a domain, not {brief(profile.space)}. Leave it out to use the model's.")
    needed = count_groups(profile.groups)
    if needed > m:
        raise InputError(f"The profile uses group {needed - 1} but has {m} alphas. Give one α a group, from group 0.")


def _check_ranges(profile: Profile[Rational]) -> None:
    for i, x in enumerate(profile.locations if profile.space == UNIT_INTERVAL else ()):
        if not 0 <= x <= 1:
            raise InputError(f"Agent {i} is at {x}, outside [0, 1]. Scale the locations into that interval.")
    for j, alpha in enumerate(profile.alphas):
        if alpha < 0:
            raise InputError(f"Group {j} has α = {alpha}. An α must be 0 or more.")


def _check_caps(profile: Profile[Rational]) -> None:
    for group, size in enumerate(group_sizes(profile)):
        check_cap(profile.alphas[group], size, f"Group {group}")


def check_cap(alpha: Rational, size: int, group: str) -> None:
    """Refuses an α above the cap for a group of this size. `group` is what the message calls it."""
    if has_cap(size) and alpha > alpha_cap(size):
        raise InputError(
            f"{group} has {size} agents, so its α is capped at {alpha_cap(size)}, but it is {alpha}. "
            "Lower that α, or make the group smaller."
        )

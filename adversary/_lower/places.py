"""Domains as regions of the line, which is where deterministic lower bounds need agents and the facility to be."""

from typing import cast

from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.cycle import Cycle
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.interval import Interval
from adversary._errors import InputError
from adversary._lower.regions import Region, points
from adversary._models.setting import Setting
from adversary._numbers.rationals import rational
from adversary._numbers.types import ONE, ZERO, N, Rational


def continuum(domain: Domain) -> Region | None:
    """The region of an interval or of the cycle. None for any other domain."""
    if isinstance(domain, Interval):
        return [((rational(domain.low), 0), (rational(domain.high), 0))]
    return [((ZERO, 0), (ONE, -1))] if isinstance(domain, Cycle) else None


def region_of(domain: Domain) -> Region | None:
    """Like `continuum`, and also for a finite set of numbers."""
    if isinstance(domain, Choice) and domain.has_exact_distance:
        return points(rational(cast(int, value)) for value in domain.values)
    return continuum(domain)


def outcome_region(setting: Setting) -> Region:
    """The domain of the facility's location, before the model's `feasible` and `candidates` narrow it."""
    region = region_of(setting.allowed.domain)
    assert region is not None  # `require_on_a_line` has seen to that.
    return region


def as_outcome(setting: Setting, y: N, value: Rational) -> N:
    """The number y, which has this value, as users' code gets it: of a Choice of ints, as an int."""
    domain = setting.allowed.domain
    return cast(N, int(value)) if isinstance(domain, Choice) and isinstance(domain.values[0], int) else y


def require_on_a_line(setting: Setting, at_agent: bool) -> None:
    """Refuses a setting in which an agent's location or the outcome is not one bounded number."""
    model = setting.model
    if setting.facilities > 1:
        raise InputError("Deterministic lower bounds are found for one facility only. Leave out --facilities.")
    if continuum(model.space) is None:
        raise InputError(
            f"A deterministic lower bound cannot serve the space, which is {model.space}. "
            "Put the agents on an Interval or the Cycle."
        )
    if region_of(setting.allowed.domain) is None:
        raise InputError(
            f"A deterministic lower bound cannot serve the outcome, which is {setting.allowed.domain}. "
            "Make it one number: an Interval, the Cycle, or a Choice of numbers."
        )
    if at_agent and (setting.allowed.is_restricted or model.outcome is not None):
        raise InputError(
            "--at-agent does not go with a model's own outcome, feasible or candidates, which may allow no agent's "
            "location. Leave it out."
        )

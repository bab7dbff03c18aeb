"""A candidate is a discrete shape and a point in the unit cube. It stands for a case, which is what a question scores.

Agents come in clusters that share all their values, so the dimension does not grow with their number. An agent's
*parts* are its location, which is part 0, and its attributes. The choices that make their values are in the shape.
"""

from enum import IntEnum
from typing import Generic, NamedTuple

from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Choices
from adversary._numbers.types import N

LOCATION = 0  # the number of this part


class Role(IntEnum):
    """What an agent reports. Run folders hold these numbers."""

    TRUTHFUL = 0
    LIAR = 1  # tells the lie whose gain is in question
    BLUFFER = 2  # one of the other agents, who misreports both with and without that lie


TRUTHFUL = Role.TRUTHFUL
LIAR = Role.LIAR
BLUFFER = Role.BLUFFER


class Fake(NamedTuple):
    """A part for which a false value is reported."""

    part: int
    choices: Choices = ()  # those of the false value


class Cluster(NamedTuple):
    """Agents who share a location, a group, their attributes and a report."""

    group: int
    size: int
    role: Role = TRUTHFUL
    joins: int | None = None  # the false group that it reports
    fakes: tuple[Fake, ...] = ()  # in the order of their parts
    choices: tuple[Choices, ...] = ((),)  # those of each part's true value


class Shape(NamedTuple):
    """The discrete part of a candidate."""

    clusters: tuple[Cluster, ...]  # in agent order
    m: int  # the number of groups, empty ones included


class Candidate(NamedTuple, Generic[N]):
    shape: Shape
    point: tuple[N, ...]


class Case(NamedTuple, Generic[N]):
    """What a question is asked about. Without lies the three profiles are one."""

    truth: Profile[N]
    before: Profile[N]  # as reported without the lie
    after: Profile[N]  # and with it
    liars: tuple[int, ...]

    @staticmethod
    def without_lies(profile: Profile[N]) -> "Case[N]":
        return Case(profile, profile, profile, ())

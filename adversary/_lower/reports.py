"""What an agent reports: a location, a group and its attributes."""

import dataclasses
from collections.abc import Hashable, Sequence
from itertools import islice, product
from random import Random

from adversary._domains.profile import Profile, reports
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import Element
from adversary._numbers.types import ONE, ZERO, Rational

_MOST_VALUES = 9  # of one attribute, that a liar tries


def clusters(profile: Profile[Rational]) -> list[tuple[int, ...]]:
    """The agents who give the same report, in the order of their first agents."""
    alike: dict[Hashable, list[int]] = {}
    for agent, report in enumerate(reports(profile)):
        alike.setdefault(report, []).append(agent)
    return list(map(tuple, alike.values()))


def of_agents(profile: Profile[Rational], agents: Sequence[int]) -> Profile[Rational]:
    """The profile with these agents' reports, in this order. An agent may be listed several times."""
    return dataclasses.replace(
        profile,
        locations=tuple(profile.locations[agent] for agent in agents),
        groups=tuple(profile.groups[agent] for agent in agents),
        attributes={name: tuple(values[agent] for agent in agents) for name, values in profile.attributes.items()},
    )


def plain_values(domain: Domain) -> list[Element[Rational]]:
    """A few values of an attribute: its first options, with each number at an end or in the middle of its range."""
    points = product([ZERO, ONE, ONE / 2], repeat=domain.dimension)
    elements = (domain.decode(choices, point, ZERO) for point in points for choices in domain.all_choices())
    return list(dict.fromkeys(islice(elements, _MOST_VALUES)))


def random_value(domain: Domain, rng: Random) -> Element[Rational]:
    """A value of an attribute, whose numbers are round and often extreme."""
    choices = [rng.randrange(count) for count in domain.options]
    point = [rng.choice([ZERO, ONE, random_fraction(rng)]) for _ in range(domain.dimension)]
    return domain.decode(choices, point, ZERO)


def random_fraction(rng: Random) -> Rational:
    """A fraction strictly between 0 and 1. The simpler, the likelier."""
    denominator = min(rng.randint(2, 12), rng.randint(2, 12))
    return Rational(rng.randrange(1, denominator), denominator)

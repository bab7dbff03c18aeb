"""What a mechanism must satisfy on some profiles, if it is strategyproof in expectation and has a given ratio."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from adversary._lower.lotteries.costs import Costs
from adversary._lower.lotteries.family import Family, Reports
from adversary._lower.lotteries.outcomes import Point


class Constraint(NamedTuple):
    """A limit on the expectation of one column of a profile, under that profile's lottery.

    For a lie, the column is the liar's cost, and the limit is its expectation under the lottery of the profile `told`.
    Otherwise it is a goal, and the limit is the ratio times the optimum.
    """

    profile: int
    column: int
    told: int | None = None


def lies_between(family: Family, profiles: Sequence[Reports]) -> list[Constraint]:
    """Every lie that turns one of the profiles into another."""
    return [
        Constraint(truth, agent, told)
        for linked in family.links(profiles).values()
        for truth, agent in linked
        for told, _ in linked
        if told != truth
    ]


def outcomes_with(costs: Costs, liars: Iterable[tuple[Costs, int]]) -> list[Point]:
    """The points that suffice for a profile's lottery, if these agents of other profiles can lie to it.

    Between two neighbouring points every cost that meets the lottery is linear. So a chance between them can be split
    over the two without changing any expectation.
    """
    kinks = frozenset().union(*[theirs.kinks(agent) for theirs, agent in liars]) - costs.outcomes
    return sorted([*costs.outcomes, *filter(costs.allows, kinks)])


class System:
    """Profiles, the constraints on their lotteries, and for each the points that suffice.

    A lie is left out if the liar's cost can be infinite, which can only weaken the bound.
    """

    def __init__(self, family: Family, profiles: Sequence[Reports], lies: Iterable[Constraint] | None = None) -> None:
        """Each profile must have costs. Without `lies`, it has all that there are."""
        self.family = family
        self.profiles = tuple(profiles)
        self.costs = [costs for costs in map(family.costs, profiles) if costs is not None]
        assert len(self.costs) == len(profiles)
        wanted = lies_between(family, profiles) if lies is None else list(lies)
        liars: list[list[tuple[Costs, int]]] = [[] for _ in profiles]
        for truth, agent, told in wanted:
            assert told is not None
            liars[told].append((self.costs[truth], agent))
        self.outcomes = list(map(outcomes_with, self.costs, liars))
        self.goals = [Constraint(number, column) for number, costs in enumerate(self.costs) for column in costs.goals]
        self.lies = list(filter(self._is_finite, wanted))
        self.has_every_lie = len(self.lies) == len(wanted)

    @property
    def constraints(self) -> list[Constraint]:
        return self.goals + self.lies

    def sides(self, constraint: Constraint) -> list[tuple[int, int]]:
        """The profiles whose lotteries a constraint is about, each with the sign of its expectation."""
        profile, _, told = constraint
        return [(profile, 1)] if told is None else [(profile, 1), (told, -1)]

    def _is_finite(self, lie: Constraint) -> bool:
        floats = self.costs[lie.profile].floats
        column = lie.column
        return not math.isnan(sum([floats[p][column] for number, _ in self.sides(lie) for p in self.outcomes[number]]))

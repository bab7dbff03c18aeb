"""A scope, cut into finitely many parts with real variables.

A layout lists the agents from left to right, with groups numbered as they first appear. An arrangement of it gives
each of those agents an index, and each group a label. Every profile is one arrangement of one layout. All
arrangements of a layout share their variables, so equal formulas are seen to be equal without assuming any symmetry.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, permutations
from typing import NamedTuple

from adversary._limits import MAX_AGENTS_IN_PROOF
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope
from adversary._questions.space import BLUFFER, LIAR, TRUTHFUL, Role, Space

_MAX_LAYOUTS = 20_000  # for one number of agents
_MAX_ARRANGEMENTS = 2_000_000  # of all those layouts together


class Layout(NamedTuple):
    """Each field has an entry for each agent, from left to right. An agent's place in that order is its rank."""

    groups: Sequence[int]
    roles: Sequence[Role]
    joins: Sequence[int]  # the group that the agent reports when it misreports

    def count_groups(self) -> int:
        """How many groups have a member, true or pretended."""
        return max(*self.groups, *self.joins) + 1

    def reported_groups(self, *misreporting: Role) -> list[int]:
        """The group that each agent reports, when those with these roles misreport."""
        return [joined if role in misreporting else group for group, role, joined in zip(*self)]


class Arrangement(NamedTuple):
    indices: tuple[int, ...]  # of the agents, from left to right
    labels: tuple[int, ...]  # of the layout's groups, then of the empty ones


class Symmetry(NamedTuple):
    """What the user declares to make no difference: the agents' indices, or the groups' labels."""

    agents: bool = False
    groups: bool = False


def layouts(space: Space, n: int) -> Iterator[Layout]:
    """Every layout of n agents in the space."""
    scope = space.scope
    most_groups = scope.groups[-1]
    for groups in _numberings(n, most_groups):
        if scope.sizes and sorted(scope.sizes) != sorted(map(groups.count, range(len(scope.sizes)))):
            continue
        if space.lies is None:
            yield Layout(groups, (TRUTHFUL,) * n, groups)
        else:
            yield from _layouts_with_lies(groups, space.lies, most_groups)


def _numberings(length: int, limit: int, used: int = 0) -> Iterator[tuple[int, ...]]:
    """Sequences of numbers below `limit`, in which each new number is the least that is not yet used."""
    if not length:
        yield ()
        return
    for first in range(min(used + 1, limit)):
        for rest in _numberings(length - 1, limit, max(used, first + 1)):
            yield first, *rest


def _layouts_with_lies(groups: tuple[int, ...], lies: Lies, most_groups: int) -> Iterator[Layout]:
    """Each choice of the liars, and of the groups that are reported."""
    ranks = range(len(groups))
    role_of_others = BLUFFER if lies.others == "any" else TRUTHFUL
    for size in range(1, min(lies.coalition, len(groups)) + 1):
        for liars in combinations(ranks, size):
            roles = tuple(LIAR if rank in liars else role_of_others for rank in ranks)
            switching = [] if lies.private == "location" else [rank for rank in ranks if roles[rank] != TRUTHFUL]
            for reports in _numberings(len(switching), most_groups, max(groups) + 1):
                joins = list(groups)
                for rank, report in zip(switching, reports):
                    joins[rank] = report
                if lies.private != "group" or any(joins[rank] != groups[rank] for rank in liars):
                    yield Layout(groups, roles, tuple(joins))


def arrangements(layout: Layout, scope: Scope, symmetry: Symmetry) -> Iterator[Arrangement]:
    """Every arrangement of the layout. Of those that the symmetry makes alike, only the first."""
    most_labellings = 1 if symmetry.groups else None
    most_orders = 1 if symmetry.agents else None
    for m in scope.groups:
        for labels in islice(labellings(layout, scope, m), most_labellings):
            for indices in islice(permutations(range(len(layout.groups))), most_orders):
                yield Arrangement(indices, labels)


def labellings(layout: Layout, scope: Scope, m: int) -> Iterator[tuple[int, ...]]:
    """Each way to label the layout's groups with numbers below m, followed by the labels that are left."""
    for labels in permutations(range(m), layout.count_groups()):
        if scope.sizes and any(scope.sizes[label] != layout.groups.count(j) for j, label in enumerate(labels)):
            continue
        unused = [label for label in range(m) if label not in labels]
        yield *labels, *unused


def are_too_many(space: Space, n: int, symmetry: Symmetry) -> bool:
    """Whether n agents have more layouts or arrangements than a proof can go through."""
    if n > MAX_AGENTS_IN_PROOF:
        return True
    orders = 1 if symmetry.agents else math.factorial(n)
    if orders > _MAX_ARRANGEMENTS:
        return True
    scope = space.scope
    total = 0
    for count, layout in enumerate(layouts(space, n), 1):
        if symmetry.groups and not scope.sizes:
            per_order = len(scope.groups)
        else:
            per_order = sum(math.perm(m, layout.count_groups()) for m in scope.groups)
        total += orders * per_order
        if count > _MAX_LAYOUTS or total > _MAX_ARRANGEMENTS:
            return True
    return False

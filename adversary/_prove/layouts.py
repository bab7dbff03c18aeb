"""A scope, cut into finitely many parts with real variables.

A layout lists the agents from left to right, with groups numbered as they first appear. In any space, "left" means an
earlier piece (see `pieces.py`), or within one piece a lower first coordinate. An arrangement of a layout gives each of
those agents an index, and each group a label. Every profile is one arrangement of one layout. All arrangements of a
layout share their variables, so equal formulas are seen to be equal without assuming any symmetry.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, combinations_with_replacement, islice, permutations, product
from typing import NamedTuple

from adversary._prove.pieces import count_pieces
from adversary._questions.candidate import BLUFFER, LIAR, LOCATION, TRUTHFUL, Role
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope
from adversary._questions.space import Space


class Layout(NamedTuple):
    """Each field has an entry for each agent, from left to right. An agent's place in that order is its rank."""

    groups: Sequence[int]
    roles: Sequence[Role]
    joins: Sequence[int]  # the group that the agent reports when it misreports
    pieces: Sequence[Sequence[int]] = ()  # the piece in which the agent's location lies, and each of its attributes
    reported: Sequence[Sequence[int]] = ()  # the same for what it reports when it misreports

    def ungrouped(self) -> Hashable:
        """A key that is equal for the layouts that differ only in their groups."""
        return self.roles, self.pieces, self.reported

    def count_groups(self) -> int:
        """How many groups have a member, true or pretended."""
        return max(*self.groups, *self.joins) + 1

    def reported_groups(self, *misreporting: Role) -> list[int]:
        """The group that each agent reports, when those with these roles misreport."""
        agents = zip(self.groups, self.roles, self.joins)
        return [joined if role in misreporting else group for group, role, joined in agents]


class Arrangement(NamedTuple):
    indices: tuple[int, ...]  # of the agents, from left to right
    labels: tuple[int, ...]  # of the layout's groups, then of the empty ones


class Symmetry(NamedTuple):
    """What makes no difference: the agents' indices, or the groups' labels."""

    agents: bool = False
    groups: bool = False


def layouts(space: Space, n: int) -> Iterator[Layout]:
    """Every layout of n agents in the space."""
    for outline in outlines(space, n):
        yield from with_pieces(space, outline)


def outlines(space: Space, n: int) -> Iterator[Layout]:
    """The layouts without their pieces: who is in which group, who lies, and which groups are reported."""
    scope = space.scope
    most_groups = scope.groups[-1]
    for groups in numberings(n, most_groups):
        if scope.sizes and sorted(scope.sizes) != sorted(map(groups.count, range(len(scope.sizes)))):
            continue
        if space.lies is None:
            yield Layout(groups, (TRUTHFUL,) * n, groups)
        else:
            yield from _layouts_with_lies(groups, space.lies, most_groups)


def numberings(length: int, limit: int, used: int = 0) -> Iterator[tuple[int, ...]]:
    """Sequences of numbers below `limit`, in which each new number is the least that is not yet used."""
    if not length:
        yield ()
        return
    for first in range(min(used + 1, limit)):
        for rest in numberings(length - 1, limit, max(used, first + 1)):
            yield first, *rest


def _layouts_with_lies(groups: tuple[int, ...], lies: Lies, most_groups: int) -> Iterator[Layout]:
    """Each choice of the liars, and of the groups that are reported."""
    ranks = range(len(groups))
    role_of_others = BLUFFER if lies.others == "any" else TRUTHFUL
    for size in range(1, min(lies.coalition, len(groups)) + 1):
        for liars in combinations(ranks, size):
            roles = tuple(LIAR if rank in liars else role_of_others for rank in ranks)
            switching = [rank for rank in ranks if roles[rank] != TRUTHFUL and lies.hides("group")]
            for reports in numberings(len(switching), most_groups, max(groups) + 1):
                joins = list(groups)
                for rank, report in zip(switching, reports):
                    joins[rank] = report
                if lies.private != "group" or any(joins[rank] != groups[rank] for rank in liars):
                    yield Layout(groups, roles, tuple(joins))


def with_pieces(space: Space, outline: Layout) -> Iterator[Layout]:
    """Each choice of a piece for every location and attribute, true or false."""
    n = len(outline.groups)
    options = [range(count_pieces(domain)) for domain in space.domains]

    def reports(truth: tuple[int, ...], role: Role) -> Iterator[tuple[int, ...]]:
        free = () if role == TRUTHFUL else space.private_parts
        return product(*(options[part] if part in free else [own] for part, own in enumerate(truth)))

    for locations in combinations_with_replacement(options[LOCATION], n):
        for truths in product(*(product([location], *options[1:]) for location in locations)):
            for reported in product(*map(reports, truths, outline.roles)):
                yield outline._replace(pieces=truths, reported=reported)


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

"""A scope, cut into finitely many parts with real variables.

A layout lists the agents from left to right, with groups numbered as they first appear. An arrangement of it gives
each of those agents an index, and each group a label. Every profile is one arrangement of one layout. All
arrangements of a layout share their variables, so equal formulas are seen to be equal without assuming any symmetry.
"""

import dataclasses
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice, pairwise, permutations
from typing import NamedTuple

from gmpy2 import mpq

from adversary._domains.profile import Profile
from adversary._numbers.tape import ABOVE
from adversary._numbers.types import ONE, ZERO, Number, Rational
from adversary._prove.constraints import AT_LEAST, AT_MOST, Point, Region, against, constraint
from adversary._questions.lies import Lies
from adversary._questions.space import BLUFFER, LIAR, TRUTHFUL, Case, Cluster, Shape, Space

_MAX_AGENTS = 12


class Layout(NamedTuple):
    groups: Sequence[int]
    roles: Sequence[int]
    joins: Sequence[int]  # the group that each agent reports when it misreports


class Arrangement(NamedTuple):
    indices: tuple[int, ...]  # of the agents, from left to right
    labels: tuple[int, ...]  # of the layout's groups, then of the empty ones


class Symmetry(NamedTuple):
    """What the user declares to make no difference."""

    agents: bool = False
    groups: bool = False


def _numberings(length: int, limit: int, used: int = 0) -> Iterator[tuple[int, ...]]:
    """Sequences below `limit` in which each new number is the least that is not yet used."""
    if not length:
        yield ()
        return
    for first in range(min(used + 1, limit)):
        yield from ((first, *rest) for rest in _numberings(length - 1, limit, max(used, first + 1)))


def layouts(space: Space, n: int) -> Iterator[Layout]:
    scope, lies = space.scope, space.lies
    for groups in _numberings(n, scope.groups[-1]):
        if scope.sizes and sorted(scope.sizes) != sorted(map(groups.count, range(len(scope.sizes)))):
            continue
        yield from _lies(groups, lies, scope.groups[-1]) if lies else [Layout(groups, (TRUTHFUL,) * n, groups)]


def _lies(groups: tuple[int, ...], lies: Lies, m: int) -> Iterator[Layout]:
    n, others = len(groups), BLUFFER if lies.others == "any" else TRUTHFUL
    for liars in (liars for size in range(1, min(lies.coalition, n) + 1) for liars in combinations(range(n), size)):
        roles = tuple(LIAR if i in liars else others for i in range(n))
        switching = [] if lies.private == "location" else [i for i in range(n) if roles[i] != TRUTHFUL]
        for reports in _numberings(len(switching), m, max(groups) + 1):
            joins = dict(enumerate(groups)) | dict(zip(switching, reports))
            if lies.private != "group" or any(joins[i] != groups[i] for i in liars):
                yield Layout(groups, roles, tuple(joins.values()))


def is_within(most_layouts: int, most_arrangements: int, space: Space, n: int, symmetry: Symmetry) -> bool:
    """Whether the profiles of n agents come in no more parts than that."""
    scope, total = space.scope, 0
    if n > _MAX_AGENTS or (orders := 1 if symmetry.agents else math.factorial(n)) > most_arrangements:
        return False
    for count, layout in enumerate(layouts(space, n), 1):
        used = max(*layout.groups, *layout.joins) + 1
        total += orders * sum(1 if symmetry.groups and not scope.sizes else math.perm(m, used) for m in scope.groups)
        if count > most_layouts or total > most_arrangements:
            return False
    return True


class Chart:
    """A layout's variables, with their ranges: locations from the left, false locations, alphas, parameters."""

    def __init__(self, space: Space, layout: Layout) -> None:
        self.space, self.layout = space, layout
        self.names: list[str] = []
        self.bounds: Region = ()
        self.start: Point = ()  # inside the bounds, with the locations rising, and no ties
        self._locations = [self._add(f"x{rank}", ZERO, ONE) for rank in range(len(layout.groups))]
        moves = space.lies is not None and space.lies.private != "group"
        self._reports = [
            self._add(f"r{rank}", ZERO, ONE) if moves and role != TRUTHFUL else rank
            for rank, role in enumerate(layout.roles)
        ]
        ranges = self._alpha_ranges()
        self._is_empty = not ranges  # No α in the scope leaves these reports valid.
        self._alphas = [self._add(f"a{j}", low, high) for j, (low, high) in enumerate(ranges)]
        self._parameters = {name: self._add(f"p{k}", *ends) for k, (name, *ends) in enumerate(space.parameters)}

    def _add(self, name: str, low: Rational, high: Rational | None) -> int | tuple[Rational]:
        """A variable's number, or in a tuple the only value that it could have."""
        if low == high:
            return (low,)
        variable, n = len(self.names), len(self.layout.groups)
        # Uneven steps, so that the first run meets no tie by chance.
        share = (
            mpq((variable + 1) * (variable + 7), (n + 1) * (n + 7)) if variable < n else mpq(37 * variable % 101, 101)
        )
        self.names.append(name)
        self.bounds += (against(variable, AT_LEAST, low),)
        self.bounds += () if high is None else (against(variable, AT_MOST, high),)
        self.start += (low + share * (ONE if high is None else high - low),)
        return variable

    def _alpha_ranges(self) -> list[tuple[Rational, Rational | None]]:
        """Those of a search, except that a group without a cap has no upper end unless the scope sets one."""
        space, (groups, roles, joins) = self.space, self.layout
        clusters = tuple(Cluster(group, 1, role, joined) for group, role, joined in zip(groups, roles, joins))
        unlabelled = dataclasses.replace(space, scope=dataclasses.replace(space.scope, sizes=None))
        frame = unlabelled.frame(Shape(clusters, space.scope.groups[-1]))
        if frame is None:
            return []
        valid = [groups] if space.lies is None or space.lies.overfill else [groups, self._said(BLUFFER), joins]
        capped = {j for profile in valid for j in profile if profile.count(j) > 1}
        whole = space.alpha_varies and space.scope.alpha[1] == 1
        return [(low, None if whole and j not in capped else high) for j, (low, high) in enumerate(frame.alpha_ranges)]

    def _said(self, role: int) -> list[int]:
        return [joined if own == role else group for group, own, joined in zip(*self.layout)]

    def arrangements(self, symmetry: Symmetry) -> Iterator[Arrangement]:
        for m in () if self._is_empty else self.space.scope.groups:
            for labels in islice(self._labellings(m), 1 if symmetry.groups else None):
                for indices in islice(permutations(range(len(self._locations))), 1 if symmetry.agents else None):
                    yield Arrangement(indices, labels)

    def _labellings(self, m: int) -> Iterator[tuple[int, ...]]:
        groups, sizes = self.layout.groups, self.space.scope.sizes
        for labels in permutations(range(m), max(*groups, *self.layout.joins) + 1):
            if not sizes or all(sizes[label] == groups.count(j) for j, label in enumerate(labels)):
                yield *labels, *(label for label in range(m) if label not in labels)

    def region(self, indices: Sequence[int] | None = None) -> Region:
        """Where the agents are in this order, with ties going by index. Without indices, every tie is included."""
        order = enumerate(pairwise(indices or range(len(self._locations))))
        rising = (constraint({(k + 1,): ONE, (k,): -ONE}, AT_LEAST if a < b else ABOVE) for k, (a, b) in order)
        return (*self.bounds, *rising)

    def case(self, arrangement: Arrangement, values: Sequence[Number], number: Callable[[Rational], Number]) -> Case:
        """`values` are those of the variables, and `number` brings a constant into their type."""

        def value(slot: int | tuple[Rational]) -> Number:
            return values[slot] if isinstance(slot, int) else number(slot[0])

        (indices, labels), (groups, roles, joins) = arrangement, self.layout
        ranks = sorted(range(len(indices)), key=indices.__getitem__)
        alphas = [value(self._alphas[j]) for j in sorted(range(len(labels)), key=labels.__getitem__)]
        parameters = {name: value(slot) for name, slot in self._parameters.items()}

        def profile(*lying: int) -> Profile:
            locations = [value(self._reports[rank] if roles[rank] in lying else rank) for rank in ranks]
            said = [labels[joins[rank] if roles[rank] in lying else groups[rank]] for rank in ranks]
            return Profile(locations, said, alphas, parameters)

        truth = profile()
        if self.space.lies is None:
            return Case.without_lies(truth)
        liars = tuple(agent for agent, rank in enumerate(ranks) if roles[rank] == LIAR)
        return Case(truth, profile(BLUFFER), profile(BLUFFER, LIAR), liars)

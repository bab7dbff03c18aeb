"""The real variables of one layout, and the case that their values stand for."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from adversary._domains.alpha import has_cap
from adversary._domains.profile import Profile
from adversary._numbers.tape import ABOVE
from adversary._numbers.types import ONE, ZERO, N, Rational
from adversary._prove.conditions import AT_LEAST, AT_MOST, Assignment, Conjunction, has_sign, variable_is
from adversary._prove.layouts import Arrangement, Layout, Symmetry, arrangements
from adversary._questions.space import BLUFFER, LIAR, TRUTHFUL, Case, Cluster, Role, Shape, Space


class _Constant(NamedTuple):
    """Stands in place of a variable whose range is one point."""

    value: Rational


_Source: TypeAlias = int | _Constant  # where a number comes from: an int is the number of a variable


class LayoutVariables:
    """A layout's variables, with their ranges.

    They are numbered in this order: the locations from the left (x0, x1, ...), the false locations (r), the alphas (a)
    and the model's parameters (p). So an agent's rank is the number of its location's variable.
    """

    def __init__(self, space: Space, layout: Layout) -> None:
        self.space = space
        self.layout = layout
        self.names: list[str] = []
        self.bounds: Conjunction = ()
        self.start: Assignment = ()  # a point inside the bounds, with the locations rising, and no ties
        for rank in range(len(layout.groups)):
            self._add(f"x{rank}", ZERO, ONE)
        hides_location = space.lies is not None and space.lies.private != "group"
        self._reports = [
            self._add(f"r{rank}", ZERO, ONE) if hides_location and role != TRUTHFUL else rank
            for rank, role in enumerate(layout.roles)
        ]
        self._alphas = [self._add(f"a{j}", low, high) for j, (low, high) in enumerate(self._alpha_ranges())]
        self._parameters = {name: self._add(f"p{k}", low, high) for k, (name, low, high) in enumerate(space.parameters)}

    def _add(self, name: str, low: Rational, high: Rational | None) -> _Source:
        """Adds a variable with this range, unless the range is one point. `high` is None if there is no upper end."""
        if low == high:
            return _Constant(low)
        variable = len(self.names)
        self.names.append(name)
        self.bounds += (variable_is(variable, AT_LEAST, low),)
        if high is not None:
            self.bounds += (variable_is(variable, AT_MOST, high),)
        width = ONE if high is None else high - low
        self.start += (low + self._starting_share(variable) * width,)
        return variable

    def _starting_share(self, variable: int) -> Rational:
        """How far into its range a variable starts. The steps are uneven, so that the first run meets no chance tie."""
        n = len(self.layout.groups)
        if variable < n:
            return mpq((variable + 1) * (variable + 7), (n + 1) * (n + 7))
        return mpq(37 * variable % 101, 101)

    def _alpha_ranges(self) -> list[tuple[Rational, Rational | None]]:
        """Each group's range of α, or no ranges if no α in the scope leaves the layout's reports valid.

        They are those of a search, except that a group without a cap has no upper end unless the scope sets one.
        """
        space = self.space
        layout = self.layout
        agents = zip(layout.groups, layout.roles, layout.joins)
        clusters = tuple(Cluster(group, 1, role, joined) for group, role, joined in agents)
        unlabelled = dataclasses.replace(space, scope=dataclasses.replace(space.scope, sizes=None))
        frame = unlabelled.frame(Shape(clusters, space.scope.groups[-1]))
        if frame is None:
            return []
        must_be_valid = [layout.groups]
        if space.lies is not None and not space.lies.overfill:
            must_be_valid += [layout.reported_groups(BLUFFER), layout.joins]
        capped = {j for groups in must_be_valid for j in groups if has_cap(groups.count(j))}
        is_unlimited = space.alpha_varies and space.scope.alpha[1] == 1
        return [
            (low, None if is_unlimited and j not in capped else high)
            for j, (low, high) in enumerate(frame.alpha_ranges)
        ]

    def arrangements(self, symmetry: Symmetry) -> Iterator[Arrangement]:
        """The layout's arrangements. There are none if no α fits it."""
        if self._alphas:
            yield from arrangements(self.layout, self.space.scope, symmetry)

    def region(self, indices: Sequence[int] | None = None) -> Conjunction:
        """Where the agents are in this order, with ties going by index. Without indices, every tie is included."""
        rising = []
        for rank, (left, right) in enumerate(pairwise(indices or range(len(self.layout.groups)))):
            spacing: dict[tuple[int, ...], Rational] = {(rank + 1,): ONE, (rank,): -ONE}
            rising.append(has_sign(spacing, AT_LEAST if left < right else ABOVE))
        return (*self.bounds, *rising)

    def case(self, arrangement: Arrangement, values: Sequence[N], number: Callable[[Rational], N]) -> Case[N]:
        """The case in which the variables have these values. `number` brings a constant into their type."""

        def value(source: _Source) -> N:
            return values[source] if isinstance(source, int) else number(source.value)

        indices, labels = arrangement
        groups, roles, joins = self.layout
        ranks = sorted(range(len(indices)), key=indices.__getitem__)  # of agents 0, 1, ...
        groups_by_label = sorted(range(len(labels)), key=labels.__getitem__)
        alphas = [value(self._alphas[j]) for j in groups_by_label]
        parameters = {name: value(source) for name, source in self._parameters.items()}

        def reported(*misreporting: Role) -> Profile[N]:
            locations = [value(self._reports[rank] if roles[rank] in misreporting else rank) for rank in ranks]
            labelled = [labels[joins[rank] if roles[rank] in misreporting else groups[rank]] for rank in ranks]
            return Profile(locations, labelled, alphas, parameters)

        truth = reported()
        if self.space.lies is None:
            return Case.without_lies(truth)
        liars = tuple(agent for agent, rank in enumerate(ranks) if roles[rank] == LIAR)
        return Case(truth, reported(BLUFFER), reported(BLUFFER, LIAR), liars)

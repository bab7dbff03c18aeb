"""The real variables of one layout, and the case that their values stand for."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from typing import TypeAlias, cast

from gmpy2 import mpq

from adversary._domains.alpha import has_cap
from adversary._domains.profile import Profile
from adversary._domains.spaces.element import Element, map_numbers, numbers_of
from adversary._numbers.tape import ABOVE, BELOW
from adversary._numbers.types import ONE, ZERO, N, Rational
from adversary._prove.conditions import AT_LEAST, AT_MOST, Assignment, Conjunction, has_sign, variable_is
from adversary._prove.layouts import Arrangement, Layout, Symmetry, arrangements
from adversary._prove.pieces import Piece, Range, pieces
from adversary._questions.candidate import BLUFFER, LIAR, LOCATION, TRUTHFUL, Case, Cluster, Role, Shape
from adversary._questions.space import Space


@dataclass(frozen=True)
class _Variable:
    number: int


Template: TypeAlias = Element[_Variable | Rational]  # an element in which some numbers are variables


def filled(template: Template, values: Sequence[N], number: Callable[[Rational], N]) -> N:
    """The element in which the variables have these values. Like a profile's location, it is typed as a number."""
    if type(template) is _Variable:  # the usual case
        return values[template.number]

    def value(leaf: object) -> N:
        return values[leaf.number] if isinstance(leaf, _Variable) else number(cast(Rational, leaf))

    return cast(N, map_numbers(template, value))


class Variables:
    """Real variables, each with a name and a range. They are numbered as they are added, after those of `earlier`."""

    def __init__(self, earlier: Sequence[str] = ()) -> None:
        self.names = list(earlier)
        self.bounds: Conjunction = ()
        self.start: Assignment = ()  # a point strictly inside the bounds

    def add(self, names: Iterator[str], piece: Piece, share: Rational | None = None) -> Template:
        """Adds a variable for each range that is more than a point. The first starts this far into its range."""
        first = len(self.names)

        def add_range(span: Range) -> _Variable | Rational:
            if span.low is not None and span.low == span.high:
                return span.low
            return self._add_variable(next(names), span, share if len(self.names) == first else None)

        return map_numbers(piece, add_range)

    def _add_variable(self, name: str, span: Range, share: Rational | None) -> _Variable:
        variable = len(self.names)
        self.names.append(name)
        if span.low is not None:
            self.bounds += (variable_is(variable, AT_LEAST if span.includes_low else ABOVE, span.low),)
        if span.high is not None:
            self.bounds += (variable_is(variable, AT_MOST if span.includes_high else BELOW, span.high),)
        low = span.low or ZERO
        width = ONE if span.high is None else span.high - low
        uneven = mpq(37 * variable % 101 or 53, 101)  # so that the first run meets no chance tie
        self.start += (low + (share or uneven) * width,)
        return _Variable(variable)


class LayoutVariables(Variables):
    """A layout's variables. At `start` the agents are in the order of their ranks, and no two are tied.

    They are numbered in this order: each agent's location and attributes (x0, x0.weight, x1, ...), the false ones (r),
    the alphas (a) and the model's parameters (p).
    """

    def __init__(self, space: Space, layout: Layout) -> None:
        super().__init__()
        self.space = space
        self.layout = layout
        self.chosen: list[tuple[str, Template]] = []  # each value that lies in one of several pieces, after its name
        self._pieces = [pieces(domain) for domain in space.domains]
        n = len(layout.groups)
        self._truths = [
            [self._add_part(f"x{rank}", part, piece, _rising_share(rank, n)) for part, piece in enumerate(own)]
            for rank, own in enumerate(layout.pieces)
        ]
        self._reports = [list(truth) for truth in self._truths]
        for rank, role in enumerate(layout.roles):
            for part in space.private_parts if role != TRUTHFUL else ():
                self._reports[rank][part] = self._add_part(f"r{rank}", part, layout.reported[rank][part])
        self._alphas = [self.add(iter([f"a{j}"]), span) for j, span in enumerate(self._alpha_ranges())]
        self._parameters = {
            name: self.add(iter([f"p{k}"]), Range(low, high)) for k, (name, low, high) in enumerate(space.parameters)
        }

    def _add_part(self, agent: str, part: int, piece: int, share: Rational | None = None) -> Template:
        """Adds an agent's location or attribute. If that has several coordinates, they are x0.0, x0.1, and so on."""
        name = agent
        if part != LOCATION:
            attribute, _ = self.space.attributes[part - 1]
            name += f".{attribute}" if attribute.isascii() else f".@{part}"  # SMT-LIB has no other letters.
        names = iter([name]) if self.space.dimensions[part] == 1 else (f"{name}.{k}" for k in count())
        template = self.add(names, self._pieces[part][piece], share if part == LOCATION else None)
        if len(self._pieces[part]) > 1:
            self.chosen.append((name, template))
        return template

    def _alpha_ranges(self) -> list[Range]:
        """Each group's range of α, or no ranges if no α in the scope leaves the layout's reports valid.

        They are those of a search, except that a group without a cap has no upper end unless the scope sets one.
        """
        space = self.space
        layout = self.layout
        agents = zip(layout.groups, layout.roles, layout.joins)
        clusters = tuple(Cluster(group, 1, role, joined) for group, role, joined in agents)
        unlabelled = Space(dataclasses.replace(space.scope, sizes=None), space.alphas, lies=space.lies)
        frame = unlabelled.frame(Shape(clusters, space.scope.groups[-1]))
        if frame is None:
            return []
        must_be_valid = [layout.groups]
        if space.lies is not None and not space.lies.overfill:
            must_be_valid += [layout.reported_groups(BLUFFER), layout.joins]
        capped = {j for groups in must_be_valid for j in groups if has_cap(groups.count(j))}
        is_unlimited = space.alpha_varies and space.scope.alpha[1] == 1
        return [
            Range(low, None if is_unlimited and j not in capped else high)
            for j, (low, high) in enumerate(frame.alpha_ranges)
        ]

    def arrangements(self, symmetry: Symmetry) -> Iterator[Arrangement]:
        """The layout's arrangements that hold a profile. There are none if no α fits it."""
        if not self._alphas:
            return
        always_tied = [] if self.space.dimensions[LOCATION] else self._in_piece_of_next()
        for arrangement in arrangements(self.layout, self.space.scope, symmetry):
            if all(arrangement.indices[rank] < arrangement.indices[rank + 1] for rank in always_tied):
                yield arrangement

    def _in_piece_of_next(self) -> list[int]:
        """The ranks whose location lies in the same piece as that of the next."""
        neighbours = enumerate(pairwise(self.layout.pieces))
        return [rank for rank, (own, following) in neighbours if own[LOCATION] == following[LOCATION]]

    def region(self, indices: Sequence[int] | None = None) -> Conjunction:
        """Where the agents are in this order, with ties going by index. Without indices, every tie is included."""
        if not self.space.dimensions[LOCATION]:
            return self.bounds
        rising = []
        for rank in self._in_piece_of_next():
            left, right = (_first_variable(self._truths[each][LOCATION]) for each in (rank, rank + 1))
            may_tie = indices is None or indices[rank] < indices[rank + 1]
            rising.append(has_sign({(right,): ONE, (left,): -ONE}, AT_LEAST if may_tie else ABOVE))
        return (*self.bounds, *rising)

    def case(self, arrangement: Arrangement, values: Sequence[N], number: Callable[[Rational], N]) -> Case[N]:
        """The case in which the variables have these values. `number` brings a constant into their type."""
        indices, labels = arrangement
        space = self.space
        layout = self.layout
        ranks = sorted(range(len(indices)), key=indices.__getitem__)  # of agents 0, 1, ...
        groups_by_label = sorted(range(len(labels)), key=labels.__getitem__)
        alphas = [filled(self._alphas[j], values, number) for j in groups_by_label]
        parameters = {name: filled(template, values, number) for name, template in self._parameters.items()}

        def reported(*misreporting: Role) -> Profile[N]:
            agents = [(self._reports if layout.roles[rank] in misreporting else self._truths)[rank] for rank in ranks]
            locations, *columns = ([filled(template, values, number) for template in part] for part in zip(*agents))
            attributes = {name: column for (name, _), column in zip(space.attributes, columns)}
            groups = layout.reported_groups(*misreporting)
            labelled = [labels[groups[rank]] for rank in ranks]
            return Profile(locations, labelled, alphas, parameters, attributes, space.location)

        truth = reported()
        if space.lies is None:
            return Case.without_lies(truth)
        liars = tuple(agent for agent, rank in enumerate(ranks) if layout.roles[rank] == LIAR)
        return Case(truth, reported(BLUFFER), reported(BLUFFER, LIAR), liars)


def _rising_share(rank: int, n: int) -> Rational:
    """How far into its range a location starts. The steps are uneven, so that the first run meets no chance tie."""
    return mpq((rank + 1) * (rank + 7), (n + 1) * (n + 7))


def _first_variable(template: Template) -> int:
    return next(leaf.number for leaf in numbers_of(template) if isinstance(leaf, _Variable))


def template_text(template: Template, names: Sequence[str]) -> str:
    """The template as people read it: `(2, x0)`."""
    if isinstance(template, tuple):
        return f"({', '.join(template_text(part, names) for part in template)})"
    return names[template.number] if isinstance(template, _Variable) else str(template)

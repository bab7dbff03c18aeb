"""The candidates of a question: a discrete shape, and a point in the unit cube.

Agents come in clusters that share a location, so the dimension does not grow with their number. A point lists each
cluster's location, then the false locations that are reported, then each α as a share of its range, then the model's
parameters as shares of theirs.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gmpy2 import mpq

from adversary._domains.profile import Profile
from adversary._numbers.types import ZERO, Number, Rational
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope

TRUTHFUL, LIAR, BLUFFER = range(3)  # a bluffer is one of the others, and misreports with and without the lie


class Cluster(NamedTuple):
    group: int
    size: int
    role: int = TRUTHFUL
    joins: int | None = None  # the false group that it reports
    moves: bool = False  # whether it reports a false location


class Shape(NamedTuple):
    clusters: tuple[Cluster, ...]  # in agent order
    m: int


class Candidate(NamedTuple):
    shape: Shape
    point: tuple[Number, ...]


class Case(NamedTuple):
    """What a question is asked about. Without lies the three profiles are one."""

    truth: Profile
    before: Profile  # as reported without the lie
    after: Profile  # and with it
    liars: tuple[int, ...]

    @classmethod
    def without_lies(cls, profile: Profile) -> "Case":
        return cls(profile, profile, profile, ())


class _View(NamedTuple):
    """One profile of a case: the coordinate that holds each agent's location, and the groups."""

    sources: tuple[int, ...]
    groups: tuple[int, ...]
    sizes: list[int]


@dataclass(frozen=True)
class Space:
    scope: Scope
    alphas: bool = True  # whether the model has them
    parameters: tuple[tuple[str, Rational, Rational], ...] = ()
    lies: Lies | None = None
    _frames: dict[Shape, "Frame | None"] = field(default_factory=dict, init=False, compare=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return Space, (self.scope, self.alphas, self.parameters, self.lies)

    @property
    def alpha_varies(self) -> bool:
        return self.alphas and self.scope.alpha[0] < self.scope.alpha[1]

    def frame(self, shape: Shape) -> "Frame | None":
        """None if the shape is outside this space."""
        if shape not in self._frames:
            if len(self._frames) > 200:
                self._frames.clear()
            self._frames[shape] = self._build(shape)
        return self._frames[shape]

    def frame_of(self, shape: Shape) -> "Frame":
        """For a shape that is known to be in this space."""
        frame = self.frame(shape)
        assert frame is not None
        return frame

    def case(self, candidate: Candidate) -> Case:
        return self.frame_of(candidate.shape).case(candidate.point)

    def _build(self, shape: Shape) -> "Frame | None":
        scope, lies = self.scope, self.lies
        if shape.m not in scope.groups or sum([cluster.size for cluster in shape.clusters]) not in scope.agents:
            return None
        views = [_view(shape, ())]
        if scope.sizes is not None and tuple(views[0].sizes) != scope.sizes:
            return None
        liars: list[int] = []
        if lies is not None:
            first = 0
            for cluster in shape.clusters:
                liars += range(first, first + cluster.size) if cluster.role == LIAR else ()
                first += cluster.size
            if not 1 <= len(liars) <= lies.coalition:
                return None
            views += [_view(shape, (BLUFFER,)), _view(shape, (BLUFFER, LIAR))]
        ranges = []
        for j, size in enumerate(views[0].sizes):
            low = high = ZERO
            if self.alphas:
                rivals = size - 1 if size > 1 else 1
                low, high = scope.alpha[0] / rivals, scope.alpha[1] / rivals
                if lies is not None and not lies.overfill:
                    high = min(high, mpq(1, max(2, views[1].sizes[j], views[2].sizes[j]) - 1))
                if low > high:
                    return None
            ranges.append((low, high))
        return Frame(self, shape, views, tuple(liars), ranges)


def _view(shape: Shape, misreporting: tuple[int, ...]) -> _View:
    sources: list[int] = []
    groups: list[int] = []
    sizes = [0] * shape.m
    false_location = len(shape.clusters)
    for index, (group, size, role, joins, moves) in enumerate(shape.clusters):
        lying = role in misreporting
        if lying and joins is not None:
            group = joins
        sources += [false_location if lying and moves else index] * size
        groups += [group] * size
        sizes[group] += size
        false_location += moves
    return _View(tuple(sources), tuple(groups), sizes)


class Frame:
    """A shape made ready to turn points into cases, in floats, rationals or tracing numbers."""

    def __init__(
        self, space: Space, shape: Shape, views: list[_View], liars: tuple[int, ...], ranges: list[tuple[Any, Any]]
    ) -> None:
        self.shape, self.agents, self.alpha_ranges = shape, len(views[0].groups), ranges
        self.positions = len(shape.clusters) + sum([cluster.moves for cluster in shape.clusters])
        self.shares = shape.m if space.alpha_varies else 0
        self.dimension = self.positions + self.shares + len(space.parameters)
        # The coordinates that change a cost. The α of a group without rivals matters only if the mechanism reads it.
        idle = [self.positions + j for j in range(self.shares) if max([view.sizes[j] for view in views]) < 2]
        self.live = [i for i in range(self.dimension) if i not in idle]
        self._views, self._liars, self._parameters = views, liars, space.parameters
        self._float_ranges = [(float(low), float(high)) for low, high in ranges]

    def alphas(self, point: Sequence[Number]) -> list[Number]:
        floats = type(point[0]) is float
        ranges = self._float_ranges if floats else self.alpha_ranges
        if not self.shares:
            return [low for low, _ in ranges]
        shares = point[self.positions : self.positions + self.shares]
        return [
            share * high if not low else high if floats and share == 1 else low + share * (high - low)
            for (low, high), share in zip(ranges, shares)
        ]

    def share(self, group: int, alpha: Rational) -> Rational | None:
        """The coordinate that gives a group this α, if its range holds it."""
        low, high = self.alpha_ranges[group]
        return None if not low <= alpha <= high else (alpha - low) / (high - low) if low < high else ZERO

    def case(self, point: Sequence[Number]) -> Case:
        alphas, parameters = self.alphas(point), None
        if self._parameters:
            number = float if type(point[0]) is float else mpq
            shares = point[self.positions + self.shares :]
            parameters = {
                name: min(float(high), value) if number is float else value
                for (name, low, high), share in zip(self._parameters, shares)
                for value in [number(low) + share * number(high - low)]
            }
        if len(self._views) == 1:
            sources, groups, _ = self._views[0]
            truth = Profile([point[i] for i in sources], groups, alphas, parameters)
            return Case.without_lies(truth)
        truth, before, after = (
            Profile([point[i] for i in sources], groups, alphas, parameters) for sources, groups, _ in self._views
        )
        return Case(truth, before, after, self._liars)

"""The candidates of a question: a discrete shape, and a point in the unit cube.

Agents come in clusters that share a location, so the dimension does not grow with their number. A point lists each
cluster's location, then the false locations that are reported, then each α as a share of its range, then the model's
parameters as shares of theirs.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, Generic, NamedTuple

from adversary._domains.alpha import alpha_cap, has_cap
from adversary._domains.profile import Profile
from adversary._numbers.types import ZERO, N, Rational
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope

_FRAMES_KEPT = 200


class Role(IntEnum):
    """What an agent reports. Run folders hold these numbers."""

    TRUTHFUL = 0
    LIAR = 1  # tells the lie whose gain is in question
    BLUFFER = 2  # one of the other agents, who misreports both with and without that lie


TRUTHFUL = Role.TRUTHFUL
LIAR = Role.LIAR
BLUFFER = Role.BLUFFER


class Cluster(NamedTuple):
    """Agents who share a location, a group and a report."""

    group: int
    size: int
    role: Role = TRUTHFUL
    joins: int | None = None  # the false group that it reports
    moves: bool = False  # whether it reports a false location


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


class _ProfileShape(NamedTuple):
    """What a shape fixes about one of a case's profiles."""

    sources: tuple[int, ...]  # the coordinate of the point that holds each agent's location
    groups: tuple[int, ...]
    sizes: list[int]  # of the groups


@dataclass(frozen=True)
class Space:
    """All the candidates of a question."""

    scope: Scope
    alphas: bool = True  # whether the model has them
    parameters: tuple[tuple[str, Rational, Rational], ...] = ()  # the model's, each with the ends of its range
    lies: Lies | None = None
    _frames: dict[Shape, "Frame | None"] = field(default_factory=dict, init=False, compare=False, repr=False)

    def __reduce__(self) -> tuple[object, ...]:
        return Space, (self.scope, self.alphas, self.parameters, self.lies)  # without the cached frames

    @property
    def alpha_varies(self) -> bool:
        return self.alphas and self.scope.alpha[0] < self.scope.alpha[1]

    def frame(self, shape: Shape) -> "Frame | None":
        """The shape's frame, or None if the shape is outside this space."""
        if shape not in self._frames:
            if len(self._frames) > _FRAMES_KEPT:
                self._frames.clear()
            self._frames[shape] = self._build_frame(shape)
        return self._frames[shape]

    def frame_of(self, shape: Shape) -> "Frame":
        """The frame of a shape that is known to be in this space."""
        frame = self.frame(shape)
        assert frame is not None
        return frame

    def case(self, candidate: Candidate[N]) -> Case[N]:
        return self.frame_of(candidate.shape).case(candidate.point)

    def _build_frame(self, shape: Shape) -> "Frame | None":
        agents = sum([cluster.size for cluster in shape.clusters])
        if shape.m not in self.scope.groups or agents not in self.scope.agents:
            return None
        truth = _profile_shape(shape, misreporting=())
        if self.scope.sizes is not None and tuple(truth.sizes) != self.scope.sizes:
            return None
        profiles = [truth]
        liars: tuple[int, ...] = ()
        if self.lies is not None:
            liars = _liars(shape)
            if not 1 <= len(liars) <= self.lies.coalition:
                return None
            profiles.append(_profile_shape(shape, misreporting=(BLUFFER,)))
            profiles.append(_profile_shape(shape, misreporting=(BLUFFER, LIAR)))
        alpha_ranges = [self._alpha_range(group, profiles) for group in range(shape.m)]
        if any(low > high for low, high in alpha_ranges):
            return None
        return Frame(self, shape, profiles, liars, alpha_ranges)

    def _alpha_range(self, group: int, profiles: list[_ProfileShape]) -> tuple[Rational, Rational]:
        """The scope's share of the group's true cap. Without overfill, α is under the cap of each report too."""
        if not self.alphas:
            return ZERO, ZERO
        cap = alpha_cap(profiles[0].sizes[group])
        low = self.scope.alpha[0] * cap
        high = self.scope.alpha[1] * cap
        if self.lies is not None and not self.lies.overfill:
            largest_reported = max(profiles[1].sizes[group], profiles[2].sizes[group])
            high = min(high, alpha_cap(largest_reported))
        return low, high


def _liars(shape: Shape) -> tuple[int, ...]:
    liars: list[int] = []
    first = 0
    for cluster in shape.clusters:
        if cluster.role == LIAR:
            liars += range(first, first + cluster.size)
        first += cluster.size
    return tuple(liars)


def _profile_shape(shape: Shape, misreporting: tuple[Role, ...]) -> _ProfileShape:
    """The profile in which the agents with these roles misreport."""
    sources: list[int] = []
    groups: list[int] = []
    sizes = [0] * shape.m
    false_location = len(shape.clusters)
    for index, (group, size, role, joins, moves) in enumerate(shape.clusters):
        lying = role in misreporting
        if lying and joins is not None:
            group = joins
        source = false_location if lying and moves else index
        sources += [source] * size
        groups += [group] * size
        sizes[group] += size
        if moves:
            false_location += 1
    return _ProfileShape(tuple(sources), tuple(groups), sizes)


class Frame:
    """A shape made ready to turn points into cases, in floats, rationals or tracing numbers."""

    def __init__(
        self,
        space: Space,
        shape: Shape,
        profiles: list[_ProfileShape],
        liars: tuple[int, ...],
        alpha_ranges: list[tuple[Rational, Rational]],
    ) -> None:
        self.shape = shape
        self.agents = len(profiles[0].groups)
        self.alpha_ranges = alpha_ranges
        # How many coordinates are locations, true or false; how many are α's; and how many there are in all.
        self.location_count = len(shape.clusters) + sum([cluster.moves for cluster in shape.clusters])
        self.alpha_count = shape.m if space.alpha_varies else 0
        self.dimension = self.location_count + self.alpha_count + len(space.parameters)
        # The coordinates that change a cost. The α of a group without rivals matters only if the mechanism reads it.
        largest = [max([profile.sizes[j] for profile in profiles]) for j in range(self.alpha_count)]
        idle = [self.location_count + j for j, size in enumerate(largest) if not has_cap(size)]
        self.cost_coordinates = [i for i in range(self.dimension) if i not in idle]
        self._profiles = profiles
        self._liars = liars
        self._parameter_ranges = space.parameters
        self._float_alpha_ranges = [(float(low), float(high)) for low, high in alpha_ranges]

    def alphas(self, point: Sequence[N]) -> list[N]:
        """Each group's α at this point."""
        on_floats = type(point[0]) is float
        # A rational serves as a constant among every kind of exact number, which the types cannot say.
        ranges: Sequence[Any] = self._float_alpha_ranges if on_floats else self.alpha_ranges
        if not self.alpha_count:
            return [low for low, _ in ranges]
        alphas = []
        for (low, high), share in zip(ranges, point[self.location_count : self.location_count + self.alpha_count]):
            if not low:
                alphas.append(share * high)
            elif on_floats and float(share) == 1:  # Rounding must not take α past its cap.
                alphas.append(high)
            else:
                alphas.append(low + share * (high - low))
        return alphas

    def share(self, group: int, alpha: Rational) -> Rational | None:
        """The coordinate that gives a group this α, or None if the α is outside the group's range."""
        low, high = self.alpha_ranges[group]
        if not low <= alpha <= high:
            return None
        return (alpha - low) / (high - low) if low < high else ZERO

    def _parameters(self, point: Sequence[Any]) -> dict[str, Any]:
        """The model's parameters at this point, in its kind of number. The types are loose as in `alphas`."""
        parameters = {}
        for (name, low, high), share in zip(self._parameter_ranges, point[self.location_count + self.alpha_count :]):
            if type(point[0]) is float:
                parameters[name] = min(float(high), float(low) + share * float(high - low))
            else:
                parameters[name] = low + share * (high - low)
        return parameters

    def case(self, point: Sequence[N]) -> Case[N]:
        alphas = self.alphas(point)
        parameters = self._parameters(point) if self._parameter_ranges else None
        if len(self._profiles) == 1:
            sources, groups, _ = self._profiles[0]
            truth = Profile([point[i] for i in sources], groups, alphas, parameters)
            return Case(truth, truth, truth, ())
        truth, before, after = (
            Profile([point[i] for i in sources], groups, alphas, parameters) for sources, groups, _ in self._profiles
        )
        return Case(truth, before, after, self._liars)

"""The space of a question's candidates, and the frames that turn a candidate into its case.

A point lists each cluster's location, then the false locations that are reported, then each α as a share of its range,
then the model's parameters as shares of theirs, then each cluster's attributes, then the false attributes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, cast

from adversary._domains.alpha import alpha_cap, has_cap
from adversary._domains.profile import Profile
from adversary._domains.spaces.domain import Choices, Domain
from adversary._domains.spaces.element import Element
from adversary._domains.spaces.interval import UNIT_INTERVAL
from adversary._numbers.types import ZERO, N, Rational
from adversary._questions.candidate import (
    BLUFFER,
    LIAR,
    LOCATION,
    Candidate,
    Case,
    Role,
    Shape,
)
from adversary._questions.lies import Lies
from adversary._questions.scope import Scope

_FRAMES_KEPT = 200
_MISREPORTING = ((), (BLUFFER,), (BLUFFER, LIAR))  # in the truth, before the lie, and after it


class Entry(NamedTuple):
    """Where a candidate holds one value of a cluster."""

    cluster: int
    part: int
    is_false: bool
    choices: Choices
    span: slice  # of the point


class _ProfileShape(NamedTuple):
    """What a shape fixes about one of a case's profiles."""

    sources: tuple[int, ...]  # the entry that holds each agent's location
    groups: tuple[int, ...]
    sizes: list[int]  # of the groups


@dataclass(frozen=True)
class Space:
    """All the candidates of a question."""

    scope: Scope
    alphas: bool = True  # whether the model has them
    parameters: tuple[tuple[str, Rational, Rational], ...] = ()  # the model's, each with the ends of its range
    lies: Lies | None = None
    location: Domain = UNIT_INTERVAL
    attributes: tuple[tuple[str, Domain], ...] = ()
    _frames: dict[Shape, "Frame | None"] = field(default_factory=dict, init=False, compare=False, repr=False)
    _alpha_ranges: dict[tuple[int, int], "_Range"] = field(default_factory=dict, init=False, compare=False, repr=False)

    def __reduce__(self) -> tuple[object, ...]:
        # Without what is cached.
        return Space, (self.scope, self.alphas, self.parameters, self.lies, self.location, self.attributes)

    @cached_property
    def alpha_varies(self) -> bool:
        return self.alphas and self.scope.alpha[0] < self.scope.alpha[1]

    @cached_property
    def domains(self) -> tuple[Domain, ...]:
        """The domain of each part."""
        return self.location, *(domain for _, domain in self.attributes)

    @cached_property
    def dimensions(self) -> tuple[int, ...]:
        """How many coordinates each part has."""
        return tuple(domain.dimension for domain in self.domains)

    @cached_property
    def private_parts(self) -> tuple[int, ...]:
        """The parts that an agent may lie about."""
        names = ("location", *(name for name, _ in self.attributes))
        return tuple(part for part, name in enumerate(names) if self.lies is not None and self.lies.hides(name))

    @cached_property
    def is_plain(self) -> bool:
        """Whether an agent is just a number in [0, 1], in a group."""
        return self.domains == (UNIT_INTERVAL,)

    @cached_property
    def is_finite(self) -> bool:
        """Whether a shape says all about a case.

        A point then has one coordinate, whose value is ignored. Its type says whether to compute in floats or exactly.
        """
        return not (any(self.dimensions) or self.alpha_varies or self.parameters)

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
            profiles += [_profile_shape(shape, roles) for roles in _MISREPORTING[1:]]
        alpha_ranges = [self._alpha_range(group, profiles) for group in range(shape.m)]
        if not all(alpha_range.is_possible for alpha_range in alpha_ranges):
            return None
        kind = Frame if self.is_plain else _FrameWithDomains
        return kind(self, shape, profiles, liars, alpha_ranges)

    def _alpha_range(self, group: int, profiles: list[_ProfileShape]) -> "_Range":
        """The scope's share of the group's true cap. Without overfill, α is under the cap of each report too."""
        size = largest = profiles[0].sizes[group]
        if self.lies is not None and not self.lies.overfill:
            largest = max(profiles[1].sizes[group], profiles[2].sizes[group])
        if (size, largest) not in self._alpha_ranges:
            if len(self._alpha_ranges) > _FRAMES_KEPT:
                self._alpha_ranges.clear()
            cap = alpha_cap(size) if self.alphas else ZERO
            low = self.scope.alpha[0] * cap
            high = min(self.scope.alpha[1] * cap, alpha_cap(largest))
            self._alpha_ranges[size, largest] = _Range((low, high), (float(low), float(high)), low <= high)
        return self._alpha_ranges[size, largest]


class _Range(NamedTuple):
    """The ends of the range of an α."""

    exact: tuple[Rational, Rational]
    floats: tuple[float, float]
    is_possible: bool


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
    for index, (group, size, role, joins, fakes, _) in enumerate(shape.clusters):
        lying = role in misreporting
        moves = fakes and fakes[0].part == LOCATION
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
        alpha_ranges: list[_Range],
    ) -> None:
        self.space = space
        self.shape = shape
        self.agents = len(profiles[0].groups)
        self.alpha_ranges = [alpha_range.exact for alpha_range in alpha_ranges]
        dimensions = space.dimensions
        faked = [fake.part for cluster in shape.clusters for fake in cluster.fakes]
        # How many coordinates make one location, and how many belong to all locations, true or false.
        self.stride = dimensions[LOCATION]
        self.location_count = self.stride * (len(shape.clusters) + faked.count(LOCATION))
        self.alpha_count = shape.m if space.alpha_varies else 0
        self.first_attribute = self.location_count + self.alpha_count + len(space.parameters)
        self.dimension = self.first_attribute
        if space.attributes:
            self.dimension += len(shape.clusters) * sum(dimensions[1:])
            self.dimension += sum([dimensions[part] for part in faked if part != LOCATION])
        if space.is_finite:
            self.dimension = 1
        self._profiles = profiles
        self._liars = liars
        self._parameter_ranges = space.parameters
        self._float_alpha_ranges = [alpha_range.floats for alpha_range in alpha_ranges]

    @cached_property
    def cost_coordinates(self) -> list[int]:
        """Those that change a cost. The α of a group without rivals matters only if the mechanism reads it."""
        largest = [max([profile.sizes[j] for profile in self._profiles]) for j in range(self.alpha_count)]
        idle = [self.location_count + j for j, size in enumerate(largest) if not has_cap(size)]
        return [i for i in range(self.dimension) if i not in idle]

    @cached_property
    def entries(self) -> list[Entry]:
        """All the values, true and false, in the order of their coordinates."""
        clusters = list(enumerate(self.shape.clusters))
        values = [(i, part, False, choices) for i, cluster in clusters for part, choices in enumerate(cluster.choices)]
        values += [(i, part, True, choices) for i, cluster in clusters for part, choices in cluster.fakes]
        locations: list[Entry] = []
        attributes: list[Entry] = []
        for cluster, part, is_false, choices in values:
            entries, first = (locations, 0) if part == LOCATION else (attributes, self.first_attribute)
            start = entries[-1].span.stop if entries else first
            entries.append(Entry(cluster, part, is_false, choices, slice(start, start + self.space.dimensions[part])))
        return locations + attributes

    def values(self, point: Sequence[N]) -> list[Element[N]]:
        """The value of each entry at this point."""
        domains = self.space.domains
        zero = point[0] * 0
        return [domains[part].decode(choices, point[span], zero) for _, part, _, choices, span in self.entries]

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


class _FrameWithDomains(Frame):
    """The frame of a space that is not plain, in which coordinates have to be decoded."""

    @cached_property
    def _columns(self) -> list[list[list[int]]]:
        """For each profile and each part, the entry that holds each agent's value."""
        entry_at = {entry[:3]: index for index, entry in enumerate(self.entries)}

        def column(part: int, misreporting: tuple[Role, ...]) -> list[int]:
            sources = []
            for i, cluster in enumerate(self.shape.clusters):
                true = entry_at[i, part, False]
                sources += [entry_at.get((i, part, cluster.role in misreporting), true)] * cluster.size
            return sources

        parts = range(len(self.space.domains))
        return [[column(part, roles) for part in parts] for roles in _MISREPORTING[: len(self._profiles)]]

    def case(self, point: Sequence[N]) -> Case[N]:
        values = self.values(point)
        alphas = self.alphas(point)
        parameters = self._parameters(point)
        space = self.space
        profiles = []
        for (_, groups, _), columns in zip(self._profiles, self._columns):
            locations = cast(list[N], [values[i] for i in columns[LOCATION]])
            attributes = {name: [values[i] for i in column] for (name, _), column in zip(space.attributes, columns[1:])}
            profiles.append(Profile(locations, groups, alphas, parameters, attributes, space.location))
        if len(profiles) == 1:
            return Case.without_lies(profiles[0])
        truth, before, after = profiles
        return Case(truth, before, after, self._liars)

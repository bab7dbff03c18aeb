"""An outcome as a row of slots: the parts of its domain that can be changed one at a time.

A slot is a finite set, or a few segments: one for an interval, a line, a cycle or an axis of the plane, and one for
each edge of a graph. A segment comes with its *sites*, where a cost is likely to bend: its ends, and the agents on it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Generic, NamedTuple, TypeAlias, cast

from adversary._domains.outcome import Place
from adversary._domains.profile import Profile, number_of
from adversary._domains.spaces.choice import Choice
from adversary._domains.spaces.cycle import Cycle
from adversary._domains.spaces.domain import Domain
from adversary._domains.spaces.element import Element, in_kind, is_label, numbers_of
from adversary._domains.spaces.graph import Graph
from adversary._domains.spaces.interval import UNIT_INTERVAL, Interval
from adversary._domains.spaces.plane import Plane
from adversary._domains.spaces.product import PerAgent, Product
from adversary._numbers.exact import quickly_sorted
from adversary._numbers.types import N

Row: TypeAlias = tuple[Element[N], ...]  # a value for each slot
_Tree: TypeAlias = int | slice | list["_Tree"]  # where a value, a flat tuple or a nested one is in a row

_REACH_ON_LINE = 100  # how far beyond the agents the real line is searched, as a multiple of their span or of 1


class Leaf(NamedTuple):
    """What a slot is, whatever the profile."""

    domain: Domain
    axis: int | None = None  # which coordinate of a point of the plane it is
    agent: int | None = None  # whose it is, within a PerAgent


class Layout:
    """The leaves of a domain of outcomes, for one number of agents."""

    def __init__(self, domain: Domain, agents: int) -> None:
        self.leaves: list[Leaf] = []
        self._tree = self._add(domain, agents, None)
        self.is_per_agent = any(leaf.agent is not None for leaf in self.leaves)
        self.dimension = sum(leaf.domain.dimension for leaf in self.leaves)

    def _add(self, domain: Domain, agents: int, agent: int | None) -> _Tree:
        """Add the domain's leaves, and return where its parts are in a row."""
        first = len(self.leaves)
        match domain:
            case Product():
                parts = [self._add(part, agents, agent) for part in domain.parts]
            case PerAgent():
                parts = [self._add(domain.domain, agents, each) for each in range(agents)]
            case Plane():
                self.leaves += [Leaf(UNIT_INTERVAL, axis, agent) for axis in (0, 1)]
                parts = [first, first + 1]
            case _:
                self.leaves.append(Leaf(domain, None, agent))
                return first
        return slice(first, len(self.leaves)) if all(type(part) is int for part in parts) else parts

    def place(self, row: Row[N]) -> Place[N]:
        """The outcome with these values in its slots."""
        return cast("Place[N]", _nested(self._tree, row))

    def row(self, place: Place[N]) -> Row[N]:
        """The inverse of `place`."""
        return tuple(_flattened(self._tree, place))


def _nested(tree: _Tree, row: Row[N]) -> Element[N]:
    return tuple([_nested(part, row) for part in tree]) if isinstance(tree, list) else row[tree]


def _flattened(tree: _Tree, element: Element[N]) -> Sequence[Element[N]]:
    if isinstance(tree, int):
        return [element]
    entries = cast("Row[N]", element)
    if isinstance(tree, slice):
        return entries
    return [value for part, entry in zip(tree, entries) for value in _flattened(part, entry)]


def _itself(t: N) -> N:
    return t


class Segment(NamedTuple, Generic[N]):
    sites: list[N]  # in order, from one end to the other
    at: Callable[[N], Element[N]] = _itself  # the slot's value at a point of it


@dataclass(eq=False)
class Slot(Generic[N]):
    """A leaf in one profile. It has either options or segments."""

    leaf: Leaf
    options: list[Element[N]] = field(default_factory=list)
    segments: list[Segment[N]] = field(default_factory=list)
    at_agents: Sequence[Element[N]] = ()  # its value at each agent's location, if it is a location too

    @cached_property
    def points(self) -> list[Element[N]]:
        """Its options, or its values at all sites."""
        return self.options or list(dict.fromkeys(at(t) for sites, at in self.segments for t in sites))

    def position(self, value: Element[N]) -> tuple[Segment[N], N]:
        """The segment that a value is on, and where."""
        if isinstance(value, tuple):
            return self.segments[cast(int, value[0])], cast(N, value[1])
        return self.segments[0], cast(N, value)


def slots_of(layout: Layout, profile: Profile[N]) -> list[Slot[N]]:
    """A slot for each leaf. Leaves that are alike share one."""
    slots: dict[tuple[int, int | None, bool], Slot[N]] = {}
    keys = [(id(leaf.domain), leaf.axis, leaf.agent is None) for leaf in layout.leaves]
    for key, leaf in zip(keys, layout.leaves):
        if key not in slots:
            slots[key] = _slot(leaf, profile)
    return [slots[key] for key in keys]


def _slot(leaf: Leaf, profile: Profile[N]) -> Slot[N]:
    domain = leaf.domain
    zero = number_of(profile) * 0
    at_agents: Sequence[Element[N]] = profile.locations if domain == profile.space else ()
    if not domain.dimension:
        return Slot(leaf, options=list(domain.elements(zero)), at_agents=at_agents)
    if isinstance(domain, Graph):
        segments = [_edge(domain, index, at_agents, zero) for index in range(len(domain.edges))]
        return Slot(leaf, segments=segments, at_agents=at_agents)
    locations = _coordinates(profile, leaf.axis, zero)
    segment = number_segment(domain, profile, leaf.axis)
    low = segment.sites[0]
    high = segment.sites[-1]
    within = [segment.at(low if x < low else min(x, high)) for x in locations]
    return Slot(leaf, segments=[segment], at_agents=within)


def _coordinates(profile: Profile[N], axis: int | None, zero: N) -> Sequence[N]:
    """The agents' locations as numbers along this axis. Empty if they are no numbers."""
    if profile.space.is_number:
        return profile.locations
    if isinstance(profile.space, Plane):
        return [cast("tuple[N, N]", x)[axis or 0] for x in profile.locations]
    if isinstance(profile.space, Choice) and profile.space.has_exact_distance:
        return [zero + x if is_label(x) else x for x in profile.locations]
    return ()


def number_segment(domain: Domain, profile: Profile[N], axis: int | None = None) -> Segment[N]:
    """The segment of an interval, the line or the cycle. Parameters and attributes may be locations too."""
    zero = number_of(profile) * 0
    marks = [*(_coordinates(profile, axis, zero) or numbers_of(profile.locations)), *profile.parameters.values()]
    for values in profile.attributes.values():
        marks += numbers_of(values)
    if isinstance(domain, Interval):
        return Segment(_sites(in_kind(domain.low, zero), in_kind(domain.high, zero), marks))
    one = zero + 1
    if isinstance(domain, Cycle):
        opposite = [x + one / 2 if 2 * x < 1 else x - one / 2 for x in marks]
        return Segment(_sites(zero, one, marks + opposite), lambda t: t if t < 1 else zero)
    marks = marks or [zero]
    reach = max(max(marks) - min(marks), one) * _REACH_ON_LINE
    return Segment(_sites(min(marks) - reach, max(marks) + reach, marks))


def _sites(low: N, high: N, marks: list[N]) -> list[N]:
    return [low, *cast("list[N]", quickly_sorted(list({x for x in marks if low < x < high}))), high]


def _edge(graph: Graph, index: int, agents: Sequence[Element[N]], zero: N) -> Segment[N]:
    """A distance bends at the agent, and where the routes through the two ends of the edge are equally long."""
    length = in_kind(graph.edges[index].length, zero)
    distance: Callable[[Element[N], Element[N]], N] = graph.distance
    u = (index, zero)
    v = (index, length)
    is_tree = len(graph.edges) < len(graph.vertices)
    marks = []
    for agent in dict.fromkeys(agents):
        edge, along = cast("tuple[int, N]", agent)
        if edge == index:
            half_round = (length + distance(u, v)) / 2
            marks += [along] if is_tree else [along, along - half_round, along + half_round]
        elif not is_tree:
            marks.append((length + distance(agent, v) - distance(agent, u)) / 2)
    return Segment(_sites(zero, length, marks), partial(_on_edge, graph, index, length))


def _on_edge(graph: Graph, index: int, length: N, t: N) -> Element[N]:
    if 0 < t < length:
        return index, t
    return graph.decode((index,), (t / length,), t * 0)  # A vertex has one way to be written.

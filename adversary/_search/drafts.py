"""A candidate taken apart, so that its agents and groups can be edited."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from adversary._domains.spaces.domain import Choices
from adversary._numbers.types import N
from adversary._questions.candidate import LOCATION, TRUTHFUL, Candidate, Cluster, Fake, Shape
from adversary._questions.space import Entry, Frame, Space

T = TypeVar("T")

Coordinates: TypeAlias = tuple[N, ...]  # of one value


class PlacedCluster(NamedTuple, Generic[N]):
    """A cluster with its own coordinates."""

    cluster: Cluster
    true: tuple[Coordinates[N], ...]  # for each part
    false: tuple[Coordinates[N], ...]  # used only for the parts that the cluster fakes

    @property
    def location(self) -> tuple[Choices, Coordinates[N]]:
        return self.cluster.choices[LOCATION], self.true[LOCATION]

    def with_cluster(self, cluster: Cluster) -> PlacedCluster[N]:
        return PlacedCluster(cluster, self.true, self.false)

    def sized(self, size: int) -> PlacedCluster[N]:
        group, _, role, joins, fakes, choices = self.cluster
        return PlacedCluster(Cluster(group, size, role, joins, fakes, choices), self.true, self.false)

    def regrouped(self, group: int, joins: int | None) -> PlacedCluster[N]:
        """With another true group, and another false one."""
        _, size, role, _, fakes, choices = self.cluster
        return PlacedCluster(Cluster(group, size, role, joins, fakes, choices), self.true, self.false)

    def truthful(self) -> PlacedCluster[N]:
        group, size, _, _, _, choices = self.cluster
        return PlacedCluster(Cluster(group, size, TRUTHFUL, None, (), choices), self.true, self.false)

    def copy_in(self, group: int, size: int) -> PlacedCluster[N]:
        """A truthful cluster with the same true values."""
        return PlacedCluster(Cluster(group, size, TRUTHFUL, None, (), self.cluster.choices), self.true, self.true)

    def with_true(self, part: int, choices: Choices, coordinates: Coordinates[N]) -> PlacedCluster[N]:
        """With another true value of this part. Unless the part is faked, the report goes along."""
        cluster = self.cluster._replace(choices=_with_item(self.cluster.choices, part, choices))
        is_faked = any(fake.part == part for fake in cluster.fakes)
        false = self.false if is_faked else _with_item(self.false, part, coordinates)
        return PlacedCluster(cluster, _with_item(self.true, part, coordinates), false)

    def with_false(self, part: int, choices: Choices, coordinates: Coordinates[N]) -> PlacedCluster[N]:
        """With another false value of a part that it fakes."""
        fakes = tuple(Fake(part, choices) if fake.part == part else fake for fake in self.cluster.fakes)
        return PlacedCluster(self.cluster._replace(fakes=fakes), self.true, _with_item(self.false, part, coordinates))


def _with_item(items: tuple[T, ...], index: int, item: T) -> tuple[T, ...]:
    return (*items[:index], item, *items[index + 1 :])


@dataclass
class Draft(Generic[N]):
    members: list[PlacedCluster[N]]  # in agent order
    shares: list[N]  # each group's α as a share of its range, even where α is not searched
    parameters: tuple[N, ...]  # the model's, as shares of theirs

    @staticmethod
    def of(space: Space, candidate: Candidate[N]) -> Draft[N]:
        shape, point = candidate
        frame = space.frame_of(shape)
        first_parameter = frame.location_count + frame.alpha_count
        shares = list(point[frame.location_count : first_parameter]) or [point[0] * 0] * shape.m
        return Draft(_members(frame, point), shares, point[first_parameter : frame.first_attribute])

    def candidate(self, space: Space) -> Candidate[N] | None:
        """The draft put together again, without its empty clusters. None if the edits have left the space."""
        members = [member for member in self.members if member.cluster.size > 0]
        shape = Shape(tuple([member.cluster for member in members]), len(self.shares))
        if space.frame(shape) is None:
            return None
        false = [(part, member.false[part]) for member in members for part, _ in member.cluster.fakes]
        point = [x for member in members for x in member.true[LOCATION]]
        point += [x for part, coordinates in false if part == LOCATION for x in coordinates]
        if space.alpha_varies:
            point += self.shares
        point += self.parameters
        if space.attributes:
            point += [x for member in members for coordinates in member.true[1:] for x in coordinates]
            point += [x for part, coordinates in false if part != LOCATION for x in coordinates]
        return Candidate(shape, tuple(point or self.shares[:1]))

    def with_value(self, entry: Entry, choices: Choices, coordinates: Coordinates[N]) -> Draft[N]:
        """The draft with another value at an entry of the frame that it was made from."""
        member = self.members[entry.cluster]
        change = member.with_false if entry.is_false else member.with_true
        return self.with_member(entry.cluster, change(entry.part, choices, coordinates))

    def add_group(self) -> None:
        """Add an empty group, with the least α."""
        self.shares.append(self.shares[0] * 0)

    def with_members(self, members: list[PlacedCluster[N]]) -> Draft[N]:
        return Draft(members, self.shares, self.parameters)

    def with_member(self, index: int, member: PlacedCluster[N]) -> Draft[N]:
        return self.with_members([*self.members[:index], member, *self.members[index + 1 :]])

    def relabelled(self, labels: list[int]) -> Draft[N]:
        """Group j becomes `labels[j]`. Groups that get one label merge, and keep the α of the first."""
        members = []
        for member in self.members:
            group = labels[member.cluster.group]
            joins = None if member.cluster.joins is None else labels[member.cluster.joins]
            members.append(member.regrouped(group, None if joins == group else joins))
        shares = [self.shares[labels.index(j)] for j in range(max(labels) + 1)]
        return Draft(members, shares, self.parameters)

    def merged(self) -> Draft[N]:
        """The same agents, with neighbours in agent order that differ in nothing as one cluster."""
        members = self.members[:1]
        for member in self.members[1:]:
            last = members[-1]
            if member.true == last.true and member.sized(last.cluster.size) == last:
                members[-1] = last.sized(last.cluster.size + member.cluster.size)
            else:
                members.append(member)
        return self.with_members(members)


def _members(frame: Frame, point: tuple[N, ...]) -> list[PlacedCluster[N]]:
    clusters = frame.shape.clusters
    if frame.space.is_plain:  # the same as below, and quicker
        values = [((x,),) for x in point[: frame.location_count]]
        faked = iter(values[len(clusters) :])
        return [PlacedCluster(cluster, x, next(faked) if cluster.fakes else x) for cluster, x in zip(clusters, values)]
    held = {entry[:3]: point[entry.span] for entry in frame.entries}
    members = []
    for i, cluster in enumerate(clusters):
        true = tuple([held[i, part, False] for part in range(len(cluster.choices))])
        false = tuple([held.get((i, part, True), x) for part, x in enumerate(true)])
        members.append(PlacedCluster(cluster, true, false))
    return members

"""A candidate taken apart, so that its agents and groups can be edited."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic, NamedTuple

from adversary._numbers.types import N
from adversary._questions.space import Candidate, Cluster, Shape, Space


class PlacedCluster(NamedTuple, Generic[N]):
    """A cluster with its own coordinates."""

    cluster: Cluster
    location: N
    reported: N  # used only if the cluster reports a false location

    def with_cluster(self, cluster: Cluster) -> PlacedCluster[N]:
        return PlacedCluster(cluster, self.location, self.reported)

    def sized(self, size: int) -> PlacedCluster[N]:
        group, _, role, joins, moves = self.cluster
        return PlacedCluster(Cluster(group, size, role, joins, moves), self.location, self.reported)

    def regrouped(self, group: int, joins: int | None) -> PlacedCluster[N]:
        """With another true group, and another false one."""
        _, size, role, _, moves = self.cluster
        return PlacedCluster(Cluster(group, size, role, joins, moves), self.location, self.reported)

    def truthful(self) -> PlacedCluster[N]:
        return PlacedCluster(Cluster(self.cluster.group, self.cluster.size), self.location, self.reported)


@dataclass
class Draft(Generic[N]):
    members: list[PlacedCluster[N]]  # in agent order
    shares: list[N]  # each group's α as a share of its range, even where α is not searched
    parameters: tuple[N, ...]  # the model's, as shares of theirs

    @staticmethod
    def of(space: Space, candidate: Candidate[N]) -> Draft[N]:
        (clusters, m), point = candidate
        rest = iter(point[len(clusters) :])
        members = [PlacedCluster(cluster, x, next(rest) if cluster.moves else x) for cluster, x in zip(clusters, point)]
        shares = [next(rest) for _ in range(m)] if space.alpha_varies else [point[0] * 0] * m
        return Draft(members, shares, tuple(rest))

    def candidate(self, space: Space) -> Candidate[N] | None:
        """The draft put together again, without its empty clusters. None if the edits have left the space."""
        members = [member for member in self.members if member.cluster.size > 0]
        shape = Shape(tuple([member.cluster for member in members]), len(self.shares))
        if space.frame(shape) is None:
            return None
        locations = [member.location for member in members]
        reported = [member.reported for member in members if member.cluster.moves]
        shares = self.shares if space.alpha_varies else []
        return Candidate(shape, (*locations, *reported, *shares, *self.parameters))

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
            if member.location == last.location and member.sized(last.cluster.size) == last:
                members[-1] = last.sized(last.cluster.size + member.cluster.size)
            else:
                members.append(member)
        return self.with_members(members)

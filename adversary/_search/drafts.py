"""A candidate taken apart, so that its agents and groups can be edited."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from adversary._numbers.types import Number
from adversary._questions.space import Candidate, Cluster, Shape, Space


class Placed(NamedTuple):
    cluster: Cluster
    location: Number
    reported: Number  # used only if the cluster reports a false location

    def changed(self, **fields: object) -> Placed:
        return Placed(self.cluster._replace(**fields), self.location, self.reported)  # type: ignore[arg-type]

    def sized(self, size: int) -> Placed:
        group, _, role, joins, moves = self.cluster
        return Placed(Cluster(group, size, role, joins, moves), self.location, self.reported)


@dataclass
class Draft:
    members: list[Placed]
    shares: list[Number]  # one a group, even where α is not searched
    parameters: tuple[Number, ...]

    @classmethod
    def of(cls, space: Space, candidate: Candidate) -> Draft:
        (clusters, m), point = candidate
        rest = iter(point[len(clusters) :])
        members = [Placed(cluster, x, next(rest) if cluster.moves else x) for cluster, x in zip(clusters, point)]
        shares = [next(rest) for _ in range(m)] if space.alpha_varies else [point[0] * 0] * m
        return cls(members, shares, tuple(rest))

    def candidate(self, space: Space) -> Candidate | None:
        """None if the edits have left the space."""
        members = [member for member in self.members if member.cluster.size > 0]
        shape = Shape(tuple([member.cluster for member in members]), len(self.shares))
        if space.frame(shape) is None:
            return None
        locations = [member.location for member in members]
        reported = [member.reported for member in members if member.cluster.moves]
        return Candidate(shape, (*locations, *reported, *(self.shares if space.alpha_varies else ()), *self.parameters))

    def with_members(self, members: list[Placed]) -> Draft:
        return Draft(members, self.shares, self.parameters)

    def with_member(self, index: int, member: Placed) -> Draft:
        return self.with_members([*self.members[:index], member, *self.members[index + 1 :]])

    def relabelled(self, labels: list[int]) -> Draft:
        """Group j becomes `labels[j]`. Groups that get one label merge, and keep the α of the first."""
        members = []
        for member in self.members:
            group, _, _, joins, _ = member.cluster
            joins = None if joins is None or labels[joins] == labels[group] else labels[joins]
            members.append(member.changed(group=labels[group], joins=joins))
        return Draft(members, [self.shares[labels.index(j)] for j in range(max(labels) + 1)], self.parameters)

    def merged(self) -> Draft:
        """With neighbours in agent order that differ in nothing as one cluster."""
        members = self.members[:1]
        for member in self.members[1:]:
            last = members[-1]
            if member.location == last.location and member.sized(last.cluster.size) == last:
                members[-1] = last.sized(last.cluster.size + member.cluster.size)
            else:
                members.append(member)
        return self.with_members(members)

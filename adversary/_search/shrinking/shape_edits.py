"""Edits that propose a simpler shape. They yield None for a candidate that is outside the space."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from adversary._numbers.types import ONE, ZERO, Rational
from adversary._questions.candidate import LOCATION, TRUTHFUL, Candidate
from adversary._questions.space import Space
from adversary._search import infinitesimal
from adversary._search.drafts import Coordinates, Draft, PlacedCluster

_Proposals: TypeAlias = Iterator[Candidate[Rational] | None]


def fewer_agents(space: Space, candidate: Candidate[Rational]) -> _Proposals:
    """Halve every cluster, then take agents from one cluster, then one agent from each of two."""
    draft = Draft.of(space, candidate)
    sizes = [member.cluster.size for member in draft.members]
    spare = sum(sizes) - space.scope.agents[0]

    def without(losses: dict[int, int]) -> _Proposals:
        kept = [member.sized(sizes[i] - losses.get(i, 0)) for i, member in enumerate(draft.members)]
        return _keeping_alphas(space, candidate, draft.with_members(kept))

    yield from without({i: size // 2 for i, size in enumerate(sizes)})
    for i, size in enumerate(sizes):
        losses = {min(size, spare), size - 1, size // 2, min(size, 2), 1} - {0}
        for loss in sorted(losses, reverse=True):
            yield from without({i: loss})
    for i in range(len(sizes)):  # in pairs, since a median depends on the parity
        for k in range(i):
            yield from without({i: 1, k: 1})


def fewer_clusters(space: Space, candidate: Candidate[Rational]) -> _Proposals:
    """Move one truthful cluster into another."""
    draft = Draft.of(space, candidate)
    for i, one in enumerate(draft.members):
        for k, other in enumerate(draft.members):
            if i != k and one.cluster.role == other.cluster.role == TRUTHFUL:
                joined = draft.with_member(k, other.sized(one.cluster.size + other.cluster.size))
                joined = joined.with_member(i, one.sized(0))
                if one.cluster.group == other.cluster.group:
                    yield joined.candidate(space)
                else:
                    yield from _keeping_alphas(space, candidate, joined)


def fewer_groups(space: Space, candidate: Candidate[Rational]) -> _Proposals:
    """Move one group into another, which keeps its α."""
    m = candidate.shape.m
    if m - 1 not in space.scope.groups:
        return
    draft = Draft.of(space, candidate)
    for removed in range(m):
        for into in range(m - 1):
            labels = list(range(m - 1))
            labels.insert(removed, into)
            merged = draft.relabelled(labels)
            merged.shares = draft.shares[:removed] + draft.shares[removed + 1 :]
            yield merged.candidate(space)


def fewer_lies(space: Space, candidate: Candidate[Rational]) -> _Proposals:
    """Make a cluster truthful, or only its group, one of its values, or one of its agents."""
    draft = Draft.of(space, candidate)
    for i, member in enumerate(draft.members):
        cluster = member.cluster
        if cluster.role == TRUTHFUL:
            continue
        truthful = member.truthful()
        true_group = member.with_cluster(cluster._replace(joins=None))
        fewer_fakes = [tuple(other for other in cluster.fakes if other != fake) for fake in cluster.fakes] or [()]
        true_values = [member.with_cluster(cluster._replace(fakes=fakes)) for fakes in fewer_fakes]
        for simpler in (truthful, true_group, *true_values):
            yield from _keeping_alphas(space, candidate, draft.with_member(i, simpler))
        if cluster.size > 1:
            split = [truthful.sized(1), member.sized(cluster.size - 1)]
            yield draft.with_members([*draft.members[:i], *split, *draft.members[i + 1 :]]).candidate(space)


def rearranged(space: Space, candidate: Candidate[Rational]) -> _Proposals:
    """Sort the agents, and mirror, stretch or shift the profile. The replay tells whether the score stays."""
    draft = Draft.of(space, candidate)
    yield draft.merged().candidate(space)
    base = infinitesimal.base(candidate.point)
    locations = base[: space.frame_of(candidate.shape).location_count]
    variants = [draft, *(_transformed(draft, change) for change in _symmetries(locations))]
    if draft.parameters:  # They may be locations too, such as candidate sites.
        for change in _symmetries([*locations, *infinitesimal.base(draft.parameters)]):
            variants.append(replace(_transformed(draft, change), parameters=tuple(map(change, draft.parameters))))
    for variant in variants:
        for labelled in (_groups_from_the_left(variant), variant):
            members = sorted(labelled.members, key=lambda x: (x.cluster.group, x.location, x.cluster.role))
            yield labelled.with_members(members).merged().candidate(space)
        yield variant.candidate(space)


def _symmetries(coordinates: Sequence[Rational]) -> Iterator[Callable[[Rational], Rational]]:
    """The maps of [0, 1] that mirror these coordinates, stretch them to both ends, and shift them to the left end."""
    low = min(coordinates, default=ZERO)
    high = max(coordinates, default=ONE)
    yield lambda x: 1 - x
    if low < high and (low, high) != (ZERO, ONE):
        yield lambda x: min(max((x - low) / (high - low), ZERO), ONE)
        yield lambda x: max(x - low, ZERO)


def _keeping_alphas(space: Space, old: Candidate[Rational], draft: Draft[Rational]) -> _Proposals:
    """After groups change size, each α may keep its share of the cap, or its value."""
    new = draft.candidate(space)
    yield new
    if new is None or not space.alpha_varies:
        return
    frame = space.frame_of(new.shape)
    shares = []
    for group, alpha in enumerate(space.frame_of(old.shape).alphas(old.point)):
        share = frame.share(group, alpha)
        if share is None:
            return
        shares.append(share)
    if shares != draft.shares:
        yield Draft(draft.members, shares, draft.parameters).candidate(space)


def _groups_from_the_left(draft: Draft[Rational]) -> Draft[Rational]:
    """The draft with its groups numbered in the order of their leftmost agents."""

    groups = range(len(draft.shares))
    from_the_left = sorted(draft.members, key=lambda member: (member.location, member.cluster.group))
    order = list(dict.fromkeys([*(member.cluster.group for member in from_the_left), *groups]))  # empty ones last
    return draft.relabelled([order.index(group) for group in groups])


def _transformed(draft: Draft[Rational], change: Callable[[Rational], Rational]) -> Draft[Rational]:
    """The draft with the coordinates of every location changed, true or false."""

    def changed(values: tuple[Coordinates[Rational], ...]) -> tuple[Coordinates[Rational], ...]:
        return tuple(map(change, values[LOCATION])), *values[1:]

    return draft.with_members([PlacedCluster(x.cluster, changed(x.true), changed(x.false)) for x in draft.members])

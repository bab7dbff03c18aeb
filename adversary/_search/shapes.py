"""Random shapes, and random edits of them: cluster sizes, groups, the order of agents, and who lies."""

from itertools import pairwise
from random import Random

from adversary._errors import InputError
from adversary._questions.lies import Lies
from adversary._questions.space import BLUFFER, LIAR, TRUTHFUL, Candidate, Cluster, Frame, Shape, Space
from adversary._search.drafts import Draft, Placed

_MAX_CLUSTERS = 40


def below(rng: Random, n: int) -> int:
    """Like rng.randrange(n), several times as fast."""
    return int(rng.random() * n)


def random_frame(space: Space, n: int, rng: Random) -> Frame:
    for attempt in range(1000):
        if space.scope.sizes is None:
            m = space.scope.groups[below(rng, len(space.scope.groups))]
            clusters = [Cluster(below(rng, m), size) for size in _split(n, 3, rng)]
        else:
            m = len(space.scope.sizes)
            sizes = enumerate(space.scope.sizes)
            clusters = [Cluster(j, size) for j, total in sizes if total for size in _split(total, 2, rng)]
        rng.shuffle(clusters)
        if space.lies is not None:
            # In a narrow range of α no group may have room for a newcomer. Then nobody changes group.
            clusters = _cast(clusters, m if attempt < 100 else 1, space.lies, rng)
        if frame := space.frame(Shape(tuple(clusters), m)):
            return frame
    raise InputError("No profile fits this scope. Widen --agents, --groups or --alpha.")


def _split(n: int, usual: int, rng: Random) -> list[int]:
    """Cluster sizes that sum to n: mostly a few clusters, as a crowd with stragglers, as equal camps, or anyhow."""
    if n <= _MAX_CLUSTERS and rng.random() < 1.5 / n:
        return [1] * n
    k = usual - 1
    while rng.random() < (0.85 if k < usual else 0.4):
        k += 1
    k, style = min(k, n, _MAX_CLUSTERS), rng.random()
    if style < 0.45:
        return [n - k + 1] + [1] * (k - 1)
    if style < 0.7:
        return [(n + i) // k for i in range(k)]
    return [b - a for a, b in pairwise([0, *sorted(rng.sample(range(1, n), k - 1)), n])]


def _cast(clusters: list[Cluster], m: int, lies: Lies, rng: Random) -> list[Cluster]:
    """Choose the liars, and the others who misreport."""
    wanted = 1 + below(rng, lies.coalition)
    while wanted and (honest := [i for i, cluster in enumerate(clusters) if cluster.role == TRUTHFUL]):
        i = honest[below(rng, len(honest))]
        cluster = clusters[i]
        size = 1 + below(rng, min(wanted, cluster.size))
        parts = [_tell(cluster._replace(size=size), LIAR, m, lies, rng), cluster._replace(size=cluster.size - size)]
        clusters[i : i + 1] = [part for part in parts[:: rng.choice((1, -1))] if part.size]
        wanted -= size
    if lies.others == "any":
        rate = rng.random()
        return [_tell(c, BLUFFER, m, lies, rng) if c.role == TRUTHFUL and rng.random() < rate else c for c in clusters]
    return clusters


def _tell(cluster: Cluster, role: int, m: int, lies: Lies, rng: Random) -> Cluster:
    about = rng.choice(("location", "group", "both")) if lies.private == "both" else lies.private
    joins = (cluster.group + 1 + below(rng, m - 1)) % m if about != "location" and m > 1 else None
    moves = about != "group" or (lies.private == "both" and joins is None)
    return Cluster(cluster.group, cluster.size, role, joins, moves)


def reshape(space: Space, candidate: Candidate, rng: Random) -> Candidate | None:
    """One random edit that keeps the number of agents. None if it leaves the space."""
    draft = Draft.of(space, candidate)
    members, m = draft.members, len(draft.shares)
    i, k = below(rng, len(members)), below(rng, len(members))
    one, other = members[i], members[k]
    amount = 1 if rng.random() < 0.5 else round(one.cluster.size ** rng.random())
    move = below(rng, 8 if space.lies else 6)
    if move == 0:  # some agents go over to another cluster
        members[i] = one.sized(one.cluster.size - amount)
        members[k] = members[k].sized(members[k].cluster.size + amount)
    elif move in (1, 2) and len(members) < _MAX_CLUSTERS:  # or form a cluster of their own, perhaps in another group
        group = other.cluster.group if rng.random() < 0.5 else below(rng, m)
        location = one.location if move == 1 else type(one.location)(rng.randrange(65) / 64)
        members[i] = one.sized(one.cluster.size - amount)
        members.insert(below(rng, len(members) + 1), Placed(Cluster(group, amount), location, location))
    elif move == 3:  # a cluster changes group, perhaps to a new one
        group = below(rng, m + (m + 1 in space.scope.groups))
        draft.shares += [draft.shares[0] * 0] * (group == m)
        members[i] = one.changed(
            group=group, joins=one.cluster.group if one.cluster.joins == group else one.cluster.joins
        )
    elif move == 4:
        members[i], members[k] = other, one
    elif move == 5:
        draft = draft.relabelled(rng.sample(range(m), m))
    elif space.lies is not None:
        _recast(members, i, m, space.lies, rng)
    return draft.candidate(space)


def _recast(members: list[Placed], i: int, m: int, lies: Lies, rng: Random) -> None:
    """Give a cluster another role, or another lie."""
    roles = [LIAR, TRUTHFUL, BLUFFER][: 3 if lies.others == "any" else 2]
    role, cluster = rng.choice(roles), members[i].cluster
    if role == LIAR and cluster.role != LIAR and rng.random() < 1 / lies.coalition:
        members[:] = [
            x.changed(role=TRUTHFUL, joins=None, moves=False) if x.cluster.role == LIAR else x for x in members
        ]
    cluster = Cluster(cluster.group, cluster.size) if role == TRUTHFUL else _tell(cluster, role, m, lies, rng)
    members[i] = members[i]._replace(cluster=cluster)


def resize(space: Space, candidate: Candidate, n: int, rng: Random) -> Candidate | None:
    """Carry a candidate to n agents: in proportion, through one cluster, or with a crowd in a group of its own."""
    draft = Draft.of(space, candidate)
    members = draft.members
    now = sum(member.cluster.size for member in members)
    if now == n:
        return candidate
    style = below(rng, 3)
    if style == 0:
        for i, member in enumerate(members):
            if member.cluster.role != LIAR:
                members[i] = member.sized(max(1, member.cluster.size * n // now))
    missing = n - sum(member.cluster.size for member in members)
    i = below(rng, len(members))
    if missing > 0 and (style == 1 or members[i].cluster.role == LIAR):
        m = len(draft.shares)
        group = m if m + 1 in space.scope.groups else below(rng, m)
        draft.shares += [draft.shares[0] * 0] * (group == m)
        members.append(Placed(Cluster(group, missing), members[i].location, members[i].location))
    else:
        while missing:
            change = max(missing, -members[i].cluster.size)
            members[i] = members[i].sized(members[i].cluster.size + change)
            missing, i = missing - change, below(rng, len(members))
    return draft.candidate(space)

"""Random shapes, and random edits of them: cluster sizes, groups, choices, the order of agents, and who lies."""

from itertools import pairwise
from random import Random
from typing import TypeVar

from adversary._domains.spaces.domain import Choices, Domain
from adversary._errors import InputError
from adversary._numbers.types import N, Rational
from adversary._questions.candidate import BLUFFER, LIAR, LOCATION, TRUTHFUL, Candidate, Cluster, Fake, Role, Shape
from adversary._questions.lies import Lies
from adversary._questions.space import Frame, Space
from adversary._search.drafts import Draft, PlacedCluster

_FloatOrRational = TypeVar("_FloatOrRational", float, Rational)

_MAX_CLUSTERS = 40
_OTHER_REPORTS = 16  # draws of a false choice, in one probe
_EDITS = ("transfer", "split", "split and move", "regroup", "swap", "relabel")
_EDITS_WITH_LIES = (*_EDITS, "change role", "change role")
_GROUP = -1  # stands for the group, among the parts that an agent may lie about


def random_below(rng: Random, n: int) -> int:
    """Like rng.randrange(n), several times as fast."""
    return int(rng.random() * n)


def random_frame(space: Space, n: int, rng: Random) -> Frame:
    """The frame of a random shape with n agents."""
    for attempt in range(1000):
        if space.scope.sizes is None:
            m = space.scope.groups[random_below(rng, len(space.scope.groups))]
            clusters = [Cluster(random_below(rng, m), size) for size in _random_sizes(n, 3, rng)]
        else:
            m = len(space.scope.sizes)
            filled = [(group, agents) for group, agents in enumerate(space.scope.sizes) if agents]
            clusters = [Cluster(group, size) for group, agents in filled for size in _random_sizes(agents, 2, rng)]
        rng.shuffle(clusters)
        if not space.is_plain:
            clusters = _with_random_choices(clusters, space, rng)
        if space.lies is not None:
            # In a narrow range of α no group may have room for a newcomer. Then nobody changes group.
            clusters = _with_random_roles(clusters, m if attempt < 100 else 1, space, rng)
        frame = space.frame(Shape(tuple(clusters), m))
        if frame is not None:
            return frame
    raise InputError("No profile fits this scope. Widen --agents, --groups or --alpha.")


def _random_sizes(n: int, usual: int, rng: Random) -> list[int]:
    """Cluster sizes that sum to n. Mostly there are about `usual` clusters, and now and then every agent is apart."""
    if n <= _MAX_CLUSTERS and rng.random() < 1.5 / n:
        return [1] * n
    count = usual - 1
    while rng.random() < (0.85 if count < usual else 0.4):
        count += 1
    count = min(count, n, _MAX_CLUSTERS)
    style = rng.random()
    if style < 0.45:  # one large cluster, and single agents
        return [n - count + 1] + [1] * (count - 1)
    if style < 0.7:  # equal clusters
        return [(n + i) // count for i in range(count)]
    cuts = sorted(rng.sample(range(1, n), count - 1))
    return [end - start for start, end in pairwise([0, *cuts, n])]


def _random_choices(domain: Domain, rng: Random) -> Choices:
    return tuple([random_below(rng, count) for count in domain.options])


def _with_random_choices(clusters: list[Cluster], space: Space, rng: Random) -> list[Cluster]:
    """Choose each cluster's values. Often a part takes only one or two, so that agents meet even in a large graph."""
    columns = []
    for domain in space.domains:
        column = [_random_choices(domain, rng) for _ in clusters]
        if rng.random() < 0.3:
            column = rng.choices(column[: 1 + random_below(rng, 2)], k=len(clusters))
        columns.append(column)
    return [cluster._replace(choices=choices) for cluster, choices in zip(clusters, zip(*columns))]


def _other_choices(domain: Domain, choices: Choices, rng: Random) -> Choices:
    """Choices next to these, or now and then any."""
    nearby = list(domain.neighbours(choices)) if rng.random() < 0.7 else []
    return rng.choice(nearby) if nearby else _random_choices(domain, rng)


def _rules(space: Space) -> Lies:
    assert space.lies is not None
    return space.lies


def _with_random_roles(clusters: list[Cluster], m: int, space: Space, rng: Random) -> list[Cluster]:
    """Choose the liars, and the others who misreport."""
    lies = _rules(space)
    wanted = 1 + random_below(rng, lies.coalition)
    while wanted:
        truthful = [i for i, cluster in enumerate(clusters) if cluster.role == TRUTHFUL]
        if not truthful:
            break
        i = truthful[random_below(rng, len(truthful))]
        group, agents, _, _, _, choices = clusters[i]
        liars = 1 + random_below(rng, min(wanted, agents))
        parts = [Cluster(group, size, TRUTHFUL, None, (), choices) for size in (liars, agents - liars)]
        parts[0] = _with_random_lie(parts[0], LIAR, m, space, rng)
        if rng.choice((False, True)):
            parts.reverse()
        clusters[i : i + 1] = [part for part in parts if part.size]
        wanted -= liars
    if lies.others == "any":
        rate = rng.random()
        for i, cluster in enumerate(clusters):
            if cluster.role == TRUTHFUL and rng.random() < rate:
                clusters[i] = _with_random_lie(cluster, BLUFFER, m, space, rng)
    return clusters


def _with_random_lie(cluster: Cluster, role: Role, m: int, space: Space, rng: Random) -> Cluster:
    """The cluster with a lie about some of what is private. If only its group was drawn and there is no other, all."""
    about = space.private_parts
    if _rules(space).hides("group"):
        about += (_GROUP,)
    if len(about) > 1:
        subset = rng.randrange(1, 2 ** len(about))
        about = tuple([part for bit, part in enumerate(about) if subset >> bit & 1])
    joins = None
    if _GROUP in about and m > 1:
        joins = (cluster.group + 1 + random_below(rng, m - 1)) % m
    elif about == (_GROUP,):
        about = space.private_parts
    fakes = [_random_fake(part, cluster.choices[part], space.domains[part], rng) for part in about if part != _GROUP]
    return Cluster(cluster.group, cluster.size, role, joins, tuple(fakes), cluster.choices)


def _random_fake(part: int, true: Choices, domain: Domain, rng: Random) -> Fake:
    """A false value may differ in its coordinates alone, where it has any."""
    if not true or (domain.dimension and rng.random() < 0.5):
        return Fake(part, true)
    return Fake(part, _other_choices(domain, true, rng))


def reshape(space: Space, candidate: Candidate[_FloatOrRational], rng: Random) -> Candidate[_FloatOrRational] | None:
    """One random edit that keeps the number of agents. None if it leaves the space."""
    if not space.is_plain and rng.random() < 0.6:
        return _revalued(space, candidate, rng)
    draft = Draft.of(space, candidate)
    members = draft.members
    m = len(draft.shares)
    i = random_below(rng, len(members))
    k = random_below(rng, len(members))
    one, other = members[i], members[k]
    amount = 1 if rng.random() < 0.5 else round(one.cluster.size ** rng.random())
    edits = _EDITS_WITH_LIES if space.lies else _EDITS
    edit = edits[random_below(rng, len(edits))]
    if edit == "transfer":  # Some agents go over to another cluster.
        members[i] = one.sized(one.cluster.size - amount)
        members[k] = members[k].sized(members[k].cluster.size + amount)
    elif edit in ("split", "split and move") and len(members) < _MAX_CLUSTERS:
        # They form a cluster of their own, perhaps in another group.
        group = other.cluster.group if rng.random() < 0.5 else random_below(rng, m)
        new = one.copy_in(group, amount)
        if edit == "split and move":
            number = type(candidate.point[0])
            coordinates = tuple([number(rng.randrange(65) / 64) for _ in one.true[LOCATION]])
            new = new.with_true(LOCATION, _random_choices(space.location, rng), coordinates)
        members[i] = one.sized(one.cluster.size - amount)
        members.insert(random_below(rng, len(members) + 1), new)
    elif edit == "regroup":  # A cluster changes group, perhaps to a new one.
        group = random_below(rng, m + 1 if m + 1 in space.scope.groups else m)
        if group == m:
            draft.add_group()
        joins = one.cluster.group if one.cluster.joins == group else one.cluster.joins
        members[i] = one.regrouped(group, joins)
    elif edit == "swap":  # Two clusters swap their places in agent order.
        members[i], members[k] = other, one
    elif edit == "relabel":
        draft = draft.relabelled(rng.sample(range(m), m))
    elif space.lies is not None:
        _change_role(members, i, m, space, rng)
    return draft.candidate(space)


def regroup(space: Space, candidate: Candidate[N], rng: Random) -> Candidate[N] | None:
    """Each cluster in a random group. None if that leaves the space."""
    draft = Draft.of(space, candidate)
    if len(draft.shares) == 1 and 2 in space.scope.groups:
        draft.add_group()
    for i, member in enumerate(draft.members):
        if member.cluster.joins is None:
            draft.members[i] = member.regrouped(rng.randrange(len(draft.shares)), None)
    return draft.candidate(space)


def _revalued(space: Space, candidate: Candidate[N], rng: Random) -> Candidate[N] | None:
    """The candidate with one value changed, true or false: to that of another cluster, or to other choices."""
    entries = space.frame_of(candidate.shape).entries
    entry = rng.choice(entries)
    domain = space.domains[entry.part]
    if domain.options and rng.random() < 0.75:
        source = entry._replace(choices=_other_choices(domain, entry.choices, rng))
    else:
        source = rng.choice([other for other in entries if other.part == entry.part])
    return Draft.of(space, candidate).with_value(entry, source.choices, candidate.point[source.span]).candidate(space)


def with_other_reports(frame: Frame, rng: Random) -> list[Frame]:
    """Frames that differ from this one only in the choices of one false value. Points fit them all."""
    clusters, m = frame.shape
    entry = rng.choice([entry for entry in frame.entries if entry.is_false and entry.choices])
    cluster = clusters[entry.cluster]
    frames = []
    for choices in dict.fromkeys(_random_choices(frame.space.domains[entry.part], rng) for _ in range(_OTHER_REPORTS)):
        fakes = tuple(Fake(entry.part, choices) if fake.part == entry.part else fake for fake in cluster.fakes)
        changed = (*clusters[: entry.cluster], cluster._replace(fakes=fakes), *clusters[entry.cluster + 1 :])
        frames.append(frame.space.frame_of(Shape(changed, m)))
    return frames


def _change_role(members: list[PlacedCluster[N]], i: int, m: int, space: Space, rng: Random) -> None:
    """Give a cluster another role, or another lie. A new liar may take the place of the old ones."""
    lies = _rules(space)
    role = rng.choice([LIAR, TRUTHFUL, BLUFFER] if lies.others == "any" else [LIAR, TRUTHFUL])
    member = members[i]
    if role == LIAR and member.cluster.role != LIAR and rng.random() < 1 / lies.coalition:
        members[:] = [other.truthful() if other.cluster.role == LIAR else other for other in members]
    if role == TRUTHFUL:
        members[i] = member.truthful()
    else:
        members[i] = member.with_cluster(_with_random_lie(member.cluster, role, m, space, rng))


def resize(space: Space, candidate: Candidate[N], n: int, rng: Random) -> Candidate[N] | None:
    """Bring a candidate to n agents: in proportion, with a new cluster in a group of its own, or through one cluster.

    None if that leaves the space.
    """
    draft = Draft.of(space, candidate)
    members = draft.members
    agents = sum(member.cluster.size for member in members)
    if agents == n:
        return candidate
    style = ("in proportion", "new cluster", "one cluster")[random_below(rng, 3)]
    if style == "in proportion":
        for i, member in enumerate(members):
            if member.cluster.role != LIAR:
                members[i] = member.sized(max(1, member.cluster.size * n // agents))
    missing = n - sum(member.cluster.size for member in members)
    i = random_below(rng, len(members))
    if missing > 0 and (style == "new cluster" or members[i].cluster.role == LIAR):
        m = len(draft.shares)
        group = m if m + 1 in space.scope.groups else random_below(rng, m)
        if group == m:
            draft.add_group()
        members.append(members[i].copy_in(group, missing))
    else:
        while missing:
            change = max(missing, -members[i].cluster.size)
            members[i] = members[i].sized(members[i].cluster.size + change)
            missing -= change
            i = random_below(rng, len(members))
    return draft.candidate(space)

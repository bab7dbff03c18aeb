"""Make a finding as simple as it can be without losing any of its score."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from gmpy2 import mpq

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._numbers.rationals import snap
from adversary._numbers.types import ONE, ZERO, Rational
from adversary._questions.question import Question
from adversary._questions.space import BLUFFER, LIAR, TRUTHFUL, Candidate, Space
from adversary._runs.runner import Deadline
from adversary._search import infinitesimal
from adversary._search.drafts import Draft, Placed
from adversary._search.task import Finding, examine

_MAX_REPLAYS = 1500


def complexity(space: Space, candidate: Candidate) -> tuple[Any, ...]:
    """The one meaning of "simpler": fewer agents, lies, groups and clusters, then smaller denominators, then order."""
    frame, (clusters, m), point = space.frame_of(candidate.shape), candidate.shape, candidate.point
    drift: tuple[int, ...] = ()
    if infinitesimal.is_nearby(point):
        drift = (sum([abs(d.numerator) * d.denominator for d in infinitesimal.direction(point)]),)
        point = infinitesimal.base(point)
    numbers = [*point[: frame.positions], *frame.alphas(point), *point[frame.positions + frame.shares :]]
    groups = [cluster.group for cluster in clusters]
    return (
        frame.agents,
        sum([c.size * (1 + c.moves + (c.joins is not None)) for c in clusters if c.role]),
        m,
        len(set(zip(point, groups))),
        sum([x.denominator for x in numbers]),
        drift,
        groups != sorted(groups),
        len(clusters),
        numbers,
        groups,
    )


def shrink(
    question: Question, finding: Finding, deadline: Deadline, keep_agents: bool = False, least: Rational | None = None
) -> Finding:
    """If `least` is given, the score may fall that far for the sake of fewer agents."""
    best = finding
    with suppress(OutOfTime), _cutoff.until(deadline.passed):
        for simpler in _ever_simpler(question, finding, keep_agents, least):
            best = simpler
    return best


def _ever_simpler(question: Question, finding: Finding, keep_agents: bool, least: Rational | None) -> Iterator[Finding]:
    space = question.space
    _cutoff.check()
    quick = examine(question, finding.candidate) or finding
    careful = examine(question, finding.candidate, thorough=True) if question.setting.searches_optimum else None
    thorough = careful is not None and careful.rank > quick.rank
    best = careful if careful and thorough else quick
    yield best
    simplest = complexity(space, best.candidate)
    tried: set[Candidate] = set()
    edits: list[Callable[[Space, Candidate], Iterator[Candidate | None]]] = [_tidier, _fewer_groups, _rounder]
    edits += [_fewer_clusters] if keep_agents or len(space.scope.agents) == 1 else [_fewer_agents, _fewer_clusters]
    edits += [_fewer_lies] if space.lies else []
    stale = turn = 0
    while stale < len(edits):
        stale += 1
        for candidate in edits[turn % len(edits)](space, best.candidate):
            if candidate is None or candidate in tried:
                continue
            if len(tried) > _MAX_REPLAYS:
                return
            _cutoff.check()
            measure = complexity(space, candidate)
            if measure < simplest or not (best.attained or infinitesimal.is_nearby(candidate.point)):
                tried.add(candidate)
                found = examine(question, candidate, thorough)
                if found is not None and (
                    found.rank > best.rank
                    or (found.rank == best.rank and measure < simplest)
                    or (least is not None and found.reach >= least and found.agents < best.agents)
                ):
                    best, simplest, stale = found, measure, 0
                    yield best
                    break
        else:
            turn += 1


def _keeping_alphas(space: Space, old: Candidate, draft: Draft) -> Iterator[Candidate | None]:
    """After groups change size, each α may keep its share of the cap, or its value."""
    new = draft.candidate(space)
    yield new
    if new is not None and space.alpha_varies:
        frame = space.frame_of(new.shape)
        shares = [frame.share(j, alpha) for j, alpha in enumerate(space.frame_of(old.shape).alphas(old.point))]
        if None not in shares and shares != draft.shares:
            yield Draft(draft.members, shares, draft.parameters).candidate(space)


def _fewer_agents(space: Space, candidate: Candidate) -> Iterator[Candidate | None]:
    draft = Draft.of(space, candidate)
    members, spare = draft.members, space.frame_of(candidate.shape).agents - space.scope.agents[0]

    def without(losses: dict[int, int]) -> Iterator[Candidate | None]:
        kept = [member.sized(member.cluster.size - losses.get(i, 0)) for i, member in enumerate(members)]
        return _keeping_alphas(space, candidate, draft.with_members(kept))

    sizes = [member.cluster.size for member in members]
    yield from without({i: size // 2 for i, size in enumerate(sizes)})
    for i, size in enumerate(sizes):
        for loss in sorted({min(size, spare), size - 1, size // 2, min(size, 2), 1} - {0}, reverse=True):
            yield from without({i: loss})
    for i in range(len(members)):  # in pairs, since a median minds the parity
        for k in range(i):
            yield from without({i: 1, k: 1})


def _fewer_clusters(space: Space, candidate: Candidate) -> Iterator[Candidate | None]:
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


def _fewer_groups(space: Space, candidate: Candidate) -> Iterator[Candidate | None]:
    draft, m = Draft.of(space, candidate), candidate.shape.m
    if m - 1 in space.scope.groups:
        for gone in range(m):
            for into in range(m - 1):
                merged = draft.relabelled([into if j == gone else j - (j > gone) for j in range(m)])
                merged.shares = draft.shares[:gone] + draft.shares[gone + 1 :]
                yield merged.candidate(space)


def _fewer_lies(space: Space, candidate: Candidate) -> Iterator[Candidate | None]:
    draft = Draft.of(space, candidate)
    for i, member in enumerate(draft.members):
        cluster = member.cluster
        if cluster.role in (LIAR, BLUFFER):
            honest = member.changed(role=TRUTHFUL, joins=None, moves=False)
            for simpler in (honest, member.changed(joins=None), member.changed(moves=False)):
                yield from _keeping_alphas(space, candidate, draft.with_member(i, simpler))
            if cluster.size > 1:
                split = [honest.sized(1), member.sized(cluster.size - 1)]
                yield draft.with_members([*draft.members[:i], *split, *draft.members[i + 1 :]]).candidate(space)


def _tidier(space: Space, candidate: Candidate) -> Iterator[Candidate | None]:
    """Sorted, stretched over the whole line, or mirrored. The replay tells whether the mechanism minds."""
    draft = Draft.of(space, candidate)
    yield draft.merged().candidate(space)
    places = infinitesimal.base(candidate.point[: space.frame_of(candidate.shape).positions])
    low, high = min(places), max(places)
    variants = [draft, _transformed(draft, lambda x: 1 - x)]
    if low < high and (low, high) != (0, 1):
        stretched = _transformed(draft, lambda x: min(max((x - low) / (high - low), ZERO), ONE))
        variants += [stretched, _transformed(draft, lambda x: max(x - low, ZERO))]
    for variant in variants:
        leftmost = [
            min([x.location for x in variant.members if x.cluster.group == j], default=2)
            for j in range(len(draft.shares))
        ]
        order = sorted(range(len(leftmost)), key=leftmost.__getitem__)
        for labelled in (variant.relabelled([order.index(j) for j in range(len(order))]), variant):
            members = sorted(labelled.members, key=lambda x: (x.cluster.group, x.location, x.cluster.role))
            yield labelled.with_members(members).merged().candidate(space)
        yield variant.candidate(space)


def _transformed(draft: Draft, change: Callable[[Rational], Rational]) -> Draft:
    return draft.with_members([Placed(x.cluster, change(x.location), change(x.reported)) for x in draft.members])


def _rounder(space: Space, candidate: Candidate) -> Iterator[Candidate]:
    """Simpler numbers: all at once, then each alone or with the locations that coincide with it."""
    shape, point = candidate
    frame, base, heading = space.frame_of(candidate.shape), infinitesimal.base(point), infinitesimal.direction(point)
    if any(heading):
        yield Candidate(shape, base)
        for simpler in _simpler_headings(heading):
            yield Candidate(shape, infinitesimal.nudge(base, simpler))
        for x in set(base[: frame.positions]):  # Of agents who close in on one place, one can stand still.
            crowd = [i for i in range(frame.positions) if base[i] == x]
            still = (max if x == 1 else min)(heading[i] for i in crowd)
            yield Candidate(shape, infinitesimal.nudge(base, [d - still * (i in crowd) for i, d in enumerate(heading)]))
    finest = max(x.denominator for x in base)
    for digits in range(1, min(len(str(finest)) * 2 - 2, 14)):
        rounded = tuple(snap(x, 10.0**-digits) for x in base)
        yield Candidate(shape, infinitesimal.nudge(rounded, heading))
        if digits in (3, 5) and rounded != base and not any(heading):  # Tiny gaps may be on their way to a limit.
            yield Candidate(shape, infinitesimal.approach(rounded, base))
    for i, x in enumerate(base):
        is_location = i < frame.positions
        together = [k for k in range(frame.positions) if base[k] == x] if is_location else [i]
        options = _simpler_numbers(x) + (sorted(set(base[: frame.positions]) - {x}) if is_location else [])
        if frame.positions <= i < frame.positions + frame.shares:
            alpha = frame.alphas(base)[i - frame.positions]
            shares = [frame.share(i - frame.positions, simple) for simple in _simpler_numbers(alpha)]
            options = [ZERO, *(share for share in shares if share is not None)] if x else []
        for value in options:
            for block in [together, [i]] if len(together) > 1 and i == together[0] else [[i]]:
                changed = [value if k in block else y for k, y in enumerate(base)]
                yield Candidate(shape, infinitesimal.nudge(changed, heading) if any(heading) else tuple(changed))


def _simpler_numbers(x: Rational) -> list[Rational]:
    """Simplest first: the ends, the nearest fractions on coarse grids, then the convergents."""
    if x.denominator == 1:
        return [ZERO] if x else []
    grids = [bottom for bottom in (1, 2, 3, 4, 5, 6, 8, 10, 100) if bottom < x.denominator]
    near = [mpq(int(math.floor(x * bottom)) + up, bottom) for bottom in grids for up in (0, 1)]  # noqa: RUF046
    near += [snap(x, 10.0**-digits) for digits in range(2, min(len(str(x.denominator)) * 2, 14))]
    return [y for y in dict.fromkeys(near) if y != x]


def _simpler_headings(heading: tuple[Rational, ...]) -> Iterator[list[Rational]]:
    longest = max(map(abs, heading))
    signs = [mpq((d > 0) - (d < 0)) for d in heading]
    for i, sign in enumerate(signs):
        if sign:
            yield [sign if k == i else ZERO for k in range(len(heading))]
    yield signs
    levels = sorted({ZERO, *heading})
    yield [mpq(levels.index(d) - levels.index(ZERO)) for d in heading]
    for tolerance in (0.1, 1e-2, 1e-4):
        yield [snap(d / longest, tolerance) for d in heading]
    for i, d in enumerate(heading):
        for simpler in {ZERO, signs[i]} - {d}:
            yield [*heading[:i], simpler, *heading[i + 1 :]]

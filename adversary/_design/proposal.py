"""The task that proposes the next member of a family to attack."""

import math
from contextlib import suppress
from random import Random
from typing import TypedDict

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._design import rounding
from adversary._design.family import Family, Member
from adversary._design.minimising import BETTER, PoolLoss
from adversary._design.pool import Pool
from adversary._numbers.rationals import format_exact
from adversary._numbers.reading import read_number
from adversary._runs.deadline import Deadline

# A proposal need not be the best on the pool, only this share of the way from there to the leader. The best is in a
# blind spot of the pool, and has long digits. A simple member that is nearly as good teaches more.
_SLACK = 0.3
_WIDEST_GAP = 0.1


class ProposalTask(TypedDict):
    id: str  # its seed
    to_beat: float | None  # the leader's loss
    tried: list[list[str]]  # the members that have been attacked, the best first


class Proposal(TypedDict):
    member: list[str] | None  # None if no new one promises to beat the leader
    cut_short: bool


def written(member: Member) -> list[str]:
    return list(map(format_exact, member))


def read_member(texts: list[str]) -> Member:
    return tuple(read_number(text, "A number in the journal") for text in texts)


def propose(family: Family, pool: Pool, task: ProposalTask, deadline: Deadline) -> Proposal:
    with suppress(OutOfTime), _cutoff.until(deadline.passed):
        to_beat = math.inf if task["to_beat"] is None else task["to_beat"]
        member = _next_member(family, pool, to_beat, list(map(read_member, task["tried"])), Random(task["id"]))
        return {"member": None if member is None else written(member), "cut_short": False}
    return {"member": None, "cut_short": True}


def _next_member(family: Family, pool: Pool, to_beat: float, tried: list[Member], rng: Random) -> Member | None:
    loss = PoolLoss(family, pool)
    grid = rounding.grid(family, rng)
    if not pool.entries:
        untried = [member for member in grid if member not in tried]
        return rng.choice(untried) if untried else None
    for member in [*tried[:3], *grid]:
        loss.consider(member)
    loss.explore(loss.best if rng.random() < 2 / 3 else [rng.random() for _ in family.ranges], rng)
    loss.hop(rng)
    loss.polish()
    highest = to_beat - BETTER
    members = {*grid, *rounding.near(family, loss.numbers(loss.best), rng)}.difference(tried)
    simplest_first = sorted(members, key=lambda member: (rounding.complexity(member), member))
    for level in (min(loss.least + _SLACK * min(to_beat - loss.least, _WIDEST_GAP), highest), highest):

        def is_good(member: Member, level: float = level) -> bool:
            return member not in tried and loss.is_within(loss.run_of(list(map(float, member))), level)

        found = next(filter(is_good, simplest_first), None)
        if found is not None:
            return rounding.simplified(family, found, is_good)
    return None

"""Chooses the lies of a large program. Most lies never matter, and leaving some out can only weaken the bound."""

from collections.abc import Sequence
from random import Random

from adversary._lower.lotteries.constraints import Constraint, lies_between
from adversary._lower.lotteries.family import Family, Reports
from adversary._lower.lotteries.program import NEGLIGIBLE, Solution

_FEW_LIES = 600  # So few are all kept.
_STAYING = 0.7  # the chance that a lie without weight stays for another round
_NEAR = 2  # how many of the next reports on either side count as near


def likely_lies(family: Family, profiles: Sequence[Reports], earlier: Solution | None, rng: Random) -> list[Constraint]:
    """The lies that had weight in the earlier solution or gain under it, and for new profiles the small ones."""
    lies = lies_between(family, profiles)
    if earlier is None or len(lies) <= _FEW_LIES:
        return lies
    numbers = {reports: number for number, reports in enumerate(earlier.system.profiles)}
    before = list(map(numbers.get, profiles))
    had = set(earlier.system.lies)
    small = _small_lies(family, profiles)

    def is_likely(lie: Constraint) -> bool:
        assert lie.told is not None
        truth, told = before[lie.profile], before[lie.told]
        if truth is None or told is None:
            return lie in small
        old = Constraint(truth, lie.column, told)
        if old in had:
            return old in earlier.weights or lie in small or rng.random() < _STAYING
        return earlier.gain(truth, lie.column, told) > NEGLIGIBLE and (lie in small or rng.random() < 1 - _STAYING)

    return list(filter(is_likely, lies))


def _small_lies(family: Family, profiles: Sequence[Reports]) -> set[Constraint]:
    small: set[Constraint] = set()
    for linked in family.links(profiles).values():
        in_order = sorted(linked, key=lambda pair: profiles[pair[0]][pair[1]][::-1])  # by location, last of all
        for place, (truth, agent) in enumerate(in_order):
            near = in_order[max(place - _NEAR, 0) : place + _NEAR + 1]
            small.update(Constraint(truth, agent, told) for told, _ in near)
    return small

"""Members with simple fractions: a grid of the simplest, and those near a point that an optimizer has found."""

from collections.abc import Callable, Iterator, Sequence
from random import Random

from gmpy2 import mpq

from adversary._design.family import Family, Member
from adversary._design.keywords import Range
from adversary._numbers.rationals import snap
from adversary._numbers.types import Rational

_DENOMINATORS = (1, 2, 3, 4, 5, 6, 8, 10, 12)
# As shares of a range. The last allows denominators of some hundreds.
_TOLERANCES = tuple(3.0**-k for k in range(2, 10))
_DRAWS_FOR_EACH_NUMBER = 30


def complexity(member: Member) -> int:
    """Lower is simpler."""
    return sum(int(x.denominator) + (x != 0) for x in member)


def grid(family: Family, rng: Random) -> list[Member]:
    """Members whose numbers are at the ends and the middles of their ranges: all of them, or a sample."""
    draws = _DRAWS_FOR_EACH_NUMBER * len(family.ranges)
    members = set()
    for _ in range(draws):
        weights = [rng.random() for _ in range(3)]
        halves = rng.choices(range(3), weights, k=len(family.ranges))
        members.add(family.nearest([low + (high - low) * k / 2 for (low, high, _), k in zip(family.ranges, halves)]))
    return sorted(members)


def simple_value(span: Range, rng: Random) -> Rational:
    """A value at a random simple fraction of the way through the range."""
    denominator = rng.choice(_DENOMINATORS)
    return span.low + (span.high - span.low) * mpq(rng.randint(0, denominator), denominator)


def near(family: Family, numbers: Sequence[float], rng: Random) -> list[Member]:
    """Roundings of these numbers, from coarse to fine. Some are shaken first, to land on both sides of a constraint."""
    members = [family.nearest([mpq(round(x * d), d) for x in numbers]) for d in _DENOMINATORS]
    for tolerance in _TOLERANCES:
        for shake in (0, 1, 1, 2, 2):
            shaken = [
                x + shake * rng.uniform(-1, 1) * _width(span) * tolerance for span, x in zip(family.ranges, numbers)
            ]
            members.append(
                family.nearest([snap(x, _width(span) * tolerance) for span, x in zip(family.ranges, shaken)])
            )
    return members


def simplified(family: Family, member: Member, is_good: Callable[[Member], bool]) -> Member:
    """The member with one number after another made simpler, for as long as it stays good."""
    while True:
        simpler = sorted(_one_step_simpler(family, member), key=lambda other: (complexity(other), other))
        better = next(filter(is_good, simpler), None)
        if better is None:
            return member
        member = better


def _one_step_simpler(family: Family, member: Member) -> set[Member]:
    changed = {
        family.nearest([*member[:i], other, *member[i + 1 :]])
        for i, span in enumerate(family.ranges)
        for other in _values_near(span, member[i])
    }
    return {other for other in changed if complexity(other) < complexity(member)}


def _values_near(span: Range, x: Rational) -> Iterator[Rational]:
    yield from (span.low, span.high, mpq(0))
    for d in _DENOMINATORS:
        below = mpq(x.numerator * d // x.denominator, d)
        yield from (below, below + mpq(1, d))
    for tolerance in _TOLERANCES:
        yield snap(x, _width(span) * tolerance)


def _width(span: Range) -> float:
    return float(span.high - span.low)

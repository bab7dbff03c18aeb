"""Numbers, outcomes and agents as a terminal shows them."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import TypeVar

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import PublicOutcome
from adversary._domains.profile import Profile
from adversary._numbers.rationals import format_exact, to_float
from adversary._numbers.types import Value

T = TypeVar("T")

_AT_A_GLANCE = 13  # characters of a fraction


def decimal(x: Value, digits: int = 6) -> str:
    value = to_float(x)
    return "inf" if value == math.inf else f"{value:.{digits}g}"


def is_short(x: Value) -> bool:
    """Whether the fraction can be read at a glance."""
    return len(format_exact(x)) <= _AT_A_GLANCE


def short(x: Value) -> str:
    """The fraction if it is short, and else a decimal."""
    return format_exact(x) if is_short(x) else f"≈ {decimal(x, 12)}"


def number(x: Value) -> str:
    """The fraction with its decimal: `17/8 = 2.125`."""
    exact = format_exact(x)
    if "/" not in exact or not is_short(x):
        return short(x)
    relation = "=" if Fraction(decimal(x)) == x else "≈"
    return f"{exact} {relation} {decimal(x)}"


def reached(score: Value, limit: Value | None) -> str:
    """A worst case: its score, or the limit that it approaches."""
    if limit is None:
        return number(score)
    return "unbounded" if limit == math.inf else f"{number(limit)} (limit)"


def outcome(drawn: PublicOutcome) -> str:
    if isinstance(drawn, Lottery):
        draws = [f"{outcome(place)} with chance {short(probability)}" for probability, place in drawn]
        return "{" + ", ".join(draws) + "}"
    if isinstance(drawn, tuple):
        return f"({', '.join(map(short, drawn))})"
    return short(drawn)


def count(n: int, noun: str) -> str:
    """`1 trial` or `2,000 trials`."""
    return f"{n:,} {noun}" if n == 1 else f"{n:,} {noun}s"


def consecutive(numbers: Iterable[int]) -> list[list[int]]:
    """The numbers, cut into runs in which each is one more than the last."""
    runs: list[list[int]] = []
    for k in numbers:
        if runs and k == runs[-1][-1] + 1:
            runs[-1].append(k)
        else:
            runs.append([k])
    return runs


def numbered(numbers: Iterable[int]) -> str:
    """`0, 2–5`."""
    parts = [f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in consecutive(numbers)]
    return ", ".join(parts)


def agents(which: Sequence[int]) -> str:
    """`agent 0` or `agents 0, 2–5`."""
    noun = "agent" if len(which) == 1 else "agents"
    return f"{noun} {numbered(which)}"


def alike(rows: Iterable[T]) -> Iterator[tuple[list[int], T]]:
    """Each run of equal rows, with their indices, so that a repeated agent is shown once."""
    for row, run in groupby(enumerate(rows), key=lambda pair: pair[1]):
        yield [index for index, _ in run], row


def false_report(
    truth: Profile[Fraction],
    reported: Profile[Fraction],
    agent: int,
    number: Callable[[Fraction], str] = str,
    first_group: int = 0,
) -> str:
    """What an agent reports that is false, such as `location 1 and group 2`; or `the truth`."""
    parts = []
    if reported.locations[agent] != truth.locations[agent]:
        parts.append(f"location {number(reported.locations[agent])}")
    if reported.groups[agent] != truth.groups[agent]:
        parts.append(f"group {reported.groups[agent] + first_group}")
    return " and ".join(parts) or "the truth"


def limit_path(witness: Profile[Fraction], end: Profile[Fraction]) -> str:
    """How a witness moves as its score tends to the limit: `agent 1 rises to 1/2`."""
    moves = [(f"agent {numbered(run)}", *pair) for run, pair in alike(zip(witness.locations, end.locations))]
    moves += [(f"α of group {j}", *pair) for j, pair in enumerate(zip(witness.alphas, end.alphas))]
    moves += [(name, x, end.parameters[name]) for name, x in witness.parameters.items()]
    return " and ".join(
        f"{what} {'rises' if now < last else 'falls'} to {last}" for what, now, last in moves if now != last
    )

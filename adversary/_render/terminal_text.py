"""Numbers, outcomes and agents as a terminal shows them."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple, TypeVar

from adversary._domains.lottery import Lottery
from adversary._domains.outcome import PublicOutcome
from adversary._domains.profile import Profile
from adversary._domains.spaces.cycle import Cycle
from adversary._domains.spaces.element import Element, element_text
from adversary._domains.spaces.graph import Graph
from adversary._numbers.rationals import format_exact, to_float
from adversary._numbers.types import Value

T = TypeVar("T")

_AT_A_GLANCE = 13  # characters of a fraction
_LONGEST_TUPLE = 12  # In a longer one, such as an assignment of many agents, repeats are counted.
_MOST_DRAWS = 20  # lines for a lottery in a table
_SIGNS = (  # of the inline notation: a pattern, and its meaning
    (r" \| ", "a bar separates the groups"),
    (r" ×(\d+)", "×{0} stands for {0} copies"),
    (r"(?:^| )#(\d+) ", "#{0} marks agent {0}"),
)


class Notation(NamedTuple):
    """How a medium writes a number, and a piece of a user's text."""

    number: Callable[[Fraction], str]
    text: Callable[[str], str] = str

    def element(self, value: Element[Fraction]) -> str:
        """`1/2`, `left` or `(0, 1/3)`."""
        if isinstance(value, tuple):
            return f"({', '.join(self._entries(value))}{',' * (len(value) == 1)})"
        if value is None or isinstance(value, str | bool):
            return self.text(str(value))
        return self.number(Fraction(value))

    def _entries(self, values: tuple[Element[Fraction], ...]) -> Iterator[str]:
        for run, entry in alike(map(self.element, values)):
            if len(values) > _LONGEST_TUPLE and len(run) > 2:
                yield f"{entry} {self.text(f'×{len(run)}')}"
            else:
                yield from [entry] * len(run)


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


def at_least(x: Value) -> str:
    """A number that the true one may exceed."""
    if x == math.inf:
        return number(x)
    return f"at least {number(x)}" if is_short(x) else f"{number(x)} or more"


def bound(text: str) -> str:
    """A bound as it was written. A fraction that cannot be read at a glance gets its decimal."""
    is_long_fraction = len(text) > _AT_A_GLANCE and re.fullmatch(r"-?[0-9]+/[1-9][0-9]*", text)
    return f"{text} ≈ {decimal(Fraction(text), 12)}" if is_long_fraction else text


def reached(score: Value, limit: Value | None) -> str:
    """A worst case: its score, or the limit that it approaches."""
    if limit is None:
        return number(score)
    return "unbounded" if limit == math.inf else f"{number(limit)} (limit)"


def outcome(drawn: PublicOutcome) -> str:
    if isinstance(drawn, Lottery):
        return "{" + ", ".join(_draws(drawn)) + "}"
    return Notation(short).element(drawn)


def outcome_cell(drawn: PublicOutcome) -> list[str]:
    """An outcome in a table, where each draw of a lottery has a line."""
    lines = _draws(drawn) if isinstance(drawn, Lottery) else [outcome(drawn)]
    if len(lines) > _MOST_DRAWS:
        lines[_MOST_DRAWS - 1 :] = [f"and {len(lines) - _MOST_DRAWS + 1:,} more in --json"]
    return lines


def _draws(lottery: Lottery) -> list[str]:
    return [f"{outcome(place)} with chance {short(probability)}" for probability, place in lottery]


def notation_key(profiles: Iterable[Profile[Fraction] | None]) -> list[str]:
    """A sentence that explains the signs of the inline notation, if these profiles use any."""
    shown = [profile for profile in profiles if profile is not None]
    written = " ".join(map(str, shown))
    meanings = [meaning.format(*found.groups()) for sign, meaning in _SIGNS if (found := re.search(sign, written))]
    if any(isinstance(profile.space, Graph) for profile in shown):
        meanings.append("(k, d) lies on the graph's edge k, counted from 0, at d from its first end")
    return [f"In a profile, {'; '.join(meanings)}."] if meanings else []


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


def idle_columns(*profiles: Profile[Fraction]) -> list[str]:
    """The columns that would say nothing about these profiles: the group if there is only one, and α if each is 0."""
    idle = [] if any(len(profile.alphas) > 1 for profile in profiles) else ["group", "groups"]
    return idle if any(any(profile.alphas) for profile in profiles) else [*idle, "α"]


def reports(profile: Profile[Fraction]) -> list[tuple[Element[Fraction], ...]]:
    """Each agent's location, group and attributes."""
    return list(zip(profile.locations, profile.groups, *profile.attributes.values()))


def false_report(
    truth: Profile[Fraction],
    reported: Profile[Fraction],
    agent: int,
    number: Callable[[Fraction], str] = str,
    first_group: int = 0,
    *,
    text: Callable[[str], str] = str,
    location: Callable[[Element[Fraction]], str] | None = None,
) -> str:
    """What an agent reports that is false, such as `location 1 and group 2`; or `the truth`."""
    write = Notation(number, text).element
    parts = []
    if reported.locations[agent] != truth.locations[agent]:
        parts.append(f"location {(location or write)(reported.locations[agent])}")
    if reported.groups[agent] != truth.groups[agent]:
        parts.append(f"group {reported.groups[agent] + first_group}")
    for name, values in reported.attributes.items():
        if values[agent] != truth.attributes[name][agent]:
            parts.append(f"{text(name)} {write(values[agent])}")
    return " and ".join(parts) or "the truth"


def limit_path(witness: Profile[Fraction], end: Profile[Fraction]) -> str:
    """How a witness moves as its score tends to the limit: `agent 1 rises to 1/2`."""
    moves = [(f"agent {numbered(run)}", *pair) for run, pair in alike(zip(witness.locations, end.locations))]
    for name, values in witness.attributes.items():
        runs = alike(zip(values, end.attributes[name]))
        moves += [(f"the {name} of agent {numbered(run)}", *pair) for run, pair in runs]
    moves += [(f"α of group {j}", *pair) for j, pair in enumerate(zip(witness.alphas, end.alphas))]
    moves += [(name, x, end.parameters[name]) for name, x in witness.parameters.items()]
    has_order = not isinstance(witness.space, Cycle)
    return " and ".join(f"{what} {_move(now, last, has_order)}" for what, now, last in moves if now != last)


def _move(now: Element[Fraction], last: Element[Fraction], has_order: bool) -> str:
    if has_order and isinstance(now, Fraction) and isinstance(last, Fraction):
        return f"{'rises' if now < last else 'falls'} to {last}"
    return f"tends to {element_text(last)}"

"""Which profiles and which lies a question ranges over."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from adversary._errors import InputError, brief
from adversary._limits import MAX_AGENTS, MAX_GROUPS
from adversary._numbers.rationals import format_exact
from adversary._numbers.reading import NumberLike, read_number, read_whole
from adversary._numbers.types import ONE, ZERO, Rational

SpanLike: TypeAlias = NumberLike | Sequence[NumberLike]  # 4, "2..8", (2, 8) or range(2, 9)
SizesLike: TypeAlias = int | str | Iterable[int]  # "1,2" or (1, 2)

_DOTS = re.compile(r"\s*(?:\.\.\.?|…|–|(?<=\d)-(?=\d))\s*")


@dataclass(frozen=True)
class Scope:
    agents: range = range(2, 9)
    groups: range = range(1, 4)  # empty groups count too
    sizes: tuple[int, ...] | None = None  # the size of each group, by label
    alpha: tuple[Rational, Rational] = (ZERO, ONE)  # as a share of each group's cap

    def to_dict(self) -> dict[str, Any]:
        """The options that give this scope again."""
        return {
            "agents": format_span(self.agents[0], self.agents[-1]),
            "groups": format_span(self.groups[0], self.groups[-1]),
            "sizes": self.sizes and list(self.sizes),
            "alpha": format_span(*self.alpha),
        }


def read_scope(agents: Any = None, groups: Any = None, sizes: Any = None, alpha: Any = None) -> Scope:
    """From options as users give them: 4, "2..8", (2, 8) or range(2, 9)."""
    default = Scope()
    n = default.agents if agents is None else _whole_span("--agents", agents, MAX_AGENTS)
    m = default.groups if groups is None else _whole_span("--groups", groups, MAX_GROUPS)
    if sizes is not None:
        listed = sizes.split(",") if isinstance(sizes, str) else sizes if hasattr(sizes, "__iter__") else [sizes]
        sizes = tuple(read_whole("--sizes", size, 0, MAX_AGENTS) for size in listed)
        total = read_whole("The sum of --sizes", sum(sizes), 1, MAX_AGENTS)
        count = read_whole("The number of --sizes", len(sizes), 1, MAX_GROUPS)
        if (agents is not None and total not in n) or (groups is not None and count not in m):
            raise InputError(
                f"--sizes makes {total} agents in {count} groups. Drop --agents and --groups, or match it."
            )
        n, m = range(total, total + 1), range(count, count + 1)
    low, high = default.alpha if alpha is None else (read_number(end, "--alpha") for end in _ends("--alpha", alpha))
    if not 0 <= low <= high <= 1:
        raise InputError(f"--alpha is a share of the cap, so it needs a rising range within 0..1, not {brief(alpha)}.")
    return Scope(n, m, sizes, (low, high))


def sample(span: range, steps: Iterable[float]) -> list[int]:
    """All of a short range. Of a long one the first few, both parities last, and sizes between them.

    Each step, from 0 to 1, places one of those on a logarithmic scale.
    """
    if len(span) <= 16:
        return list(span)
    low, high = span[8], span[-1]
    return sorted({*span[:8], *(round(low * (high / low) ** step) for step in steps), high - 1, high})


def format_span(low: Any, high: Any) -> str:
    return format_exact(low) if low == high else f"{format_exact(low)}..{format_exact(high)}"


def _ends(what: str, value: Any) -> tuple[Any, Any]:
    if isinstance(value, range) and value.step == 1:
        return value.start, value.stop - 1
    ends = _DOTS.split(value) if isinstance(value, str) else value if isinstance(value, tuple | list) else [value]
    if len(ends) not in (1, 2):
        raise InputError(f"{what} needs one number or a range such as 2..8, not {brief(value)}.")
    return ends[0], ends[-1]


def _whole_span(what: str, value: Any, limit: int) -> range:
    low, high = (read_whole(what, end, 1, limit) for end in _ends(what, value))
    if low > high:
        raise InputError(f"{what} runs from {low} down to {high}. Put the lower end first.")
    return range(low, high + 1)

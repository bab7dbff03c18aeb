"""Which profiles a question ranges over."""

import dataclasses
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import SupportsFloat, TypeAlias, TypedDict

from adversary._errors import InputError, brief
from adversary._limits import MAX_AGENTS, MAX_GROUPS
from adversary._numbers.rationals import format_exact
from adversary._numbers.reading import NumberLike, read_number, read_whole
from adversary._numbers.types import ONE, ZERO, Rational

SpanLike: TypeAlias = NumberLike | Sequence[NumberLike]  # 4, "2..8", (2, 8) or range(2, 9)
SizesLike: TypeAlias = int | str | Iterable[int]  # "1,2" or (1, 2)

ANY = "any"  # in place of a range
_DOTS = re.compile(r"\s*(?:\.\.\.?|…|–|(?<=\d)-(?=\d))\s*")


class ScopeOptions(TypedDict):
    """A scope as the keywords of `read_scope`."""

    agents: str
    groups: str
    sizes: list[int] | None
    alpha: str


@dataclass(frozen=True)
class Scope:
    agents: range = range(2, 9)
    groups: range = range(1, 4)  # empty groups count too
    sizes: tuple[int, ...] | None = None  # the size of each group, by label
    alpha: tuple[Rational, Rational] = (ZERO, ONE)  # as a share of each group's cap
    # Only for a proof: it is about any number of them, and the range above is just where a search looks first.
    any_agents: bool = False
    any_groups: bool = False

    def to_dict(self) -> ScopeOptions:
        """The options that give this scope again."""
        return {
            "agents": ANY if self.any_agents else format_span(self.agents[0], self.agents[-1]),
            "groups": ANY if self.any_groups else format_span(self.groups[0], self.groups[-1]),
            "sizes": None if self.sizes is None else list(self.sizes),
            "alpha": format_span(*self.alpha),
        }


def read_scope(agents: object = None, groups: object = None, sizes: object = None, alpha: object = None) -> Scope:
    """The scope that these options give. Users write a range as 4, "2..8", (2, 8) or range(2, 9)."""
    default = Scope()
    n = default.agents if agents is None else _read_whole_span("--agents", agents, MAX_AGENTS)
    m = default.groups if groups is None else _read_whole_span("--groups", groups, MAX_GROUPS)
    group_sizes = None if sizes is None else _read_sizes(sizes)
    if group_sizes is not None:
        total = read_whole("The sum of --sizes", sum(group_sizes), 1, MAX_AGENTS)
        count = read_whole("The number of --sizes", len(group_sizes), 1, MAX_GROUPS)
        if (agents is not None and total not in n) or (groups is not None and count not in m):
            raise InputError(
                f"--sizes makes {total} agents in {count} groups. Drop --agents and --groups, or match it."
            )
        n = range(total, total + 1)
        m = range(count, count + 1)
    return Scope(n, m, group_sizes, default.alpha if alpha is None else _read_alpha(alpha))


def read_scope_of_proof(agents: object, groups: object, sizes: object, alpha: object) -> Scope:
    """As `read_scope`, but the agents may be "any". Then so are the groups, unless they are given."""
    if not _is_any(agents):
        return read_scope(agents, groups, sizes, alpha)
    if sizes is not None:
        raise InputError("--sizes fixes the number of agents. Drop it, or give a number for --agents.")
    any_groups = groups is None or _is_any(groups)
    searched = read_scope(None, None if any_groups else groups, None, alpha)
    return dataclasses.replace(searched, any_agents=True, any_groups=any_groups)


def _is_any(given: object) -> bool:
    return isinstance(given, str) and given.strip().lower() == ANY


def sample(span: range, steps: Iterable[float]) -> list[int]:
    """The sizes to try: all of a short range. Of a long one, the first eight, the last two, and some between them.

    Each step, from 0 to 1, places one of those between on a logarithmic scale. The last two give both parities.
    """
    if len(span) <= 16:
        return list(span)
    low = span[8]
    high = span[-1]
    between = [round(low * (high / low) ** step) for step in steps]
    return sorted({*span[:8], *between, high - 1, high})


def format_span(low: SupportsFloat, high: SupportsFloat) -> str:
    """`2..8`, or `4` if the ends are equal."""
    return format_exact(low) if low == high else f"{format_exact(low)}..{format_exact(high)}"


def _read_sizes(given: object) -> tuple[int, ...]:
    if isinstance(given, str):
        given = given.split(",")
    listed = given if isinstance(given, Iterable) else [given]
    return tuple(read_whole("--sizes", size, 0, MAX_AGENTS) for size in listed)


def _read_alpha(given: object) -> tuple[Rational, Rational]:
    low, high = (read_number(end, "--alpha") for end in _ends("--alpha", given))
    if not 0 <= low <= high <= 1:
        raise InputError(f"--alpha is a share of the cap, so it needs a rising range within 0..1, not {brief(given)}.")
    return low, high


def _read_whole_span(option: str, given: object, limit: int) -> range:
    if _is_any(given):
        raise InputError(
            f"{option} any is only for a proof for every number of agents: the command `prove`, or a claim with "
            "prove = true. Give a range such as 2..8."
        )
    low, high = (read_whole(option, end, 1, limit) for end in _ends(option, given))
    if low > high:
        raise InputError(f"{option} runs from {low} down to {high}. Put the lower end first.")
    return range(low, high + 1)


def _ends(option: str, given: object) -> tuple[object, object]:
    """The two ends of a range, not yet read as numbers. One number is both ends."""
    if isinstance(given, range) and given.step == 1:
        return given.start, given.stop - 1
    ends: Sequence[object]
    if isinstance(given, str):
        ends = _DOTS.split(given)
    elif isinstance(given, tuple | list):
        ends = given
    else:
        ends = [given]
    if len(ends) not in (1, 2):
        raise InputError(f"{option} needs one number or a range such as 2..8, not {brief(given)}.")
    return ends[0], ends[-1]

"""How much of its scope a search tried."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from adversary._limits import MAX_CASES_WITHOUT_A_BUDGET
from adversary._questions.scope import Scope
from adversary._render.terminal_text import numbered
from adversary._search.effort import EffortRecord

_LONGEST_LIST = 100  # characters, for a list of numbers within a sentence


@dataclass(frozen=True)
class Tried:
    """How many evaluations a search spent on this many agents."""

    agents: int
    evaluations: int


def sizes_tried(evaluations_by_agents: Mapping[int, int]) -> tuple[Tried, ...]:
    return tuple(Tried(n, evaluations) for n, evaluations in sorted(evaluations_by_agents.items()))


def untried(tried: Sequence[Tried], scope: Scope) -> list[str]:
    """A sentence on the numbers of agents in scope that were not tried, if there are any and the result says which."""
    sizes = {size.agents for size in tried}
    missing = [n for n in scope.agents if n not in sizes]
    if not sizes or not missing:
        return []
    if len(numbered(missing)) <= _LONGEST_LIST:
        return [f"Not tried: n = {numbered(missing)}."]
    sample = f"Only {len(sizes):,} of the {len(scope.agents):,} numbers of agents were tried"
    if len(numbered(sorted(sizes))) <= _LONGEST_LIST:
        return [f"{sample}: n = {numbered(sorted(sizes))}."]
    return [f"{sample}, from {min(sizes)} to {max(sizes)}. The first that was not is {missing[0]}."]


def own_start(effort: EffortRecord | None) -> list[str]:
    """A sentence that says so, if the search did not start from nothing."""
    if effort is None or not effort.start:
        return []
    first, *others = effort.start
    shown = f": {first}" if len(str(first)) <= _LONGEST_LIST else f", with {len(first.groups):,} agents"
    return [f"From your own start{shown}{f' and {len(others):,} more' if others else ''}."]


def groups_unread(cases: int, evaluations: int) -> list[str]:
    """For a complete answer, a sentence on why it took fewer evaluations than the scope has cases, if it did."""
    if cases == evaluations:
        return []
    return ["Everyone was put in one group. No code read the groups, so the answer is the same for every grouping."]


def could_be_complete(cases: int, budget: int | None, scope: Scope) -> list[str]:
    """A sentence on how to have every case tried, if the scope is finite and the budget was too small for that."""
    if cases <= (budget or MAX_CASES_WITHOUT_A_BUDGET):
        return []
    fewer = ", or with --groups 1 fewer will do" if scope.groups[-1] > 1 and scope.sizes is None else ""
    return [f"This scope has {cases:,} cases. With --budget {cases} each is tried{fewer}."]

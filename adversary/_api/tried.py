"""Which numbers of agents a search tried."""

from dataclasses import dataclass

from adversary._search.engine import SearchState


@dataclass(frozen=True)
class Tried:
    """How many evaluations a search spent on this many agents."""

    agents: int
    evaluations: int


def sizes_tried(harvest: SearchState) -> tuple[Tried, ...]:
    return tuple(Tried(n, evaluations) for n, evaluations in sorted(harvest.tried.items()))

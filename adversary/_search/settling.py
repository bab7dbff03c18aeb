"""When more search with some number of agents is unlikely to pay. It rests on the tasks' results alone."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from adversary._search.forks import Turn, one_way_forks

ENOUGH_RESTARTS = 3  # that agree on a value, for it to be trusted
_SCORES_KEPT = 8  # the highest with each number of agents, so that memory does not grow with the budget


@dataclass
class Agreement:
    """The scores that independent restarts have ended with."""

    _scores: defaultdict[int, Counter[float]] = field(default_factory=lambda: defaultdict(Counter))  # by agents

    def add(self, agents: int, score: float) -> None:
        scores = self._scores[agents]
        scores[next((known for known in scores if agree(known, score)), score)] += 1
        if len(scores) > _SCORES_KEPT:
            del scores[min(scores)]

    def on(self, score: float) -> int:
        """How many came within a millionth of this score, with any number of agents."""
        return sum(self.with_agents(agents, score) for agents in self._scores)

    def with_agents(self, agents: int, score: float) -> int:
        """How many of those had this number of agents."""
        return sum(count for known, count in self._scores.get(agents, Counter()).items() if agree(known, score))


@dataclass
class Novelty:
    """What the tasks that explore cells have seen of the mechanism."""

    _finders: Counter[int] = field(default_factory=Counter)  # how many tasks took each branch
    _branches: defaultdict[int, set[int]] = field(default_factory=lambda: defaultdict(set))  # by agents
    _turns: defaultdict[int, set[Turn]] = field(default_factory=lambda: defaultdict(set))  # by agents

    def add(self, agents: int, branches: list[int], turns: list[Turn]) -> None:
        self._finders.update(branches)
        self._branches[agents].update(branches)
        self._turns[agents].update((fork, way) for fork, way in turns)

    def is_exhausted(self, agents: int) -> bool:
        """Whether no new kind of cell is to be expected with this many agents.

        As in counting species, a branch that only one task has met is a sign of others that none has.
        """
        if agents not in self._branches or one_way_forks(set().union(*self._turns.values())):
            return False
        # Code that ran with fewer agents can mostly run with more, and may do harm only there.
        if any(not turns <= self._turns[agents] for fewer, turns in self._turns.items() if fewer < agents):
            return False
        return all(self._finders[branch] > 1 for branch in self._branches[agents])


def agree(a: float, b: float) -> bool:
    """Whether two scores are within a millionth of each other."""
    return math.isclose(a, b, rel_tol=1e-6)

"""A way past an `if` that tests counts, groups or labels.

Such a test has no comparison to flip. So we take a point that came as far as the test, and draw other shapes for it.
"""

from random import Random

from adversary._numbers.types import Rational
from adversary._questions.candidate import Candidate
from adversary._search.forks import Turn, one_way_forks, recording_turns
from adversary._search.shapes import regroup, reshape
from adversary._search.task import SearchTask
from adversary._usercode.errors import FunctionError

_DRAWS = 32  # for one evaluation. They are only run, not scored, and take about as long as a few steps through cells.
_MOST_AGENTS = 30  # With more, watching so many runs would take too long.


class ForkCoverage:
    def __init__(self, task: SearchTask, rng: Random) -> None:
        self._task = task
        self._rng = rng
        self._turns: set[Turn] = set()
        self._reaching: dict[int, Candidate[Rational]] = {}  # the latest candidate whose run came to each fork
        self._drawn: set[Candidate[Rational]] = set()

    def watch(self, candidate: Candidate[Rational]) -> set[Turn]:
        """Run users' code on a valid candidate. Returns the turns that it takes."""
        turns: set[Turn] = set()
        case = self._task.space.case(candidate)
        with recording_turns(turns):
            self._task.question.run_users_code(case)
        self._turns |= turns
        self._reaching |= {fork: candidate for fork, _ in turns}
        return turns

    def new_turn(self) -> Candidate[Rational] | None:
        """A candidate that takes a new turn, sought at one of the forks that have only gone one way."""
        forks = one_way_forks(self._turns)
        if not forks:
            return None
        start = self._reaching[self._rng.choice(forks)]
        if sum(cluster.size for cluster in start.shape.clusters) > _MOST_AGENTS:
            return None
        self._task.spend()
        for _ in range(_DRAWS):
            edit = regroup if self._rng.random() < 0.7 else reshape
            candidate = edit(self._task.space, start, self._rng)
            if candidate is not None and candidate not in self._drawn:
                self._drawn.add(candidate)
                if self._takes_a_new_turn(candidate):
                    return candidate
        return None

    def _takes_a_new_turn(self, candidate: Candidate[Rational]) -> bool:
        known = len(self._turns)
        try:
            if self._task.question.is_valid(self._task.space.case(candidate)):
                self.watch(candidate)
        except FunctionError:
            return True  # Its replay will raise that again, with a simpler profile.
        return len(self._turns) > known

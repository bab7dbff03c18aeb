"""What a search has found so far, and how much it has tried."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from adversary._numbers.rationals import to_float
from adversary._numbers.types import INFINITY, Rational, Score
from adversary._questions.candidate import Candidate
from adversary._runs.deadline import Deadline
from adversary._search.plan import BUILD_ON_OTHERS
from adversary._search.settling import ENOUGH_RESTARTS, Agreement, Novelty, agree
from adversary._search.task import Finding
from adversary._search.task_data import SearchTaskData, SearchTaskResult, finding_from_data

FAIR_TRY = 500  # evaluations with each number of agents, for a search that ran out of time


@dataclass
class SearchState:
    """What a search found. Its size does not grow with the budget."""

    by_agents: dict[int, Finding] = field(default_factory=dict)  # the best with each number of agents
    evaluations: int = 0
    history: list[tuple[int, float]] = field(default_factory=list)  # (evaluations, best score so far)
    saw_valid: bool = False  # whether the model accepted any case at all
    restarts: int = 0  # tasks that started from scratch
    planned: Sequence[int] = ()  # the numbers of agents to try: all in the scope, or a sample of a long range
    tried: Counter[int] = field(default_factory=Counter)  # the evaluations that each number of agents got
    cut_short: bool = False  # whether a task used up its share of the time
    out_of_time: bool = False  # whether the deadline, or an interrupt, ended the search
    reached_target: bool = False  # or an infinite score, so that there was nothing more to look for
    stopped_early: bool = False  # whether it left some of its budget, because every number of agents was settled
    shrink_by: Deadline = field(default_factory=Deadline)  # early enough to present the answer in time
    cases: int = 0  # in the whole space, if they are few enough to count
    cases_in_one_group: int = 0  # if the search went through just those, to stand for all
    _cases_tried: int = 0
    _cases_decided: int = 0
    _agreement: Agreement = field(default_factory=Agreement)
    _plateau: float = -math.inf  # the score of the highest one
    _novelty: Novelty = field(default_factory=Novelty)

    @property
    def best(self) -> Finding | None:
        """The best finding, and of equally good ones that with the fewest agents."""
        return max(self.by_agents.values(), key=lambda finding: (finding.rank, -finding.agents), default=None)

    @property
    def is_fair(self) -> bool:
        """Whether the search tried enough for it to mean something that it found no more."""
        least = FAIR_TRY if self.out_of_time else 1
        return self.reached_target or all(self.tried[n] >= least for n in self.planned)

    @property
    def is_exhaustive(self) -> bool:
        """Whether every case of the space was tried, or one that stands for it."""
        return 0 < self.cases == self._cases_tried or self.is_complete

    @property
    def is_complete(self) -> bool:
        """Whether each of them also had an exact and final score, so that none can be better than the best."""
        return 0 < (self.cases_in_one_group or self.cases) == self._cases_decided

    @property
    def ended_early(self) -> bool:
        """Whether the time ran out before a fair try."""
        return self.out_of_time and not self.is_fair

    @property
    def is_doubtful(self) -> bool:
        """Whether too few restarts agree on the best score, in a search that was after the highest."""
        best = self.best
        if best is None or self.reached_target or self.is_exhaustive or best.reach == INFINITY:
            return False
        return self.agreeing(best.reach) < ENOUGH_RESTARTS

    def agreeing(self, score: Score) -> int:
        """How many restarts came within a millionth of this score."""
        return self._agreement.on(to_float(score))

    def is_settled(self, n: int) -> bool:
        """Whether enough restarts agree on the best score with n agents, and no new kinds of cell turn up there."""
        finding = self.by_agents.get(n)
        best = self.best
        if finding is None or best is None or not self._novelty.is_exhausted(n):
            return False
        if agree(to_float(best.reach), self._plateau):  # Restarts agree on a plateau, whether or not it has a bump.
            return False
        if agree(to_float(finding.reach), to_float(best.reach)):
            return self.agreeing(best.reach) >= ENOUGH_RESTARTS
        return self._agreement.with_agents(n, to_float(finding.reach)) >= 2

    def keep(self, finding: Finding) -> None:
        """Keep a finding if it is the best with its number of agents."""
        known = self.by_agents.get(finding.agents)
        if known is None or finding.rank > known.rank:
            self.by_agents[finding.agents] = finding

    def add(self, task: SearchTaskData, result: SearchTaskResult) -> None:
        """Take in the result of a task."""
        for evaluations, text in result["history"]:
            if not self.history or float(text) > self.history[-1][1] + 1e-12:
                self.history.append((self.evaluations + evaluations, float(text)))
        self.evaluations += result["evaluations"]
        if result["evaluations"] and not result.get("unconfirmed"):
            self.tried[task["agents"]] += result["evaluations"]
        self.cut_short |= result.get("cut_short", False)
        self.saw_valid |= result.get("saw_valid", True)
        if task["strategy"] == "exhaust" and not result.get("unconfirmed"):
            self._cases_tried += result["evaluations"]
            self._cases_decided += result["evaluations"] if result.get("decided") else 0
        self._plateau = max(self._plateau, result.get("plateau", -math.inf))
        if "branches" in result:
            self._novelty.add(task["agents"], result["branches"], result["turns"])
        is_restart = task["strategy"] not in (*BUILD_ON_OTHERS, "exhaust")
        if is_restart:
            self.restarts += 1
        if result["best"] is not None:
            finding = finding_from_data(result["best"])
            self.keep(finding)
            if is_restart:
                self._agreement.add(task["agents"], to_float(finding.reach))

    def starts(self, n: int) -> list[Candidate[Rational]]:
        """What a task with n agents builds on: the best candidates of the three nearest sizes, and the best of all."""
        nearest = sorted(self.by_agents.values(), key=lambda finding: abs(finding.agents - n))[:3]
        return [finding.candidate for finding in [*nearest, self.best] if finding is not None]

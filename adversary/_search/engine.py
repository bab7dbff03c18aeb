"""Runs the plan's tasks and gathers what they find."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from random import Random

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._errors import InputError
from adversary._numbers.rationals import to_float
from adversary._numbers.types import Rational
from adversary._questions.question import Question
from adversary._questions.space import Candidate
from adversary._runs.deadline import overtime
from adversary._runs.runner import CUT_SHORT, Data, Deadline, Runner
from adversary._search import explore, infinitesimal, plan, probes
from adversary._search.effort import Effort
from adversary._search.optimizers import OPTIMIZERS
from adversary._search.polish import settle
from adversary._search.repeatable import check_score
from adversary._search.sharing import Shares, Timetable
from adversary._search.strategies.restarts import restart
from adversary._search.task import (
    Finding,
    SearchTask,
    candidate_from_data,
    candidate_to_data,
    finding_from_data,
)
from adversary._search.task_loop import BudgetExhausted

_STRATEGIES: dict[str, Callable[[SearchTask, int, list[Candidate], Random], None]] = {
    "probe": probes.probe,
    "carry": probes.carry,
    "jumps": probes.hunt_jumps,
    "explore": explore.explore,
    "sharpen": explore.sharpen,
    **{name: partial(restart, optimizer) for name, optimizer in OPTIMIZERS.items()},
}
_BUILD_ON_OTHERS = ("carry", "explore", "sharpen")
_REPLAYS_TO_SETTLE = 24  # at most. A task that had time for fewer evaluations has no time for these.
_TO_EVALUATE = 0.2  # seconds past the deadline, to finish the evaluation under way
_TO_CONFIRM = 0.4  # and then to replay the best point exactly
FAIR_TRY = 500  # evaluations with each number of agents, for a search that ran out of time


@dataclass
class SearchState:
    """What a search found. Its size does not grow with the budget."""

    by_agents: dict[int, Finding] = field(default_factory=dict)
    evaluations: int = 0
    history: list[tuple[int, float]] = field(default_factory=list)  # (evaluations, best score so far)
    saw_valid: bool = False  # whether the model accepted any case at all
    restarts: int = 0  # tasks that started from scratch
    planned: Sequence[int] = ()  # the numbers of agents to try: all in the scope, or a sample of a long range
    tried: Counter[int] = field(default_factory=Counter)  # the evaluations that each number of agents got
    cut_short: bool = False  # whether a task used up its share of the time
    out_of_time: bool = False  # whether the deadline, or an interrupt, ended the search
    reached_target: bool = False  # or an infinite score, so that there was nothing more to look for
    shrink_by: Deadline = field(default_factory=Deadline)  # early enough to present the answer in time
    _summit: float = -math.inf  # the best score of any of them
    _at_summit: int = 0

    @property
    def best(self) -> Finding | None:
        return max(self.by_agents.values(), key=lambda finding: (finding.rank, -finding.agents), default=None)

    @property
    def is_fair(self) -> bool:
        """Whether the search tried enough for it to mean something that it found no more."""
        least = FAIR_TRY if self.out_of_time else 1
        return self.reached_target or all(self.tried[n] >= least for n in self.planned)

    @property
    def ended_early(self) -> bool:
        """Whether the time ran out before a fair try."""
        return self.out_of_time and not self.is_fair

    def agreeing(self, score: Rational) -> int:
        """How many restarts came within a millionth of this score."""
        return self._at_summit if math.isclose(self._summit, to_float(score), rel_tol=1e-6) else 0

    def keep(self, finding: Finding) -> None:
        known = self.by_agents.get(finding.agents)
        if known is None or finding.rank > known.rank:
            self.by_agents[finding.agents] = finding

    def add(self, task: Data, result: Data) -> None:
        for evaluations, text in result["history"]:
            if not self.history or float(text) > self.history[-1][1] + 1e-12:
                self.history.append((self.evaluations + evaluations, float(text)))
        self.evaluations += result["evaluations"]
        if result["evaluations"] and not result.get("unconfirmed"):  # Or its best may have been lost.
            self.tried[task["agents"]] += result["evaluations"]
        self.cut_short |= result.get(CUT_SHORT, False)
        self.saw_valid |= result.get("saw_valid", True)
        self.restarts += task["strategy"] not in _BUILD_ON_OTHERS
        if result["best"] is not None:
            self.keep(finding := finding_from_data(result["best"]))
            if task["strategy"] not in _BUILD_ON_OTHERS:
                score = to_float(finding.reach)
                if math.isclose(score, self._summit, rel_tol=1e-6):
                    self._at_summit += 1
                elif score > self._summit:
                    self._summit, self._at_summit = score, 1

    def starts(self, n: int) -> list[Candidate]:
        """The best with n agents, the best of all, and the best of the nearest other sizes."""
        nearest = sorted(self.by_agents.values(), key=lambda finding: abs(finding.agents - n))[:3]
        return [finding.candidate for finding in [*nearest, self.best] if finding is not None]


class NothingValidYet(InputError):
    """The time ran out before a search met a valid profile."""

    evaluations = 0


def nothing_valid(harvest: SearchState) -> InputError:
    problem = f"None of the {harvest.evaluations:,} profiles tried was valid."
    if harvest.ended_early:
        error = NothingValidYet(f"{problem} Raise --time, or check the model's valid function.")
        error.evaluations = harvest.evaluations
        return error
    return InputError(f"{problem} Raise --budget, widen the scope, or check the model's valid function.")


def run_task(question: Question, target: Rational, shares: Shares | None, task: Data, deadline: Deadline) -> Data:
    """A task's seed is its identity, so it finds the same wherever and whenever it runs, unless it is cut short."""
    own_deadline = deadline if shares is None else shares.deadline(task["id"], deadline)
    ledger = SearchTask(question, task["allowance"], target, own_deadline)
    starts = list(map(candidate_from_data, task["starts"]))
    try:
        with (
            suppress(BudgetExhausted),
            _cutoff.until(overtime(deadline, _TO_EVALUATE)),
            _cutoff.hurrying(own_deadline.passed),
        ):
            _STRATEGIES[task["strategy"]](ledger, task["agents"], starts, Random(task["id"]))
    except OutOfTime:
        ledger.evaluations = max(ledger.evaluations - 1, 0)  # The last one was not finished.
    cut_short = own_deadline.passed() and (ledger.left > 0 or question.setting.searches_optimum)
    hurried = cut_short and ledger.evaluations < _REPLAYS_TO_SETTLE
    confirmed = False
    with suppress(OutOfTime), _cutoff.until(overtime(deadline, _TO_CONFIRM)):
        with suppress(BudgetExhausted), _cutoff.hurrying(overtime(deadline, _TO_CONFIRM / 3)):
            _confirm_proposal(ledger, hurried)
        confirmed = True
        if not hurried:
            _check_repeatable(ledger)
    return {
        "evaluations": ledger.evaluations,
        "saw_valid": ledger.saw_valid,
        "best": ledger.best and ledger.best.to_data(),
        "history": [[evaluations, repr(score)] for evaluations, score in ledger.history],
        **({} if confirmed else {"unconfirmed": True}),
        **({CUT_SHORT: True} if cut_short else {}),
    }


def _confirm_proposal(ledger: SearchTask, hurried: bool) -> None:
    """Replay the best float point of a task. In a hurry it is taken as it is, and left for shrinking to simplify."""
    if ledger.proposal is None or (ledger.best and ledger.best.replay.score >= ledger.target):
        return
    score, frame, point = ledger.proposal
    if hurried and score > ledger.best_score and ledger.question.is_notable(score):
        ledger.confirm(Candidate(frame.shape, infinitesimal.from_floats(point)))
    if not hurried or ledger.best is None:
        settle(ledger, frame, point, score)


def _check_repeatable(ledger: SearchTask) -> None:
    """After all the calls of a task, users' code must still answer as it did."""
    question, best = ledger.question, ledger.best
    if best is None:
        question.mechanism.check_earlier_answers(1)
        return
    case = question.space.case(best.candidate)
    question.check_repeatable(case, 1)
    check_score(question, case, best.replay)


def search(question: Question, effort: Effort, runner: Runner, known: Sequence[Finding] = ()) -> SearchState:
    """`known` are the user's own earlier findings for this question. The answer is never worse than they are."""
    harvest = SearchState(planned=plan.sizes(question.space.scope.agents))
    timetable = Timetable(runner.deadline)
    for finding in known:
        harvest.keep(finding)
    for number, slots in enumerate(_rounds(question, effort, harvest, runner.deadline)):
        tasks = [_task(f"{effort.seed}/{number}/{index}", slot, harvest) for index, slot in enumerate(slots)]
        shares = timetable.shares([task["id"] for task in tasks], harvest.evaluations)
        for task, result in zip(tasks, runner.map(partial(run_task, question, effort.target, shares), tasks)):
            harvest.add(task, result)
            harvest.shrink_by = timetable.for_shrinking(harvest.evaluations)
            runner.cut_short |= harvest.cut_short
            best = harvest.best
            done = max(timetable.done, harvest.evaluations / (effort.budget or math.inf))
            runner.report(done, "" if best is None else f"{to_float(best.reach):.6g}")
            if best is not None and math.inf > effort.target <= best.replay.score:
                harvest.reached_target = True
                return harvest
            # The time that is kept for the answer is better spent on a size that has not been tried.
            if runner.deadline.passed() or (number > 0 and timetable.is_up(harvest.evaluations)):
                harvest.out_of_time = harvest.evaluations < (effort.budget or math.inf)
                runner.cut_short |= harvest.out_of_time
                return harvest
        best = harvest.best
        if best is not None and best.reach == math.inf and (best.attained or number >= 3):
            harvest.reached_target = True
            break
    return harvest


def _rounds(question: Question, effort: Effort, harvest: SearchState, deadline: Deadline) -> Iterator[list[plan.Slot]]:
    """The plan's rounds, and then more for the part of the budget that tasks which were cut short have left."""
    traceable = cache(lambda: _can_trace(question, effort, deadline))
    rounds = partial(plan.rounds, question.space.scope.agents, effort.optimizer)
    rng = Random(effort.seed)
    yield from rounds(effort.budget, traceable, rng)
    while harvest.cut_short and effort.budget is not None and harvest.evaluations < effort.budget:
        yield from rounds(effort.budget - harvest.evaluations, traceable, rng)


def _can_trace(question: Question, effort: Effort, deadline: Deadline) -> bool:
    with suppress(OutOfTime), _cutoff.until(deadline.passed):
        return explore.can_trace(question, Random(effort.seed))
    return False


def _task(name: str, slot: plan.Slot, harvest: SearchState) -> Data:
    starts = harvest.starts(slot.agents) if slot.strategy in _BUILD_ON_OTHERS else []
    return {"id": name, **slot._asdict(), "starts": list(map(candidate_to_data, starts))}

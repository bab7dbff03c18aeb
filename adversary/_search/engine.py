"""Runs the plan's tasks and gathers what they find."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from random import Random

from adversary import _cutoff
from adversary._cutoff import OutOfTime
from adversary._errors import InputError
from adversary._limits import MAX_CASES_WITHOUT_A_BUDGET
from adversary._numbers.types import INFINITY, Score, is_finite
from adversary._questions.all_cases import count_shapes, in_one_group
from adversary._questions.question import Question
from adversary._runs.deadline import Deadline
from adversary._runs.runner import Runner
from adversary._search import own_starts, plan, recall
from adversary._search.effort import Effort
from adversary._search.known import from_cases
from adversary._search.optimizers import AUTO
from adversary._search.plan import Slot
from adversary._search.run_task import run_task
from adversary._search.state import FAIR_TRY, SearchState
from adversary._search.strategies.explore import can_trace
from adversary._search.task import Finding
from adversary._search.task_data import SearchTaskData, SearchTaskResult, candidate_to_data
from adversary._search.task_loop import TaskLoop
from adversary._search.timetable import Timetable

__all__ = ["FAIR_TRY", "NothingValidYet", "SearchState", "nothing_valid", "search"]

_ROUNDS_TO_ATTAIN = 4  # With an infinite limit, a search runs this many rounds to look for a case that attains it.


def search(question: Question, effort: Effort, runner: Runner, known: Sequence[Finding] = ()) -> SearchState:
    """Search for the highest score. The answer is never worse than `known`, the user's own earlier findings."""
    state = SearchState(planned=plan.sizes(question.space.scope.agents))
    starts = from_cases(question, effort.starts)
    for finding in (*known, *starts):
        state.keep(finding)
    loop = _SearchLoop(question, effort, runner, state, starts)
    ending = loop.run()
    for finding in loop.recalled:  # Only now, so that the tasks are those of a run without them.
        state.keep(finding)
        state.saw_valid = True
    if ending == "target":
        state.reached_target = True
    elif ending == "deadline":
        state.out_of_time = state.evaluations < (effort.budget or math.inf) and not state.is_exhaustive
        runner.cut_short |= state.out_of_time
    return state


class _SearchLoop(TaskLoop[Slot, SearchTaskData, SearchTaskResult]):
    def __init__(
        self, question: Question, effort: Effort, runner: Runner, state: SearchState, starts: list[Finding]
    ) -> None:
        super().__init__(effort, runner)
        self.recalled: list[Finding] = []
        self._question = question
        self._state = state
        self._starts = starts
        self._timetable = Timetable(runner.deadline)

    def rounds(self) -> Iterator[list[Slot]]:
        """The planned rounds, until an infinite score leaves nothing more to look for."""
        for finished, slots in enumerate(self._planned_rounds(), start=1):
            yield slots
            best = self._state.best
            if best is not None and best.reach == INFINITY and (best.attained or finished >= _ROUNDS_TO_ATTAIN):
                self._state.reached_target = True
                return

    def _planned_rounds(self) -> Iterator[list[Slot]]:
        """Every case of a finite space, if the budget allows. Else, or if time was short, rounds that sample."""
        space = self._question.space
        if not space.is_finite or self.effort.optimizer != AUTO:
            yield from self._sampling_rounds(cache(self._can_trace))
            return
        yield from self._round_through_all()
        if not self._state.is_exhaustive:
            yield from map(plan.without_coordinates, self._sampling_rounds(lambda: True))

    def _round_through_all(self) -> Iterator[list[Slot]]:
        """One round, or none. If the cases are too many, those with one group may do: often no code reads groups."""
        question = self._question
        state = self._state
        most = self.effort.budget or MAX_CASES_WITHOUT_A_BUDGET
        cases = count_shapes(question.space)
        if cases is not None and all(cases.values()):
            state.cases = sum(cases.values())
            if state.cases <= most:
                yield plan.through_all(cases)
                return
        if question.can_be_decided and question.may_ignore_groups:
            cases = count_shapes(in_one_group(question.space), most)
            if cases is not None and all(cases.values()):
                state.cases_in_one_group = sum(cases.values())
                yield plan.through_all(cases, in_one_group=True)

    def _sampling_rounds(self, traceable: Callable[[], bool]) -> Iterator[list[Slot]]:
        """The plan's rounds, and then more for the part of the budget that tasks which were cut short have left."""
        budget = self.effort.budget
        state = self._state
        rounds_for = partial(plan.rounds, self._question.space.scope.agents, self.effort.optimizer)
        rng = Random(self.effort.seed)
        if self._starts and not self._question.space.is_finite:
            yield own_starts.first_round(self._starts, budget, traceable())
        if budget is None or state.evaluations < budget:
            yield from rounds_for(budget and budget - state.evaluations, traceable, rng, self._is_settled)
        while state.cut_short and budget is not None and state.evaluations < budget and not self._is_all_settled():
            yield from rounds_for(budget - state.evaluations, traceable, rng, self._is_settled)
        state.stopped_early = self._is_all_settled() and state.evaluations < (budget or 0)

    def _is_settled(self, n: int) -> bool:
        is_sampled = len(self._state.planned) < len(self._question.space.scope.agents)  # Each cycle has new sizes.
        return self.effort.may_stop_early and not is_sampled and self._state.is_settled(n)

    def _is_all_settled(self) -> bool:
        return all(map(self._is_settled, self._state.planned))

    def _can_trace(self) -> bool:
        with suppress(OutOfTime), _cutoff.until(self.runner.deadline.passed):
            return can_trace(self._question, Random(self.effort.seed))
        return False

    def task(self, name: str, slot: Slot) -> SearchTaskData:
        starts = self._state.starts(slot.agents) if slot.strategy in plan.BUILD_ON_OTHERS else []
        if slot.start is not None:
            starts = [slot.start]
        data: SearchTaskData = {
            "id": name,
            "strategy": slot.strategy,
            "agents": slot.agents,
            "allowance": slot.allowance,
            "starts": list(map(candidate_to_data, starts)),
        }
        if slot.strategy == "exhaust":
            data["first"] = slot.first
        if slot.in_one_group:
            data["in_one_group"] = True
        return data

    def work(self, tasks: Sequence[SearchTaskData]) -> Callable[[SearchTaskData, Deadline], SearchTaskResult]:
        round_time = self._timetable.for_round([task["id"] for task in tasks], self._state.evaluations)
        return partial(run_task, self._question, self.effort.target, round_time)

    def add(self, task: SearchTaskData, result: SearchTaskResult) -> None:
        self._state.add(task, result)
        self._state.shrink_by = self._timetable.for_shrinking(self._state.evaluations)
        self.runner.cut_short |= self._state.cut_short

    def recheck(self, result: SearchTaskResult) -> bool:
        return recall.replays(self._question, result)

    def recall(self, results: Iterable[SearchTaskResult]) -> None:
        self.recalled.extend(recall.best_findings(self._question, results))

    def evaluations(self) -> int:
        return self._state.evaluations

    def best_score(self) -> Score | None:
        best = self._state.best
        return None if best is None else best.reach

    def reached_target(self) -> bool:
        best = self._state.best
        return best is not None and is_finite(self.effort.target) and best.replay.score >= self.effort.target

    def is_time_up(self, round_number: int) -> bool:
        if self.runner.deadline.passed():
            return True
        # In the first round, the time that is kept for the answer is better spent on a size that has not been tried.
        return round_number > 0 and self._timetable.is_up(self._state.evaluations)


class NothingValidYet(InputError):
    """The time ran out before a search met a valid profile."""

    evaluations = 0


def nothing_valid(state: SearchState) -> InputError:
    """The error for a search in which the model accepted no profile."""
    if state.is_exhaustive:
        return InputError("No profile in this scope is valid. Widen the scope, or check the model's valid function.")
    problem = f"None of the {state.evaluations:,} profiles tried was valid."
    if state.ended_early:
        error = NothingValidYet(f"{problem} Raise --time, or check the model's valid function.")
        error.evaluations = state.evaluations
        return error
    return InputError(f"{problem} Raise --budget, widen the scope, or check the model's valid function.")

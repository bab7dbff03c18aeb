"""A new engine or optimizer needs only what the task loop and the registry ask for."""

import math
from random import Random

import pytest
from gmpy2 import mpq

from adversary._runs.deadline import Deadline
from adversary._runs.runner import Runner
from adversary._search.effort import Effort
from adversary._search.optimizers import OPTIMIZERS
from adversary._search.task_loop import BudgetExhausted, TaskAccount, TaskLoop


class Counting(TaskLoop):
    """An engine in which a task scores its slot's number, for one evaluation."""

    def __init__(self, effort, runner):
        super().__init__(effort, runner)
        self.scores = {}

    def rounds(self):
        yield [1, 2]
        yield [self.best_score() + 1]

    def task(self, name, slot):
        return {"id": name, "number": int(slot)}

    def work(self, tasks):
        return lambda task, deadline: {"score": task["number"]}

    def add(self, task, result):
        self.scores[task["id"]] = mpq(result["score"])

    recheck = recall = None  # It keeps no journal.

    def evaluations(self):
        return len(self.scores)

    def best_score(self):
        return max(self.scores.values())

    def reached_target(self):
        return self.best_score() >= self.effort.target

    def is_time_up(self, round_number):
        return self.runner.deadline.passed()


def test_tasks_are_named_by_their_place_and_build_on_earlier_rounds():
    reports = []
    loop = Counting(Effort(seed=7, budget=4), Runner(progress=reports.append))
    assert loop.run() == "last round"
    assert loop.scores == {"7/0/0": 1, "7/0/1": 2, "7/1/0": 3}
    assert [(report.done, report.best) for report in reports] == [(0.25, "1"), (0.5, "2"), (0.75, "3")]


@pytest.mark.parametrize(("target", "seconds", "ending", "tasks"), [(2, None, "target", 2), (9, 0, "deadline", 1)])
def test_a_search_stops_at_its_target_or_deadline(target, seconds, ending, tasks):
    loop = Counting(Effort(target=mpq(target)), Runner(seconds=seconds))
    assert (loop.run(), loop.evaluations()) == (ending, tasks)


def test_a_task_never_spends_more_than_its_allowance():
    account = TaskAccount(5, math.inf, Deadline())
    account.spend(4)
    with pytest.raises(BudgetExhausted):
        account.spend(2)
    account.spend()
    assert account.left == 0


@pytest.mark.parametrize("name", OPTIMIZERS)
def test_every_optimizer_descends_and_stops_when_told(name):
    losses = []

    def loss(point):
        losses.append(sum((x - 0.25) ** 2 for x in point))
        return losses[-1]

    OPTIMIZERS[name].minimize(loss, [0.9, 0.9], Random(0), until=lambda: len(losses) == 150)
    assert len(losses) == 150
    assert min(losses) < 0.01

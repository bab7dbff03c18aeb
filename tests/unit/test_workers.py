"""Tasks in other processes. `call_timeout` sends them there from the start."""

import ctypes
import os
import re
import shutil
import signal
import sys
import threading
import time
from fractions import Fraction
from functools import partial

import cloudpickle
import pytest

import mechanisms
from adversary import FunctionError, InputError, Profile, worst_case
from adversary._domains.profile import convert
from adversary._numbers.exact import Exact
from adversary._numbers.rationals import rational
from adversary._numbers.tape import Tape
from adversary._numbers.traced import variable
from adversary._runs.call_state import SharedCallState
from adversary._runs.options import running
from adversary._usercode import loading
from adversary._usercode.calls import call
from tests.processes import descendants, journalled, until

TASKS = [{"x": x} for x in range(6)]
SPREAD = {"jobs": 2, "call_timeout": 60}
PROFILE = Profile([0.25, 1.0], [0, 1], [0.0, 0.5], {"p": 0.125})


@pytest.fixture(autouse=True)
def quick_workers():
    """They then need not import this file, and pytest with it."""
    cloudpickle.register_pickle_by_value(sys.modules[__name__])
    yield
    cloudpickle.unregister_pickle_by_value(sys.modules[__name__])


def where(task, deadline):
    return {"x": task["x"], "pid": os.getpid(), "threads": os.environ.get("OMP_NUM_THREADS")}


def wait_after_first(task, deadline):
    if task["x"]:
        until(deadline.passed)
    return where(task, deadline)


def test_workers_keep_order_use_one_thread_and_leave_nothing_behind(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "32")

    def state():
        return set(threading.enumerate()), descendants(), signal.getsignal(signal.SIGINT), len(os.listdir("/dev/fd"))

    before = state()
    with running({}, SPREAD) as runner:
        results = list(runner.map(where, TASKS))
    assert [result["x"] for result in results] == list(range(6))
    assert os.getpid() not in {result["pid"] for result in results}
    assert {result["threads"] for result in results} == {"1"}
    assert state() == before


def test_a_short_run_starts_no_worker_and_a_long_one_does(monkeypatch):
    monkeypatch.setattr(time, "time", lambda: now)
    now = 0.0
    with running({}, {"jobs": 2}) as runner:
        assert {result["pid"] for result in runner.map(where, TASKS)} == {os.getpid()}
        now = 10.0
        runner.report(0.9, "")
        assert {result["pid"] for result in runner.map(where, TASKS)} == {os.getpid()}
        runner.report(0.1, "")
        assert os.getpid() not in {result["pid"] for result in runner.map(where, TASKS)}


def test_an_abandoned_batch_frees_its_workers_and_is_not_journalled(tmp_path):
    with running({}, SPREAD | {"jobs": 1, "run_dir": tmp_path}) as runner:
        first = next(runner.map(wait_after_first, TASKS))
        assert {result["pid"] for result in runner.map(where, TASKS)} == {first["pid"]}
    assert journalled(tmp_path) == 1 + len(TASKS)


def test_every_task_has_a_result_after_the_deadline():
    with running({}, SPREAD | {"time": 0.3}) as runner:
        assert [result["x"] for result in runner.map(wait_after_first, TASKS)] == list(range(6))


def test_an_abandoned_solver_call_is_woken(tmp_path):
    pytest.importorskip("z3")

    def work(task, deadline):
        import z3

        if task["x"]:  # Twenty pigeons do not fit in 19 holes, but a solver takes ages to see it.
            pigeons, solver = [[z3.Bool(f"{i} in {j}") for j in range(19)] for i in range(20)], z3.Solver()
            solver.add(*map(z3.Or, pigeons), *(z3.AtMost(*hole, 1) for hole in zip(*pigeons)))
            (tmp_path / "solving").touch()
            (tmp_path / str(solver.check())).touch()
        return {}

    with running({}, SPREAD | {"jobs": 1}) as runner:
        batch = runner.map(work, TASKS)
        next(batch)
        until((tmp_path / "solving").exists)
        batch.close()
        until((tmp_path / "unknown").exists, 20)


def die_once(marker, task, deadline):
    if task["x"] == 3 and not marker.exists():
        marker.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    with marker.with_name("done").open("a") as done:
        done.write(str(task["x"]))
    return task


def test_a_killed_worker_costs_only_a_retry_of_its_task(tmp_path):
    with running({}, SPREAD) as runner:
        assert list(runner.map(partial(die_once, tmp_path / "died"), TASKS)) == TASKS
    assert (tmp_path / "died").exists()
    assert sorted((tmp_path / "done").read_text()) == list("012345")


FAULTS = {
    "did not return within 0.3 s": lambda _: re.match("(a+)+$", "a" * 99 + "b"),  # holds the interpreter's lock
    "ended the process with exit code 0": lambda _: os._exit(0),
    "crashed the interpreter (Segmentation fault": lambda _: ctypes.string_at(0),
    "had its process killed 3 times": lambda _: os.kill(os.getpid(), signal.SIGKILL),
    "failed": lambda _: 1 / 0,
}


@pytest.mark.parametrize("what", FAULTS)
def test_a_fault_in_a_worker_names_the_profile_in_its_turn(what):
    fault = FAULTS[what]

    def work(task, deadline):
        if task["x"] == 1:
            call("mechanism", fault, PROFILE)
        return task

    with running({}, {"jobs": 1, "call_timeout": 0.3}) as runner:
        results = runner.map(work, TASKS[:2])
        assert next(results) == TASKS[0]
        with pytest.raises(FunctionError, match=re.escape(f"The mechanism {what}")) as caught:
            next(results)
        assert caught.value.profile == convert(PROFILE, Fraction)
        assert "adversary/_" not in str(caught.value)
        assert list(runner.map(work, TASKS[2:])) == TASKS[2:]


def test_the_timeout_is_for_one_call_and_not_for_the_task():
    def work(task, deadline):
        for _ in range(60):
            call("mechanism", lambda _: time.sleep(0.01), PROFILE)
        time.sleep(0.6)
        return task

    with running({}, {"call_timeout": 0.4}) as runner:
        assert list(runner.map(work, TASKS[:1])) == TASKS[:1]


@pytest.mark.parametrize("number", [float, rational, Exact, lambda x: variable(Tape(), rational(x))])
def test_a_note_holds_a_profile_of_any_number_type(number):
    note = SharedCallState()
    role, profile = note.during("cost", convert(PROFILE, number), note.last_call, ())
    assert (role, convert(profile, rational)) == ("cost", convert(PROFILE, rational))


def test_users_files_reach_a_worker_that_has_none_of_them(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())
    (tmp_path / "paper/kit").mkdir(parents=True)
    for name, text in {
        "mine.py": "import early_kit\ndef work(task, _):\n    from kit.late import Y\n    return [early_kit.X, Y]",
        "early_kit.py": "X = 1",
        "kit/late.py": "from . import deep\nY = deep.Z",
        "kit/deep.py": "Z = 2",
    }.items():
        (tmp_path / "paper" / name).write_text(text)
    work = loading.load("mine.py:work", tmp_path / "paper")
    with running({}, SPREAD) as runner:
        runner.bundler.modules()
        shutil.rmtree(tmp_path / "paper")
        assert list(runner.map(work, TASKS[:1])) == [[1, 2]]


def test_what_cannot_be_pickled_runs_here_or_is_refused():
    work = partial(lambda lock, *arguments: where(*arguments), threading.Lock())
    with running({}, {"jobs": 2}) as runner:
        runner._is_long_run = True
        assert {result["pid"] for result in runner.map(work, TASKS)} == {os.getpid()}
    with running({}, SPREAD) as runner, pytest.raises(InputError, match="cannot be sent to a worker"):
        next(runner.map(work, TASKS))


def test_two_jobs_give_the_answer_of_one():
    options = {"objective": "max", "agents": "2..4", "budget": 3000, "seed": 5}
    assert worst_case(mechanisms.lof, **options, **SPREAD) == worst_case(mechanisms.lof, **options)

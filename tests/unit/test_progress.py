import time

import pytest

from adversary._cli import progress
from adversary._runs import options
from adversary._runs.progress import Progress
from adversary._runs.runner import Runner


def test_a_log_gets_plain_lines_ever_more_rarely(capsys):
    now = 0
    show = progress.lines(lambda: now)
    for now in range(1000):
        show(Progress("LoF-M\x1b", now / 1000, "2.125", 1000 - now))
    lines = capsys.readouterr().err.splitlines()
    assert lines[0] == "adversary: 0%, 0:16:35 left, LoF-M , best so far 2.125"
    assert len(lines) == 8


@pytest.mark.parametrize(("seconds", "left"), [(None, 30), (15, 5)])
def test_the_time_left_follows_the_pace_or_the_deadline(monkeypatch, seconds, left):
    now, seen = 100.0, []
    monkeypatch.setattr(time, "time", lambda: now)
    runner = Runner(seconds=seconds, progress=seen.append)
    for _ in runner.parts(["first", "second"], str):
        now = 110.0
        runner.report(0.5, "2")
        break
    assert seen == [Progress("first", 0.25, "2", left)]


def test_a_commands_time_counts_from_its_start_and_leaves_room_to_print(monkeypatch):
    monkeypatch.setattr(time, "time", lambda: 102.0)
    monkeypatch.setattr(options, "command_started", 100.0)
    with options.running({}, {"time": 10}) as runner:
        assert runner.deadline.at == 109.5
    with options.running({}, {"time": 10}) as runner:  # a second verb of the same command
        assert runner.deadline.at == 112

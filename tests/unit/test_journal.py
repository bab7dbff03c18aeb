"""Resuming from a journal, with tasks that cost nothing."""

import errno
import json
import shutil
import time
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mechanisms
from adversary import InputError, worst_case
from adversary._runs import journal
from adversary._runs.journal import Journal
from adversary._runs.notes import RunNotes
from adversary._runs.options import running
from adversary._runs.runner import Runner
from adversary._usercode.importing import user_modules
from tests.processes import answer, journalled

TASKS = [{"x": x} for x in range(5)]
SQUARES = [{"y": x * x} for x in range(5)]
RUN = {"mechanism": "mine.py:rule", "source_hash": "a", "question": {"agents": "2..8"}, "seed": 0}


def square(task, deadline):
    return {"y": task["x"] ** 2}


def forbidden(task, deadline):
    raise AssertionError("a finished task was run again")


def run(folder, work=square, identity=RUN):
    with running(identity, {"run_dir": folder}) as runner:
        return list(runner.map(work, TASKS)), runner.notes()


@pytest.fixture
def quickly(monkeypatch):
    """For hundreds of runs: no waiting for the disk, and no look through the test suite's modules."""
    monkeypatch.setattr(journal.os, "fsync", lambda _: None)
    monkeypatch.setattr(user_modules, "find", dict)


def test_finished_tasks_are_not_run_again(tmp_path):
    assert run(tmp_path / "new/run") == (SQUARES, RunNotes(resumed_tasks=0))
    assert run(tmp_path / "new/run", forbidden) == (SQUARES, RunNotes(resumed_tasks=5))


def test_a_journal_cut_at_any_byte_resumes_and_heals(tmp_path, quickly):
    run(tmp_path)
    path = tmp_path / "journal.jsonl"
    whole = path.read_bytes()
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        finished = journalled(tmp_path)
        assert run(tmp_path) == (SQUARES, RunNotes(resumed_tasks=finished))
        assert path.read_bytes() == whole


@given(place=st.integers(0), junk=st.binary(min_size=1, max_size=8))
def test_a_damaged_record_is_never_believed(tmp_path_factory, quickly, place, junk):
    run(folder := tmp_path_factory.mktemp("run"))
    header, records = (folder / "journal.jsonl").read_bytes().split(b"\n", 1)
    place %= len(records)
    (folder / "journal.jsonl").write_bytes(header + b"\n" + records[:place] + junk + records[place + len(junk) :])
    results, notes = run(folder)
    assert results == SQUARES
    assert notes.resumed_tasks >= 3


def test_a_doctored_result_is_run_again(tmp_path):
    run(tmp_path)
    path = tmp_path / "journal.jsonl"
    path.write_text(path.read_text().replace('"y":16', '"y":17'))
    assert run(tmp_path) == (SQUARES, RunNotes(resumed_tasks=4))


def test_equal_tasks_in_different_places_are_kept_apart(tmp_path):
    def nested(rounds):
        with running(RUN, {"run_dir": tmp_path}) as runner:
            return {
                (a, b, c): next(runner.map(lambda *_, key=(a, b, c): {"key": list(key)}, TASKS))["key"]
                for a in runner.parts(range(2), str)
                for b in runner.parts(range(2), str)
                for c in range(rounds)
            }, runner.notes().resumed_tasks

    for rounds, resumed in ((2, 0), (3, 8), (1, 4)):  # A part that takes more steps shifts no other part's.
        results, count = nested(rounds)
        assert all(list(key) == value for key, value in results.items())
        assert count == resumed


def test_a_task_cut_short_is_not_journalled(tmp_path, monkeypatch):
    def outlast(task, deadline):
        if task["x"] == 2:
            monkeypatch.setattr(time, "time", lambda: deadline.at + 1)
        return {"y": "partial"} if deadline.passed() else square(task, deadline)

    with running(RUN, {"run_dir": tmp_path, "time": 1000}) as runner:
        assert len(list(runner.map(outlast, TASKS))) == 5
        assert runner.notes() == RunNotes(out_of_time=True, resumed_tasks=0)
    monkeypatch.undo()
    assert run(tmp_path) == (SQUARES, RunNotes(resumed_tasks=2))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"seed": 1}, "seed was 0 and is now 1"),
        ({"question": {"agents": "3"}}, "agents was '2..8' and is now '3'"),
        ({"source_hash": "b"}, "the source of the mechanism has changed"),
        ({"mechanism": "lof", "source_hash": "b"}, r"mechanism was 'mine.py:rule' and is now 'lof'\. "),
        ({"question": {"private": "both"}}, "another kind of question"),
    ],
)
def test_another_runs_folder_is_refused_and_left_alone(tmp_path, change, reason):
    run(tmp_path)
    before = (tmp_path / "journal.jsonl").read_bytes()
    with pytest.raises(InputError, match=reason):
        run(tmp_path, identity=RUN | change)
    assert (tmp_path / "journal.jsonl").read_bytes() == before


@pytest.mark.parametrize(
    ("content", "reason"),
    [("my notes", "not a journal"), ("[]\n", "not a journal"), ('{"kind":"journal","format":2}\n', "has format 2")],
)
def test_a_foreign_file_is_refused_and_left_alone(tmp_path, content, reason):
    (tmp_path / "journal.jsonl").write_text(content)
    with pytest.raises(InputError, match=reason):
        run(tmp_path)
    assert (tmp_path / "journal.jsonl").read_text() == content


def test_a_changed_helper_module_is_refused_even_if_it_is_imported_late(folder):
    (folder / "mine.py").write_text("def rule(p):\n    import late_helper\n    return late_helper.SPOT\n")
    (folder / "late_helper.py").write_text("SPOT = 0\n")
    worst_case("mine.py:rule", budget=3, optimizer="de", run_dir="run")
    (folder / "late_helper.py").write_text("SPOT = 1\n")
    with pytest.raises(InputError, match="the source of the mechanism has changed"):
        worst_case("mine.py:rule", budget=3, optimizer="de", run_dir="run")


def test_a_folder_serves_one_run_at_a_time(tmp_path, monkeypatch):
    monkeypatch.setattr(journal, "_LOCK_PATIENCE", 0.05)
    with running(RUN, {"run_dir": tmp_path}), pytest.raises(InputError, match="Another run is using"):
        run(tmp_path)
    assert run(tmp_path)[0] == SQUARES


def test_a_full_disk_ends_the_journal_but_not_the_run(tmp_path):
    def full(line):
        raise OSError(errno.ENOSPC, "No space left on device")

    with running(RUN, {"run_dir": tmp_path}) as runner:
        runner.journal._append = full
        assert list(runner.map(square, TASKS)) == SQUARES
        assert runner.notes().journal_error == "No space left on device"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"run_dir": __file__}, "it is a file"),
        ({"run_dir": f"{__file__}/run"}, "Cannot keep a journal"),
        ({"run_dir": ""}, "--run-dir needs"),
        ({"run_dir": 3}, "--run-dir needs"),
        ({"scheduler": " "}, "--scheduler needs"),
        ({"call_timeout": 0}, "--call-timeout needs a positive"),
        ({"call_timeout": "soon"}, "--call-timeout"),
        ({"time": "inf"}, "--time"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message), running(RUN, options):
        pass


def test_a_search_resumes_to_the_same_answer(tmp_path):
    options = {"objective": "max", "agents": "2..4", "budget": 3000}
    unbroken = worst_case(mechanisms.lof, **options).to_dict()

    def stop_half_way(now):
        if now.done > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        worst_case(mechanisms.lof, **options, run_dir=tmp_path, progress=stop_half_way)
    resumed = worst_case(mechanisms.lof, **options, run_dir=tmp_path).to_dict()
    assert 0 < resumed["resumed_tasks"] < journalled(tmp_path)
    assert answer(resumed) == unbroken


def test_the_sample_of_format_1_opens_whole(tmp_path):
    shutil.copy(Path(__file__).parents[1] / "samples/journal-1.jsonl", tmp_path / "journal.jsonl")
    header = json.loads((tmp_path / "journal.jsonl").read_text().splitlines()[0])
    runner = Runner()
    runner.journal = Journal(tmp_path, header["run"], dict)
    assert list(runner.map(forbidden, TASKS)) == SQUARES
    runner.journal.close()

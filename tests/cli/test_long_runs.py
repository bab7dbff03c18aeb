"""Signals, kills and faults, as they reach the real command."""

import json
import os
import pty
import random
import resource
import signal
from contextlib import suppress

import psutil
import pytest

from adversary import worst_case
from tests.processes import answer, descendants, journalled, started, until, wait_until_gone

MINE = """
import atexit, ctypes, os, pathlib, random, re, subprocess, sys, time

def rule(profile):
    if sys.argv[0] == "-c":
        pathlib.Path("in-worker").touch()
    return (min(profile.locations) + max(profile.locations)) / 2

def on_three(fault):
    def faulty(profile):
        if len(profile.locations) == 3:
            pathlib.Path("faulting").touch()
            fault()
        return rule(profile)
    return faulty

spins = on_three(lambda: re.match("(a+)+$", "a" * 99 + "b"))
waits = on_three(lambda: subprocess.run(["sleep", "600"]))
exits = on_three(lambda: os._exit(0))
crashes = on_three(lambda: ctypes.string_at(0))

def samples(profile):
    return random.choice([0, 1]) / 2 + random.betavariate(2, 2) / 10

def chats(profile):
    if sys.argv[0] == "-c" or "evaluate" in sys.argv:
        where = b"worker" if sys.argv[0] == "-c" else b"main"
        print("print")
        print("original stream", file=sys.__stdout__)
        os.write(1, b"descriptor in " + where + b"\\n")
        ctypes.CDLL(None).puts(b"C buffer")
        atexit.register(print, "at exit")
    return (min(profile.locations) + max(profile.locations)) / 2 if sys.argv[0] != "-c" else sys.exit("enough")
"""
ENDLESS = ("search", "mine.py:rule", "--objective", "max", "--optimizer", "de", "--budget", 10**9, "--json")
SHORT = {"objective": "max", "optimizer": "de", "budget": 8_000, "agents": "2..8"}
SHORT_WORDS = ("search", "mine.py:rule", *(f"--{key}={value}" for key, value in SHORT.items()), "--jobs=1", "--json")


@pytest.fixture(autouse=True)
def mine(folder):
    (folder / "mine.py").write_text(MINE)


@pytest.mark.parametrize(("number", "jobs"), [(signal.SIGINT, 1), (signal.SIGTERM, 2)])
def test_an_interrupt_prints_and_saves_the_best_so_far(folder, number, jobs):
    with started(*ENDLESS, "--jobs", jobs, "--run-dir", "run", "--out", "best.json", process_group=0) as process:
        until(lambda: journalled(folder / "run") and (jobs == 1 or (folder / "in-worker").exists()))
        family = descendants(process.pid)
        os.killpg(process.pid, number)  # as a terminal sends it
        out, err = process.communicate(timeout=60)
    assert process.returncode == 128 + number
    result = json.loads(out)
    assert result == json.loads((folder / "best.json").read_text())
    assert result["interrupted"]
    assert result["witness"]
    assert "The same command resumes it" in err
    wait_until_gone(family)


def test_an_interrupt_works_where_there_is_no_fork(folder):
    (folder / "forkless.py").write_text("import os\nfrom adversary._cli.main import main\ndel os.fork\nexit(main())")
    with started(*ENDLESS, "--jobs", 1, "--run-dir", "run", module="forkless") as process:
        until(lambda: journalled(folder / "run"))
        assert descendants(process.pid) == []
        process.terminate()
        assert json.loads(process.communicate(timeout=60)[0])["interrupted"]
    assert process.returncode == 143


def test_sigkill_leaves_no_worker_behind(folder):
    with started(*ENDLESS, "--jobs", 2) as process:
        until((folder / "in-worker").exists)
        family = descendants(process.pid)
    assert len(family) >= 2
    wait_until_gone(family)


@pytest.mark.parametrize("function", ["spins", "waits"])
def test_sigkill_ends_a_hung_call_and_its_programs(folder, function):
    with started("evaluate", f"mine.py:{function}", "0, 1/3, 1") as process:
        until(lambda: (folder / "faulting").exists() and len(descendants(process.pid)) == 1 + (function == "waits"))
        family = descendants(process.pid)
    wait_until_gone(family)


def test_an_interrupt_ends_a_hung_call(folder):
    with started("evaluate", "mine.py:spins", "0, 1/3, 1") as process:
        until((folder / "faulting").exists)
        process.send_signal(signal.SIGINT)
        assert "no result to show" in process.communicate(timeout=20)[1]
    assert process.returncode == 130


def test_ctrl_z_suspends_the_work(folder):
    with started("evaluate", "mine.py:spins", "0, 1/3, 1", process_group=0) as process:
        until((folder / "faulting").exists)
        (child,) = descendants(process.pid)
        process.send_signal(signal.SIGTSTP)
        until(lambda: child.status() == psutil.Process(process.pid).status() == psutil.STATUS_STOPPED)
        process.send_signal(signal.SIGCONT)
        until(lambda: child.status() != psutil.STATUS_STOPPED)


def test_a_run_killed_again_and_again_ends_with_the_same_answer(cli, folder):
    """`python -m tests.benchmarks.long_runs kills` is the full trial."""
    rng, path = random.Random(0), folder / "run/journal.jsonl"
    for _ in range(3):
        enough = journalled(path.parent) + rng.randint(2, 3)
        with started(*SHORT_WORDS, "--run-dir", "run") as process:
            until(lambda enough=enough: journalled(path.parent) >= enough)
            family = descendants(process.pid)
        wait_until_gone(family)
        os.truncate(path, path.stat().st_size - rng.randint(1, 100))
    finished = journalled(path.parent)
    resumed = cli(*SHORT_WORDS, "--run-dir", "run").json
    assert 0 < resumed["resumed_tasks"] == finished
    assert answer(resumed) == worst_case("mine.py:rule", **SHORT).to_dict()

    (folder / "mine.py").write_text(MINE + "def rule(profile):\n    return 0\n")
    assert "the source of the mechanism has changed" in cli(*SHORT_WORDS, "--run-dir", "run", exit=2).stderr


def test_the_working_process_may_be_killed_too(folder):
    with started(*SHORT_WORDS, "--run-dir", "run") as process:
        until(lambda: journalled(folder / "run"))
        descendants(process.pid)[0].kill()
        out, err = process.communicate(timeout=120)
    assert process.returncode == 0
    assert "killed from outside" in err
    assert json.loads(out)["resumed_tasks"] > 0
    assert json.loads(out)["evaluations"] == SHORT["budget"]


@pytest.mark.parametrize(
    ("command", "function", "what"),
    [
        (("evaluate", "0, 1/3, 1"), "spins", "did not return within 0.3 s"),
        (("search", "--agents", 3), "exits", "ended the process with exit code 0"),
        (("misreport", "--agents", 3), "crashes", "crashed the interpreter"),
    ],
)
def test_a_hang_or_a_crash_is_reported_with_the_profile(cli, command, function, what):
    done = cli(command[0], f"mine.py:{function}", *command[1:], "--call-timeout", 0.3, "--json", exit=3)
    assert done.stdout == ""
    assert f"The mechanism {what}" in done.stderr
    assert len(json.loads(done.stderr.split("As JSON: ")[1].splitlines()[0])["locations"]) == 3
    assert function == "exits" or ", in faulty\n    fault()" in done.stderr


def test_verify_is_watched_too(cli, folder):
    (folder / "later.py").write_text("import os\nrule = lambda p: os._exit(1) if os.path.exists('saved.json') else 0\n")
    cli("evaluate", "later.py:rule", "0, 1/3", "--out", "saved.json")
    assert "on the profile 0, 1/3" in cli("verify", "saved.json", "--call-timeout", 5, exit=3).stderr


def test_a_crash_after_the_result_changes_nothing(cli, folder):
    (folder / "late.py").write_text("import atexit, os\natexit.register(os.abort)\nrule = lambda profile: 0\n")
    assert cli("evaluate", "late.py:rule", "0, 1", "--json").json["outcome"] == "0"


def test_a_draw_that_cannot_be_enumerated_is_pointed_to_lottery(cli):
    done = cli("search", "mine.py:samples", "--budget", 20, "--optimizer", "de", exit=3)
    assert "betavariate" in done.stderr
    assert "Lottery" in done.stderr


def test_what_a_function_prints_stays_off_stdout(cli, folder):
    done = cli("evaluate", "mine.py:chats", "0, 1", "--json")
    assert done.json["outcome"] == "1/2"
    for line in ("print", "original stream", "descriptor in main", "C buffer", "at exit"):
        assert line in done.stderr.splitlines()
    done = cli("search", "mine.py:chats", "--optimizer=de", "--budget", 10**9, "--jobs", 2, "--json", exit=3)
    assert done.stdout == ""
    assert "descriptor in worker" in done.stderr


def test_a_claim_that_hangs_or_crashes_costs_only_its_own_verdict(cli, folder):
    (folder / "script.py").write_text("import os\nos._exit(0)\n")
    (folder / "claims.toml").write_text(
        "".join(
            f'[[claim]]\nmechanism = "{name}"\nat_most = "1"\nagents = 3\n'
            for name in ("mine.py:rule", "mine.py:crashes", "mine.py:spins", "script.py:rule", "lof")
        )
    )
    quick = ("--call-timeout=0.3", "--budget=40", "--optimizer=de")
    first, *faulty, last = cli("check", "claims.toml", *quick, "--json", exit=3).json["claims"]
    assert first["verdict"] == last["verdict"] == "refuted"
    assert not first["remembered"]  # It was not checked again when the command started again.
    for claim, what in zip(faulty, ("crashed the interpreter", "did not return", "loaded.\nThe file ended")):
        assert what in claim["error"]


def test_a_full_disk_does_not_lose_the_result(cli, folder):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (800, 800))

    words = ("search", "mine.py:rule", "--optimizer=de", "--budget=300", "--json", "--run-dir=run", "--out=best.json")
    done = cli(*words, exit=2, preexec_fn=small_disk, env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"})
    assert done.json["witness"]
    assert "The journal could not be written" in done.stderr
    assert "Cannot write best.json" in done.stderr
    assert not (folder / "best.json").exists()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_result_that_cannot_be_printed_is_still_saved(folder):
    with open("/dev/full", "w") as full, started("evaluate", "lof", "0, 1", "--out=a.json", stdout=full) as process:
        assert "Cannot write the output: No space left" in process.communicate(timeout=60)[1]
    assert process.returncode == 2
    assert json.loads((folder / "a.json").read_text())["kind"] == "evaluate"


def test_a_command_with_closed_streams_still_saves(cli, folder):
    cli("evaluate", "mine.py:chats", "0, 1", "--out=a.json", preexec_fn=lambda: os.closerange(0, 3))
    assert json.loads((folder / "a.json").read_text())["outcome"] == "1/2"


def test_a_terminal_shows_the_best_so_far_and_the_time_left():
    screen, terminal = pty.openpty()
    shown = b""
    with started(*ENDLESS, "--jobs", 1, stderr=terminal, env=os.environ | {"TERM": "xterm", "COLUMNS": "100"}):
        os.close(terminal)
        with suppress(OSError):
            while b"left, best so far" not in shown and len(shown) < 50_000:
                shown += os.read(screen, 4096)
    os.close(screen)
    assert b"left, best so far" in shown

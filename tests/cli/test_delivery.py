"""A result reaches its files, and the exit code is right, whatever becomes of the terminal or the process."""

import json
import os
import pty
import signal
import subprocess
from functools import partial
from pathlib import Path

import pytest

from adversary._cli.main import main
from tests.processes import journalled, started, until

FALSE_CLAIM = '[[claim]]\nmechanism = "left"\nat_most = "1"\nagents = 3\nbudget = 30\n'
ENDLESS = ("search", "mid", "--optimizer=de", f"--budget={10**9}", "--jobs=1", "--run-dir=run", "--out=best.json")


def test_a_reader_that_has_left_changes_neither_the_files_nor_the_exit_code(folder):
    Path("claims.toml").write_text(FALSE_CLAIM)
    reading, writing = os.pipe()
    os.close(reading)
    buffered = {key: value for key, value in os.environ.items() if key != "PYTHONUNBUFFERED"}
    with started("check", "claims.toml", "--junit=t.xml", stdout=writing, stderr=writing, env=buffered) as process:
        os.close(writing)
        assert process.wait(120) == 1
    assert "<failure" in Path("t.xml").read_text()


def test_files_are_saved_before_anything_is_printed(folder, monkeypatch):
    seen = []
    monkeypatch.setattr("adversary._cli.streams.show", lambda text: seen.append(sorted(os.listdir())))
    main(["evaluate", "lof", "0, 1", "--out=a.json", "--plot=a.tex"])
    assert seen == [["a.json", "a.tex"]]


def test_out_may_be_stdout_even_if_that_is_appended_to_a_log(cli):
    assert '"kind": "evaluate"' in cli("evaluate", "lof", "0, 1", "--out=/dev/stdout").stdout
    Path("log").write_text("earlier\n")
    with open("log", "a") as log, started("evaluate", "lof", "0, 1", "--out=/dev/stdout", stdout=log) as process:
        assert process.wait(120) == 0
    earlier, _, saved = Path("log").read_text().partition("\n")
    assert earlier == "earlier"
    assert json.loads(saved)["kind"] == "evaluate"


def test_closing_the_terminal_saves_the_best_so_far(folder):
    screen, terminal = pty.openpty()
    with started(*ENDLESS, stdout=terminal, stderr=terminal, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(terminal)
        until(lambda: journalled(folder / "run"))
        os.close(screen)
        process.send_signal(signal.SIGHUP)
        assert process.wait(120) == 129
    assert json.loads(Path("best.json").read_text())["interrupted"]


def test_nohup_is_respected(folder):
    with started(*ENDLESS, preexec_fn=partial(signal.signal, signal.SIGHUP, signal.SIG_IGN)) as process:
        until(lambda: journalled(folder / "run"))
        process.send_signal(signal.SIGHUP)
        process.terminate()
        process.communicate(timeout=120)
    assert process.returncode == 143  # The first signal that counts gives the code.


def test_sigterm_ends_a_command_that_is_stuck_after_its_tasks(folder):
    stuck = "terminal.text_for = lambda *_: (pathlib.Path('stuck').touch(), time.sleep(600))"
    Path("mine.py").write_text(
        f"import pathlib, time\nfrom adversary._render import terminal\n{stuck}\nrule = lambda p: 0"
    )
    with started("search", "mine.py:rule", "--budget=20", "--optimizer=de", "--agents=2", "--out=a.json") as process:
        until(Path("stuck").exists)
        process.terminate()
        assert process.wait(60) == 143
    assert json.loads(Path("a.json").read_text())["witness"]


@pytest.mark.parametrize("module", ["adversary._cli.dispatch", "adversary._features.evaluate.verb"])
def test_ctrl_c_during_imports_prints_no_traceback(folder, module):
    Path("impatient.py").write_text(
        "import signal, sys\nfrom adversary._cli.main import main\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"sys.addaudithook(lambda event, a: event == 'import' and a[0] == {module!r} and signal.raise_signal(2))\n"
        "sys.exit(main())"
    )
    with started("evaluate", "lof", "0, 1", module="impatient") as process:
        assert process.communicate(timeout=120) == ("", "")
    assert process.returncode == 130


@pytest.mark.parametrize("in_worker", [False, True])
def test_our_own_bug_has_an_exit_code_of_its_own(folder, in_worker):
    Path("mine.py").write_text(
        "import sys\nfrom adversary._runs.deadline import Deadline\n"
        f"if (sys.argv[0] == '-c') == {in_worker}:\n    Deadline.passed = lambda self: 1 / 0\n"
        "def rule(profile):\n    return min(profile.locations)\n"
    )
    with started("search", "mine.py:rule", "--optimizer=de", f"--budget={10**9}", "--jobs=2") as process:
        message = process.communicate(timeout=120)[1]
    assert process.returncode == 70
    assert "Please report it" in message
    assert "ZeroDivisionError" in message
    assert ("In a worker" in message) == in_worker


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_terminal_without_unicode_gets_words_and_aligned_tables(folder, encoding):
    def printed(profile):
        options = {"env": os.environ | {"PYTHONIOENCODING": encoding}, "stderr": subprocess.STDOUT}
        with started("evaluate", "lof", profile, encoding="ascii", **options) as process:
            return process.communicate(timeout=120)[0]

    text = printed("0 ×5 | 1/7, 1 with α = 1/4")
    assert "on the profile 0 x5 | 1/7, 1 with alpha = 1/4" in text
    assert "?" not in text
    header, _, *rows = text[text.index("agent  location") :].splitlines()
    assert [row[header.index("cost at") - 2 :][:3].count(" ") for row in rows] == [2, 2, 2]
    assert "its alpha is capped" in printed("0 x5 with alpha = 1")

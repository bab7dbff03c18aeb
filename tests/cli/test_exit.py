"""A command that has finished ends, whatever users' code or a library has left running."""

import json
from pathlib import Path

import pytest

from tests.processes import started

ENDLESS_THREAD = "threading.Thread(target=threading.Event().wait).start()"
ENDLESS_HANDLER = "atexit.register(threading.Event().wait)"
FORKLESS = "import os\nfrom adversary._cli.main import main\ndel os.fork\nexit(main())"


def write_rule(leftover, outcome):
    Path("mine.py").write_text(f"import atexit, threading\n{leftover}\nrule = lambda profile: {outcome}\n")


@pytest.mark.parametrize("leftover", [ENDLESS_THREAD, ENDLESS_HANDLER], ids=["thread", "exit handler"])
@pytest.mark.parametrize("module", ["adversary", "forkless"])
def test_the_result_is_delivered_and_the_process_ends(folder, module, leftover):
    Path("forkless.py").write_text(FORKLESS)
    write_rule(leftover, "0")
    with started("evaluate", "mine.py:rule", "0, 1", "--json", "--out=a.json", module=module) as process:
        out, err = process.communicate(timeout=60)
    assert (process.returncode, err) == (0, "")
    assert json.loads(out) == json.loads(Path("a.json").read_text())


@pytest.mark.parametrize("module", ["adversary", "forkless"])
def test_a_failure_keeps_its_exit_code(folder, module):
    Path("forkless.py").write_text(FORKLESS)
    write_rule(ENDLESS_THREAD, "1 / 0")
    with started("evaluate", "mine.py:rule", "0, 1", module=module) as process:
        _, err = process.communicate(timeout=60)
    assert process.returncode == 3
    assert "ZeroDivisionError" in err

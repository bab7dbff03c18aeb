import json
import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# A command wraps its text to COLUMNS. readline, which pytest loads, sets that where os.environ does not show it.
os.environ.pop("COLUMNS", None)
os.unsetenv("COLUMNS")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty current folder, as a user would start in."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def cli(folder):
    """Runs the command line in a process of its own. The answer has `.json` if `--json` was passed."""

    def run(*words, exit=0, **options):
        command = [sys.executable, "-m", "adversary", *map(str, words)]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=280, check=False, **options)
        assert done.returncode == exit, done.stdout + done.stderr
        assert "adversary/_" not in done.stderr, "our own traceback was shown:\n" + done.stderr
        done.json = json.loads(done.stdout) if "--json" in words and done.stdout else None
        return done

    return run

"""list, evaluate, search, misreport and report, as a user runs them."""

import json
import os
import subprocess
import sys

import pytest

from adversary._results.loading import load_result
from tests.cases.known import WORST_CASES

QUICK = ("--agents", 3, "--objective", "max", "--target", "14/9", "--json")
MIDPOINT = "def rule(profile):\n    return (min(profile.locations) + max(profile.locations)) / 2\n"


def test_report_reaches_the_papers_table(cli, folder):
    report = cli("report", "--json", "--out", "report.json").json
    assert json.loads((folder / "report.json").read_text()) == report
    rows = {(row["mechanism"], row["objective"]): row for row in report["rows"]}
    assert {key: row["ratio"] for key, row in rows.items()} == {case[:2]: str(case[2]) for case in WORST_CASES}
    assert [name for (name, _), row in rows.items() if row["status"] != "attained"] == ["left", "mid"]
    assert rows["mid", "max"]["to_bound"]["gap"] == pytest.approx(1.70825 - 14 / 9, abs=1e-5)
    assert rows["mid", "max"]["to_printed"]["gap"] == pytest.approx(1.774 - 14 / 9)
    worst = {row["mechanism"]: row["worst_for_every_n"] for row in report["rows"]}
    assert worst == {"med": "2", "res": None, "left": "17/8", "lof": "17/8", "mid": "14/9", "half": "inf"}
    assert str(load_result(folder / "report.json")).count("the published bound is loose") == 2
    assert len(report["lies"]) == 18
    assert all(cell["found"] != cell["strategyproof"] for cell in report["lies"])


@pytest.mark.parametrize("words", [["--help"], ["list"], ["search", "--help"], ["evaluate", "lof", "0, 1"]])
def test_quick_commands_load_no_heavy_library(words):
    command = [sys.executable, "-X", "importtime", "-m", "adversary", *words]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    names = {line.rpartition("|")[2].strip() for line in loaded.splitlines()}
    assert "argparse" in names
    assert not names & {"scipy", "cma", "matplotlib", "numpy", "joblib", "z3"}


def test_evaluate_gives_exact_strings(cli):
    result = cli("evaluate", "LoF-M", "0 | 1/7, 1 with alpha = 0.25", "--objective", "max", "--json").json
    fields = [result[key] for key in ("format", "mechanism", "outcome", "costs", "value", "optimum", "ratio")]
    assert fields == [1, "lof", "0", ["0", "1/7", "17/14"], "17/14", "4/7", "17/8"]


@pytest.mark.parametrize(
    ("name", "reference", "encoding"),
    [
        ("mine.py", "mine.py:rule", "utf-8"),
        ("mine.py", "mine:rule", "utf-8-sig"),
        ("my paper-2.py", "my paper-2.py:rule", "utf-16"),
        ("mechanisms.py", "mechanisms.py:rule", "utf-8"),
    ],
)
def test_a_users_file_is_searched(cli, folder, name, reference, encoding):
    (folder / name).write_text(MIDPOINT, encoding=encoding)
    result = cli("search", reference, *QUICK).json
    assert (result["mechanism"], result["ratio"], result["evidence"]) == (reference, "14/9", "exact")
    assert result["source_hash"].startswith("sha256:")


def test_a_file_named_mechanisms_does_not_hide_the_catalogue(cli, folder):
    (folder / "mechanisms.py").write_text(MIDPOINT)
    assert cli("search", "mid", *QUICK).json["ratio"] == "14/9"
    assert "mechanisms.py:rule" in cli("search", "mechanisms:rule", exit=2).stderr


def test_a_users_file_may_import_its_neighbours_and_define_dataclasses(cli, folder):
    (folder / "paper").mkdir()
    (folder / "paper/helpers.py").write_text(MIDPOINT)
    (folder / "paper/mine.py").write_text(
        "from __future__ import annotations\nimport dataclasses, helpers\n"
        "@dataclasses.dataclass\nclass Rule:\n    x: int = 0\n    def __call__(self, p): return helpers.rule(p)\n"
        "rule = Rule()\nif __name__ == '__main__': raise SystemExit(9)\n"
    )
    assert cli("search", "paper/mine.py:rule", *QUICK).json["ratio"] == "14/9"


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return 1 / 0", 'mine.py", line 2, in rule\n    return 1 / 0'),
        ("return float('nan')", "returned nan"),
        ("pass", "returned None"),
        ("return max(profile.locations) + 0.5", "outside [0, 1]"),
    ],
)
def test_a_failing_mechanism_is_exit_3_with_the_profile(cli, folder, body, message):
    (folder / "mine.py").write_text(f"def rule(profile):\n    {body}\n")
    error = cli("search", "mine.py:rule", exit=3).stderr
    assert message in error and '"locations"' in error


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["search", "loff"], "Did you mean 'lof'?"),
        (["serch", "lof"], "Did you mean 'search'?"),
        (["search", "mine.py:rul"], "Did you mean 'rule'?"),
        (["search", "mien.py:rule"], "Did you mean 'mine.py'?"),
        (["search", "mine.py"], "as in mine.py:rule"),
        (["evaluate", "lof", "0, 1, 1 with alpha = 3/5"], "Group 0 has 3 agents, so its α is capped at 1/2"),
    ],
)
def test_bad_input_is_exit_2_with_a_remedy(cli, folder, words, message):
    (folder / "mine.py").write_text(MIDPOINT)
    assert message in cli(*words, exit=2).stderr


def test_no_lie_found_is_not_called_strategyproof(cli):
    assert "No lie found in 60 trials." in cli("misreport", "med", "--budget", 60).stdout


def test_a_narrow_terminal_breaks_no_number(cli):
    environment = os.environ | {"FORCE_COLOR": "1", "NO_COLOR": "1", "COLUMNS": "40"}
    lines = cli("evaluate", "mid", "0, 207151/302650", env=environment).stdout.splitlines()
    assert sum("207151/605300" in line for line in lines) >= 3
    assert any(line.startswith("    ") for line in lines)  # the columns that did not fit

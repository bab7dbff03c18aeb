"""A user's file sees its own neighbours, and nobody else does."""

import importlib.util
import os
import shutil
import statistics
import subprocess
import sys

import pytest

import adversary
import mechanisms
from adversary._runs.options import running
from adversary._usercode.loading import load

MEAN = "def med(profile):\n    return sum(profile.locations) / len(profile.locations)\n"

# Each `work` returns the X of a neighbour, which may be called anything.
WAYS = {
    "import": "import {0}\ndef work(*_):\n    return {{'x': {0}.X}}",
    "from": "from {0} import X\ndef work(*_):\n    return {{'x': X}}",
    "late": "def work(*_):\n    import {0}\n    return {{'x': {0}.X}}",
    "nested": "def make():\n    def work(*_):\n        def inner():\n"
    "            from {0} import X\n            return X\n"
    "        return {{'x': inner()}}\n    return work\nwork = make()",
    "package": "def work(*_):\n    import kit.part\n    return {{'x': kit.part.X}}",
    "by name": "import importlib\nX = importlib.import_module('{0}').X\nwork = lambda *_: {{'x': X}}",
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def project(folder, way, neighbour, x):
    kit = {"kit/__init__.py": "", "kit/part.py": "from .deep import X", "kit/deep.py": f"from {neighbour} import X"}
    write(folder, {"mine.py": WAYS[way].format(neighbour), f"{neighbour}.py": f"X = {x}", **kit})
    return load("mine.py:work", folder)


@pytest.mark.parametrize("neighbour", ["helpers", "mechanisms", "statistics", "numpy"])
@pytest.mark.parametrize("way", WAYS)
def test_two_files_each_get_their_own_neighbour(way, neighbour, tmp_path):
    first = project(tmp_path / "v1", way, neighbour, 1)
    second = project(tmp_path / "v2", way, neighbour, 2)
    edited = project(tmp_path / "v1", way, neighbour, 3)
    assert [work()["x"] for work in (second, first, edited)] == [2, 1, 3]
    assert sys.modules["mechanisms"] is mechanisms
    assert sys.modules["statistics"] is statistics
    assert importlib.util.find_spec("helpers") is None


def test_a_worker_gets_the_right_neighbours_without_the_files(tmp_path):
    works = [project(tmp_path / str(x), way, "mechanisms", x) for x, way in enumerate(WAYS)]
    shutil.rmtree(tmp_path)
    with running({}, {"call_timeout": 60}) as runner:
        assert [next(runner.map(work, [{}]))["x"] for work in works] == list(range(len(WAYS)))


def test_their_own_mechanisms_py_is_what_is_proved(folder):
    write(folder, {"mechanisms.py": MEAN, "mine.py": "from mechanisms import med\nrule = lambda p: med(p)"})
    ask = {"strategyproof": "location", "agents": 2, "groups": 1}
    assert adversary.prove("mine.py:rule", **ask).verdict == "refuted"
    assert adversary.prove("med", **ask).verdict == "proved"


def test_a_script_beside_their_own_mechanisms_py_still_has_the_catalogue(tmp_path):
    script = (
        "import adversary, mechanisms\n"
        "for rule in mechanisms.med, 'med':\n"
        "    result = adversary.evaluate(rule, '0, 1')\n"
        "    print(result.to_dict()['mechanism'], result.outcome)"
    )
    write(tmp_path, {"mechanisms.py": MEAN, "script.py": script})
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    printed = subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, env=environment, text=True)
    assert printed.splitlines() == ["mechanisms.py:med 1/2", "med 0"]


def test_a_file_that_imports_its_own_name_means_the_other_module(tmp_path):
    write(tmp_path, {"mechanisms.py": "from mechanisms import med as rule"})
    assert load("mechanisms.py:rule", tmp_path) is mechanisms.med


def test_a_folder_of_data_hides_no_library(tmp_path):
    write(tmp_path, {"statistics/a.csv": "", "mine.py": "import statistics"})
    assert load("mine.py:statistics", tmp_path) is statistics


def test_a_neighbour_of_another_file_is_not_found(tmp_path):
    project(tmp_path / "v1", "import", "helpers", 1)
    write(tmp_path / "v2", {"mine.py": "import helpers"})
    with pytest.raises(adversary.FunctionError, match="No module named 'helpers'"):
        load("mine.py:work", tmp_path / "v2")


@pytest.mark.parametrize("reference", ["paper/rules/my-rule.py:X", "paper/rules/mine.py:X", "paper.rules.mine:X"])
def test_a_file_in_a_package_imports_from_that_package(reference, tmp_path):
    text = "from ..a import A\nfrom paper.rules.b import B\nX = A + B"
    files = {"__init__.py": "", "a.py": "A = 1", "rules/__init__.py": "", "rules/b.py": "B = 2"}
    write(tmp_path / "paper", files | {"rules/mine.py": text, "rules/my-rule.py": text})
    assert load(reference, tmp_path) == 3


def test_pickle_finds_the_class_of_the_right_neighbour(tmp_path):
    for x in (1, 2):
        mine = "import pickle\nX = pickle.loads(b'chelpers\\nNet\\n.').X"
        write(tmp_path / str(x), {"mine.py": mine, "helpers.py": f"class Net:\n    X = {x}"})
        assert load("mine.py:X", tmp_path / str(x)) == x


def test_no_output_replaces_a_neighbour_that_is_imported_late(cli, folder):
    write(folder, {"mine.py": "def rule(p):\n    import late\n    return 0", "late.py": ""})
    (folder / "out.json").hardlink_to(folder / "late.py")
    assert "which this command reads" in cli("search", "mine.py:rule", "--out", "out.json", exit=2).stderr

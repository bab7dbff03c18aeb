"""What a program sets in one of its modules reaches a file that is loaded by its name, and reaches the workers."""

import importlib
import sys

import pytest

import adversary

MIX = "def rule(p):\n    {}\n    return (1 - t) * min(p.locations) + t * max(p.locations)\n"


@pytest.fixture
def program(folder, monkeypatch):
    """Writes files into a folder from which the test can import, as a script can from its own."""

    def write(files):
        for name, text in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(text)
        importlib.invalidate_caches()

    monkeypatch.syspath_prepend(folder)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield write
    for name in list(sys.modules):
        if name.partition(".")[0] in ("config", "paper", "mine"):
            del sys.modules[name]


def outcome(mechanism):
    return adversary.evaluate(mechanism, "0, 1").outcome


@pytest.mark.parametrize("loaded_before", [False, True])
@pytest.mark.parametrize(
    ("module", "file", "text"),
    [
        ("config", "mine.py", "import config\n" + MIX.format("t = config.T")),
        ("config", "mine.py", MIX.format("from config import T as t")),
        ("config", "mine.py", "import helpers\n" + MIX.format("t = helpers.config.T")),
        ("paper.config", "mine.py", "from paper import config\n" + MIX.format("t = config.T")),
        ("paper.config", "paper/mine.py", "from . import config\n" + MIX.format("t = config.T")),
    ],
    ids=["import", "late", "through a helper", "package", "relative"],
)
def test_a_loaded_file_sees_what_the_program_has_set(module, file, text, loaded_before, program):
    program({"config.py": "T = 0", "helpers.py": "import config", "paper/__init__.py": "", "paper/config.py": "T = 0"})
    program({file: text})
    if loaded_before:
        assert outcome(f"{file}:rule") == 0
    importlib.import_module(module).T = 1
    assert outcome(f"{file}:rule") == 1


def test_a_module_of_the_same_name_from_another_folder_is_not_shared(program):
    program({"config.py": "T = 0", "v2/config.py": "T = 1", "v2/mine.py": MIX.format("from config import T as t")})
    importlib.import_module("config")
    assert outcome("v2/mine.py:rule") == 1


def test_an_edit_to_a_shared_module_needs_a_reload(program):
    program({"config.py": "T = 0", "mine.py": "from config import T\n" + MIX.format("t = T")})
    config = importlib.import_module("config")
    assert outcome("mine.py:rule") == 0
    program({"config.py": "T = 1"})
    with pytest.warns(UserWarning, match=r"importlib\.reload\(config\)"):
        assert outcome("mine.py:rule") == 0
    importlib.reload(config)
    assert outcome("mine.py:rule") == 1

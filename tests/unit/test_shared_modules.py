"""What a program sets in one of its modules reaches a file that is loaded by its name, and reaches the workers."""

import importlib
import pickle
import sys

import pytest

import adversary
from adversary._usercode.function import UserFunction

MIX = "def rule(p):\n    {}\n    return (1 - t) * min(p.locations) + t * max(p.locations)\n"


@pytest.fixture
def program(folder, monkeypatch):
    """Writes files into a folder from which the test can import, as a script can from its own."""

    def write(files):
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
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


CONFIG = "T = 0\nTABLE = {}\nclass Options:\n    t = 0\ndef weight():\n    return 0\n"


@pytest.mark.parametrize(
    ("reading", "setting"),
    [
        ("t = config.T", "config.T = 1"),
        ("from config import T as t", "config.T = 1"),
        ("t = getattr(config, 'T')", "config.T = 1"),
        ("t = config.TABLE.get('t', 0)", "config.TABLE['t'] = 1"),
        ("t = config.Options().t", "config.Options.t = 1"),
        ("t = config.weight()", "config.weight = lambda: 1"),
    ],
)
def test_a_pickled_function_brings_what_the_program_has_set(reading, setting, program):
    program({"config.py": CONFIG, "mine.py": "import config\n" + MIX.format(reading)})
    exec(setting, {"config": importlib.import_module("config")})
    pickled = pickle.dumps(UserFunction("mechanism", importlib.import_module("mine").rule))
    del sys.modules["config"], sys.modules["mine"]
    assert pickle.loads(pickled).original(adversary.Profile([0, 1])) == 1


def test_a_table_that_was_empty_in_an_earlier_call_is_sent(program):
    options = "import types\nOPTIONS = types.SimpleNamespace(table={})\n"
    program({"mine.py": options + MIX.format("t = OPTIONS.table.get('t', 0)")})
    mine = importlib.import_module("mine")
    assert outcome(mine.rule) == 0
    mine.OPTIONS.table["t"] = 1
    pickled = pickle.dumps(UserFunction("mechanism", mine.rule))
    del sys.modules["mine"]
    assert pickle.loads(pickled).original(adversary.Profile([0, 1])) == 1


def test_a_value_that_is_too_large_to_send_must_come_from_its_file(program):
    program({"mine.py": "DATA = bytes(2**21)\n" + MIX.format("t = DATA[0]")})
    mine = importlib.import_module("mine")
    unchanged = pickle.dumps(UserFunction("mechanism", mine.rule))
    mine.DATA = b"\1" * 2**21
    changed = pickle.dumps(UserFunction("mechanism", mine.rule))
    del sys.modules["mine"]
    assert pickle.loads(unchanged).original(adversary.Profile([0, 1])) == 0
    with pytest.raises(adversary.InputError, match="DATA has another value"):
        pickle.loads(changed)


def test_a_cache_that_has_grown_large_stops_no_worker(program):
    program({"mine.py": "CACHE = {}\n" + MIX.format("alias = CACHE; t = alias.setdefault(0, bytes(2**21))[0]")})
    rule = importlib.import_module("mine").rule
    assert outcome(rule) == 0
    pickled = pickle.dumps(UserFunction("mechanism", rule))
    del sys.modules["mine"]
    assert pickle.loads(pickled).original(adversary.Profile([0, 1])) == 0


def test_a_worker_proves_nothing_about_another_value(program):
    program({"config.py": CONFIG, "mine.py": "import config\n" + MIX.format("t = config.T")})
    importlib.import_module("config").T = 0.5
    result = adversary.prove("mine.py:rule", strategyproof="location", agents=2, model="classic", call_timeout=60)
    assert result.verdict == "refuted"


@pytest.mark.parametrize("adding", ["insert(0, {})", "append({})"])
@pytest.mark.parametrize("module", ["config", "paper.config"])
def test_a_file_does_not_get_the_module_that_another_put_on_the_path(adding, module, program, folder):
    for t, version in enumerate(["v1", "v2"]):
        start = f"import sys\nsys.path.{adding.format(repr(str(folder / version)))}\nfrom {module} import T\n"
        program({f"{version}/{module.replace('.', '/')}.py": f"T = {t}"})
        program({f"{version}/{name}/mine.py": start + MIX.format("t = T") for name in ("rules", "more")})
    for _ in range(2):
        assert outcome("v1/rules/mine.py:rule") == outcome("v1/more/mine.py:rule") == 0
        with pytest.raises(adversary.InputError, match="Python keeps only one"):
            outcome("v2/rules/mine.py:rule")

"""No command loses a file. These run in this process, for speed."""

import json
import os
import shutil
from pathlib import Path

import pytest

from adversary import InputError, _guard, evaluate, verify
from adversary._cli.main import main
from adversary._files.kinds import KINDS
from adversary._render import page
from adversary._results import formats
from adversary._results.loading import load_result
from tests.cases.drawings import ROOT

SAMPLES = ROOT / "tests/samples"
FILES = {
    "mine.py": "import guarded_helper\n\ndef rule(profile):\n    raise SystemExit('the work was started')\n",
    "guarded_helper.py": "",
    "claims.toml": '[[claim]]\nmechanism = "mine.py:rule"\nat_most = "1"\n',
    "profile.json": '{"locations": [0, 1]}',
    "town.csv": "location,group\n0,0\n1,0\n",
    "paper.tex": "\\documentclass{article}\n",
    "section.tex": "Consider $n = 2$ agents.\n\\section{Mine}\n",
    "paper.pdf": "%PDF-1.5\n/Creator (Matplotlib)",
    "logo.svg": '<?xml version="1.0"?><svg/>',
    "notes.md": "# Notes\n",
    "notes": "to do\n",
    "pom.xml": '<?xml version="1.0"?><project/>',
    "set/bounds-table.tex": "my own table\n",
}


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file() and path.suffix != ".pyc"}


@pytest.fixture
def run(folder, capfd):
    def call(line, exit=0):
        code = main(line.split())
        printed = capfd.readouterr()
        assert code == exit, printed
        return printed

    return call


@pytest.fixture
def files(folder):
    Path("set").mkdir()
    for name, text in FILES.items():
        Path(name).write_text(text)
    shutil.copy(SAMPLES / "witnesses-1.json", "memory.json")
    for name in ("saved.json", "locked.json", "set/saved.json"):
        evaluate("lof", "0, 1").save(name)
    Path("locked.json").chmod(0o444)
    Path("soft.json").symlink_to("saved.json")
    Path("hard.json").hardlink_to("saved.json")
    Path("code.json").symlink_to("mine.py")
    Path("here").symlink_to("set")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("search mine.py:rule --out mine.py", "is no saved result"),
        ("search mine.py:rule --out code.json", "is no saved result"),
        ("search mine.py:rule --out guarded_helper.py", "a .py file"),
        ("search mine.py:rule --out profile.json", "is no saved result"),
        ("search mine.py:rule --out memory.json", "is no saved result"),
        ("search mine.py:rule --out notes", "is no saved result"),
        ("search mine.py:rule --out locked.json", "read-only"),
        *((f"search mine.py:rule --out r.{x}", f"a .{x} file") for x in ("py", "toml", "xlsx", "jpg")),
        *((f"search mine.py:rule --out {x}", "exists") for x in ("paper.tex", "section.tex", "notes.md", "town.csv")),
        *((f"search mine.py:rule --plot {x}", "exists") for x in ("paper.tex", "paper.pdf", "logo.svg")),
        ("search mine.py:rule --out a.pdf --plot ./a.pdf", "one place"),
        ("search mine.py:rule --out set/a.pdf --plot here/a.pdf", "one place"),
        ("search mine.py:rule --out run --run-dir run", "one place"),
        ("search mine.py:rule --out run/journal.jsonl --run-dir run", "one place"),
        ("prove mine.py:rule --at-most 1 --out queries --smtlib queries", "one place"),
        *((f"evaluate mine.py:rule saved.json --out {x}.json", "reads") for x in ("saved", "soft", "hard")),
        ("misreport mine.py:rule --profile soft.json --out saved.json", "reads"),
        ("verify saved.json --out hard.json", "reads"),
        ("check claims.toml --junit claims.toml", "is no JUnit report"),
        ("check claims.toml --junit pom.xml", "is no JUnit report"),
        ("check claims.toml --out claims.witnesses.json", "reads"),
        ("check claims.toml --junit new --memory new", "reads"),
        ("check claims.toml --junit both --out both", "one place"),
        ("check claims.toml --memory run/journal.jsonl --run-dir run", "reads"),
        ("export saved.json --out mine.py", "is no exported script"),
        ("export saved.json --out saved.json", "is no exported script"),
        ("figure instance saved.json --data soft.json", "reads"),
        ("figure witness saved.json --out paper.tex", "exists"),
        ("figure convergence mine.py:rule --out paper.pdf", "exists"),
        ("figure paper --out set", "bounds-table.tex exists"),
    ],
)
def test_an_output_that_would_lose_a_file_is_refused_before_any_work(run, files, line, message):
    before = contents()
    assert message in run(line, exit=2).err
    assert contents() == before


def test_a_script_without_a_name_is_refused(run, files):
    assert "Cannot write a file without a name" in run("export saved.json --out=", exit=2).err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("search med --run-dir notes", "Cannot keep a journal in notes:"),
        ("search med --run-dir notes/../set", "Cannot keep a journal in notes/../set:"),
        ("search med --run-dir set", " set/journal.jsonl is not a journal"),
        ("search med --out notes/r.json", "Cannot write notes/r.json: notes is no folder"),
        ("prove med --at-most 2 --agents 2 --smtlib notes", "Cannot write to notes:"),
        ("check claims.toml --memory notes", " notes, line 1:"),
        ("check claims.toml --memory profile.json", " profile.json is not a memory"),
        ("verify moved.json", "There is no file own.py."),
    ],
)
def test_a_message_shows_a_path_as_seen_from_the_current_folder(run, files, folder, line, message):
    Path("set/journal.jsonl").write_text("to do\n")
    Path("moved.json").write_text(json.dumps(evaluate("lof", "0, 1").to_dict()).replace('"lof"', '"own.py:rule"'))
    printed = run(line, exit=2).err
    assert message in printed
    assert str(folder) not in printed


def test_an_imported_module_is_an_input(run, folder):
    Path("empty_helper.py").touch()
    Path("importer.py").write_text("import empty_helper\nrule = lambda profile: 0\n")
    Path("link.json").hardlink_to("empty_helper.py")
    assert "empty_helper.py, which this command reads" in run("evaluate importer.py:rule 0,1 --out link.json", 2).err


def test_an_output_is_refused_when_it_comes_second_too(folder):
    with _guard.command():
        _guard.declare_input("a.json")
        with pytest.raises(InputError, match="reads"):
            _guard.declare_output("--out", "b/../a.json")


@pytest.mark.parametrize("name", ["r.json", "result.out", "result", "r.txt", "r.csv", "r.md", "r.tex"])
def test_a_command_may_replace_an_empty_file_and_its_own_output(run, name):
    Path(name).touch()
    run(f"evaluate lof 0,1 --out {name}")
    run(f"evaluate lof 0,1/7 --out {name}")
    assert "1/7" in Path(name).read_text()


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_every_text_that_we_write_is_recognised_again(folder, path):
    is_result = json.loads(path.read_text())["kind"] != "witnesses"
    assert KINDS[".json"].recognises(path.read_bytes()) == is_result
    if not is_result:
        return
    result = load_result(path)
    for suffix in formats.text_suffixes(result.kind):
        assert KINDS[suffix].recognises(formats.as_text(result, suffix).encode())
    if ".tex" in formats.figure_suffixes(result.kind):
        assert KINDS[".tex"].recognises(formats.as_tikz(result).encode())


@pytest.mark.parametrize(
    "line",
    [
        "misreport med --budget 10 --jobs 1 --out r.tex",
        "check claims.toml --quick --junit r.xml --out r.json",
        "export saved.json --out r.py",
        f"list --out {os.devnull}",
    ],
)
def test_a_command_can_be_run_again(run, files, line):
    Path("claims.toml").write_text('[[claim]]\nmechanism = "med"\nat_most = "9"\n')
    assert main(line.split()) == main(line.split()) != 2


@pytest.mark.parametrize("suffix", page.IMAGES)
def test_every_image_that_we_write_is_recognised_again(folder, suffix):
    formats.save_figure(load_result(SAMPLES / "aversion-1.json"), f"a{suffix}")
    assert KINDS[suffix].recognises(Path(f"a{suffix}").read_bytes())


def test_python_may_save_read_and_save_again_but_not_over_another_kind(files):
    result = evaluate("lof", "saved.json")
    result.save("saved.json")
    assert verify("saved.json")
    result.save("saved.json")
    before = contents()
    for name in ("mine.py", "code.json", "profile.json", "memory.json", "locked.json", "paper.tex", "r.xlsx"):
        with pytest.raises(InputError, match=name):
            result.save(name)
    assert contents() == before


def test_a_read_only_memory_is_kept_and_costs_no_verdict(run, files):
    Path("claims.toml").write_text('[[claim]]\nmechanism = "left"\nat_most = "1"\nbudget = 30\nagents = 3\n')
    Path("memory.json").chmod(0o444)
    before = contents()
    assert "read-only" in run("check claims.toml --memory memory.json --jobs 1", exit=1).out
    assert contents() == before


@pytest.mark.parametrize("when", ["os.chdir(AWAY)", ""], ids=["as it loads", "in a call"])
def test_a_mechanism_that_changes_folder_moves_nothing(run, folder, when):
    away = folder / "away"
    away.mkdir()
    code = f"import os\nAWAY = {str(away)!r}\n{when}\ndef rule(profile):\n    os.chdir(AWAY)\n    return 0\n"
    Path("moves.py").write_text(code)
    Path("stays.py").write_text("rule = lambda profile: 1\n")
    claims = (f'[[claim]]\nmechanism = "{name}.py:rule"\nat_most = "1"\nagents = 2\n' for name in ("moves", "stays"))
    Path("c.toml").write_text("".join(claims))
    run("check c.toml --budget 30 --jobs 1 --out r.json --junit r.xml --run-dir run", exit=1)
    assert list(away.iterdir()) == []
    assert all((folder / name).exists() for name in ("r.xml", "c.witnesses.json", "run/journal.jsonl"))
    saved = json.loads((folder / "r.json").read_text())
    assert [claim["mechanism"] for claim in saved["claims"]] == ["moves.py:rule", "stays.py:rule"]


def test_a_tilde_is_the_home_folder(run, folder, monkeypatch):
    monkeypatch.setenv("HOME", str(folder / "home"))
    run("evaluate lof 0,1 --out=~/result.json")
    run("verify ~/result.json")
    assert list(contents()) == [Path("home/result.json")]

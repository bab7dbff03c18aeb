"""`figure`, `sweep`, `--plot` and `--out`. They run in this process, which imports matplotlib only once."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from adversary import prove
from adversary._cli.main import main
from tests.cases.drawings import NAME, ROOT

MINE = """
def mean(profile):
    print("noise")
    return sum(profile.locations) / len(profile.locations)

def broken(profile):
    raise SystemExit("the search was started")
"""
STARTS = {".pdf": b"%PDF", ".png": b"\x89PNG", ".svg": b"<?xml", ".tex": b"% Needs"}


@pytest.fixture
def run(folder, capfd):
    (folder / "mine.py").write_text(MINE)
    for name in ("bounds", "instance-lof", "lie-mid", "sweep-agents"):
        shutil.copy(ROOT / "figures/results" / f"{name}.json", folder)

    def call(line, *more, exit=0):
        try:
            code = main([*line.split(), *more])
        except SystemExit as refusal:
            code = refusal.code
        printed = capfd.readouterr()
        assert code == exit, printed
        return printed

    return call


def is_figure(name):
    return Path(name).read_bytes().startswith(STARTS[Path(name).suffix])


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("search mine.py:mean --budget 30 --jobs 1", "a.svg"),
        ("misreport mine.py:mean --budget 60 --jobs 1", "new/a.pdf"),
        ("misreport med --budget 10 --jobs 1", "a.png"),
        ("evaluate mine.py:mean 0,1", "a.tex"),
    ],
)
def test_plot_draws_the_natural_figure_and_keeps_stdout_clean(run, command, name):
    printed = run(f"{command} --json --plot {name}")
    assert json.loads(printed.out)["kind"] == command.split()[0]
    assert "no curves" not in printed.err
    assert is_figure(name)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--plot a.jpg", ".pdf, .svg, .png, .tex"),
        ("--plot mine.py/a.pdf", "no folder"),
        ("--out .", "is a folder"),
        ("--plot a.pdf --width wide", "one-column"),
    ],
)
def test_a_bad_name_is_refused_before_the_search(run, option, message):
    assert message in run(f"search mine.py:broken {option}", exit=2).err


def test_a_sweep_writes_csv_and_its_figure(run):
    run("sweep left mine.py:mean --model classic --agents 2..3 --budget 100 --jobs 1 --out s.csv --plot s.pdf")
    rows = csv.DictReader(Path("s.csv").read_text(encoding="utf-8").splitlines())
    assert [(row["mechanism"], row["agents"], row["ratio"]) for row in rows] == [
        ("Left-M", "2", "1"),
        ("Left-M", "3", "2"),
        ("mine.py:mean", "2", "1"),
        ("mine.py:mean", "3", "4/3"),
    ]
    assert is_figure("s.pdf")


def test_saved_data_is_drawn_again_without_the_users_file(run):
    run("misreport mine.py:mean --budget 60 --jobs 1 --out lie.json")
    run("figure lie lie.json --out first.svg --data whole.json")
    Path("mine.py").write_text(MINE.replace("noise", "other noise"))
    assert "has changed" in run("figure lie lie.json --out bare.svg").err
    Path("mine.py").unlink()
    assert run("figure lie whole.json --out again.svg").err == ""
    assert Path("again.svg").read_bytes() == Path("first.svg").read_bytes() != Path("bare.svg").read_bytes()


def test_tables_and_paragraphs_take_a_name(run):
    run("figure table sweep-agents.json --out t.md --name", NAME)
    assert r"| left\_m #2 \& 50% \$x | 1 | 3/2 | 2 |" in Path("t.md").read_text(encoding="utf-8")
    assert run("figure witness instance-lof.json --name", NAME).out == "witness.tex\n"
    assert r"left\_m \#2 \& 50\%" in " ".join(Path("witness.tex").read_text().split())


def test_convergence_runs_each_optimizer_on_each_seed(run):
    run("figure convergence mid --optimizers auto,de --seeds 2 --seed 5 --budget 40 --jobs 1 --data c.json")
    runs = json.loads(Path("c.json").read_text())["runs"]
    assert [(x["optimizer"], x["seed"]) for x in runs] == [("auto", 5), ("de", 5), ("auto", 6), ("de", 6)]
    assert is_figure("convergence.pdf")
    run("figure convergence instance-lof.json --out one.svg")
    assert is_figure("one.svg")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("lie bounds.json", "Choose from: bounds, table"),
        ("instance missing.json", "Cannot read"),
        ("instance mine.py", "mine.py"),
        ("instance damaged.json", "is damaged"),
        ("table bounds.json --out t.pdf", ".tex, .md, .csv"),
        ("bounds bounds.json --name x", "0 name"),
        ("landscape instance-lof.json --x x9", "Choose from: x1, x2, x3, alpha1, alpha2"),
        ("landscape instance-lof.json --x x1 --y x1", "one coordinate"),
        ("landscape instance-lof.json --steps 100000", "--steps"),
        ("convergence instance-lof.json --seeds 3", "change nothing"),
        ("paper --out mine.py", "no folder"),
        ("paper --out set --format gif", "pdf, svg, png"),
        ("paper --out set --from nowhere", "no saved results"),
    ],
)
def test_bad_input_is_explained_and_nothing_is_written(run, folder, command, message):
    Path("damaged.json").write_text('{"format": 1, "kind": "search", "question": 3}')
    before = set(folder.iterdir())
    assert message in run(f"figure {command}", exit=2).err
    assert set(folder.iterdir()) == before


def test_the_paper_is_made_whole_and_restyled_without_a_search(run, monkeypatch):
    files = json.loads(run("figure paper --out set --budget 40 --jobs 1 --json").out)["files"]
    names = {Path(name).name for name in files if Path(name).parent == Path("set")}
    assert {"aversion.pdf", "bounds.pdf", "bounds-table.tex", "instance-lof.pdf", "lie-mid-tikz.tex"} <= names
    assert {"landscape.pdf", "convergence.pdf", "sweep-agents.pdf", "sweep-groups.pdf", "sweep-alpha.pdf"} <= names
    assert all(Path(name).stat().st_size for name in files)
    for path in Path("set/results").iterdir():
        if path.stem != "lie-mid":
            path.unlink()
    monkeypatch.setattr("adversary._paper.figure_set.verb.results", None)
    run("figure paper --from set/results --out other --format pdf,svg")
    assert Path("other/lie-mid.pdf").read_bytes() == Path("set/lie-mid.pdf").read_bytes()
    assert is_figure("other/lie-mid.svg")


@pytest.mark.parametrize(("claim", "kind"), [({"at_most": 1}, "instance"), ({"strategyproof": "location"}, "lie")])
def test_a_refuted_claim_is_drawn_as_its_counterexample(run, folder, claim, kind):
    (folder / "proof.json").write_text(json.dumps(prove("mid", agents=3, groups=1, **claim).to_dict()))
    assert run(f"figure {kind} proof.json --out proof.svg --data shown.json").err == ""
    run(f"figure {kind} shown.json --out again.svg")
    run("figure witness proof.json --out proof.tex")
    assert "Mid-M" in (folder / "proof.tex").read_text()


@pytest.mark.parametrize("option", ["--ylim 2..1", "--reference 2-2/m", r"--math --xlabel $\nope$"])
def test_a_bad_option_for_a_sweeps_figure_is_refused_before_the_search(run, option):
    assert "the search was started" not in run(f"sweep mine.py:broken --plot a.pdf {option}", exit=2).err

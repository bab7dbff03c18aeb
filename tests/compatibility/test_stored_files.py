"""What the release stored opens whole: results replay and are drawn, memories are recalled, and runs resume."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import adversary
from tests.compatibility.cases import PROJECT, RUNS, SAMPLES, STORED
from tests.compatibility.surface import run


def read(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", [*STORED, "evaluate-arguments"])
def test_a_result_replays(name, project):
    verification = adversary.verify(f"results/{name}.json")
    assert verification.problems == ()
    assert [changed for changed in verification.changed if "theirs" in changed] == []
    assert verification.compared > 0


@pytest.mark.parametrize(
    ("name", "changed"),
    [
        ("search-own-setting", {"theirs.py:rule", "theirs.py:hill", "theirs.py:spread"}),
        ("check-lemma", {"theirs.py:lemma"}),
    ],
)
def test_its_hashes_still_tell_that_a_file_was_edited(name, changed, project):
    with (project / "theirs.py").open("a") as file:
        file.write("# edited\n")
    assert set(adversary.verify(f"results/{name}.json").changed) == changed


@pytest.mark.parametrize(
    ("kind", "source", "suffix"),
    [
        ("instance", SAMPLES / "evaluate-1.json", "pdf"),
        ("instance", SAMPLES / "search-1.json", "tex"),
        ("lie", SAMPLES / "misreport-1.json", "tex"),
        ("bounds", SAMPLES / "report-1.json", "pdf"),
        ("lower-bound", SAMPLES / "lower-bound-1.json", "pdf"),
        ("table", SAMPLES / "report-1.json", "md"),
        ("table", SAMPLES / "sweep-1.json", "csv"),
        ("witness", SAMPLES / "lower-bound-1.json", "tex"),
        ("instance", PROJECT / "results/evaluate-arguments.json", "tex"),
        ("instance", PROJECT / "results/evaluate-lottery.json", "tex"),
        ("instance", PROJECT / "results/search-own-setting.json", "pdf"),
        ("instance", PROJECT / "results/prove-refuted-bound.json", "tex"),
        ("lie", PROJECT / "results/misreport-profile.json", "pdf"),
        ("lie", PROJECT / "results/prove-refuted-lie.json", "tex"),
        ("table", PROJECT / "results/search-proved.json", "tex"),
        ("table", PROJECT / "results/report-lower-bounds.json", "tex"),
        ("witness", PROJECT / "results/search-floats.json", "tex"),
    ],
    ids=lambda value: getattr(value, "stem", value),
)
def test_a_result_is_drawn(kind, source, suffix, project):
    (project / "source.json").write_bytes(source.read_bytes())
    code, text = run(f"figure {kind} source.json --out drawn.{suffix} --json")
    assert code == 0
    assert json.loads(text)["warnings"] == []
    assert (project / f"drawn.{suffix}").stat().st_size > 0


@pytest.mark.parametrize(
    ("claims", "verdicts"),
    [("claims.toml", ["refuted", "not_refuted", "refuted", "proved"]), ("lemmas.toml", ["refuted"])],
)
def test_a_memory_settles_its_claims_without_a_search(claims, verdicts, project):
    result = adversary.check(claims, quick=True)
    assert [claim.verdict for claim in result.claims] == verdicts
    assert all(claim.witness is not None for claim in result.claims)


def findings(result):
    """The numbers that a run found. Higher is better for each."""
    match result["kind"]:
        case "search":
            return [Fraction(result["ratio"])]
        case "misreport":
            return [Fraction((result["largest"] or result)["gain"])]
        case "lower-bound":
            return [Fraction(result["bound"])]
        case "sweep":
            return [Fraction(point["ratio"]) for point in result["points"]]
        case "prove":
            return [len(result["proved_agents"])]
        case "check":
            return [int(claim["verdict"] in ("refuted", "proved")) for claim in result["claims"]]


@pytest.mark.parametrize("name", RUNS)
def test_a_run_resumes_and_loses_nothing(name, project, cli):
    before = read(f"runs/{name}/answer.json")
    code = 1 if name == "check" else 0
    after = cli(*RUNS[name].split(), "--run-dir", f"runs/{name}", "--json", exit=code).json
    if name in ("prove", "lower-bound"):  # Another version's proof is made again. A search's plan may have changed.
        assert (after["resumed_tasks"] > 0) == (name != "prove")
    for old, new in zip(findings(before), findings(after), strict=True):
        assert new >= old


@pytest.mark.parametrize("name", ["search-built-in", "search-own-file", "misreport", "sweep"])
def test_the_findings_of_a_run_outlive_its_plan(name, project, idle_plan):
    before = read(f"runs/{name}/answer.json")
    after = json.loads(run(f"{RUNS[name]} --run-dir runs/{name} --json")[1])
    assert after["evaluations"] <= 4
    for old, new in zip(findings(before), findings(after), strict=True):
        assert new >= old


def test_a_run_is_refused_once_the_module_beside_its_mechanism_is_edited(project, cli):
    with (project / "their_helpers.py").open("a") as file:
        file.write("# edited\n")
    refused = cli(*RUNS["search-own-file"].split(), "--run-dir", "runs/search-own-file", exit=2)
    assert "their_helpers" in refused.stderr

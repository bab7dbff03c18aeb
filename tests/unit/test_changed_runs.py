"""A journal resumes after adversary or its search has changed: its findings are replayed, and nothing is trusted."""

import functools
import json
from fractions import Fraction

import pytest

import adversary
from adversary._lower.search import BoundSearch, BoundSlot
from adversary._runs import options
from adversary._runs.journal import digest
from adversary._search import plan

SEARCH = functools.partial(adversary.worst_case, "lof", objective="max", agents="2..4", budget=1500)


def weaken_the_plan(monkeypatch):
    monkeypatch.setattr(plan, "rounds", lambda *_: iter([[plan.Slot(strategy="de", agents=2, allowance=1)]]))


def upgrade(monkeypatch):
    monkeypatch.setattr(options, "__version__", "99")


def edit_results(folder, edit):
    """Change each result, as a version with a fault might have written it."""
    header, *lines = (folder / "journal.jsonl").read_text().splitlines()
    records = list(map(json.loads, lines))
    for record in records:
        edit(record["result"])
        record["check"] = digest([record["task"], record["result"]], 8)
    (folder / "journal.jsonl").write_text("\n".join([header, *map(json.dumps, records), ""]))


def test_another_version_takes_over_the_tasks_that_still_match(tmp_path, monkeypatch):
    before = SEARCH(run_dir=tmp_path)
    tasks = SEARCH(run_dir=tmp_path).to_dict()["resumed_tasks"]
    upgrade(monkeypatch)
    after = SEARCH(run_dir=tmp_path)
    assert (after.ratio, after.witness) == (before.ratio, before.witness)
    assert after.to_dict()["resumed_tasks"] == tasks


@pytest.mark.parametrize("upgraded", [False, True])
def test_findings_outlive_a_change_of_the_plan(upgraded, tmp_path, monkeypatch):
    before = SEARCH(run_dir=tmp_path)
    weaken_the_plan(monkeypatch)
    if upgraded:
        upgrade(monkeypatch)
    assert SEARCH().ratio < before.ratio
    for _ in range(2):
        after = SEARCH(run_dir=tmp_path)
        assert after.ratio >= before.ratio
        assert adversary.verify(after)


def test_a_lower_bound_outlives_a_change_of_the_plan(tmp_path, monkeypatch):
    find = functools.partial(adversary.lower_bound, objective="max", private="location", agents=2, budget=200)
    before = find(run_dir=tmp_path)
    monkeypatch.setattr(BoundSearch, "rounds", lambda _: iter([[BoundSlot("grow", 1)]]))
    assert find().bound < before.bound
    assert find(run_dir=tmp_path).bound >= before.bound


def test_a_score_of_another_version_is_not_believed(tmp_path, monkeypatch):
    before = SEARCH(run_dir=tmp_path)
    edit_results(tmp_path, lambda result: result["best"] and result["best"].update(score="9"))
    upgrade(monkeypatch)
    after = SEARCH(run_dir=tmp_path).to_dict()
    assert Fraction(after["ratio"]) == before.ratio
    assert all(row["score"] != "9" for row in after["by_agents"])


def test_a_lie_that_another_claim_allows_refutes_no_other(tmp_path, monkeypatch):
    claims = [
        adversary.Claim(mechanism="res", strategyproof=private, agents="2..3", budget=1000)
        for private in ("group", "location")
    ]
    before = [claim.verdict for claim in adversary.check(claims, run_dir=tmp_path).claims]
    assert before == ["refuted", "not_refuted"]
    upgrade(monkeypatch)
    assert [claim.verdict for claim in adversary.check(claims, run_dir=tmp_path).claims] == before


def test_a_proof_of_another_version_is_made_again(tmp_path, monkeypatch):
    prove = functools.partial(adversary.prove, "left", strategyproof="location", agents=2, groups=1, run_dir=tmp_path)
    assert prove().verdict == "proved"
    edit_results(tmp_path, lambda result: result.update(obstacle="A fault."))
    assert prove().verdict == "unknown"  # So a run that trusts the journal is misled by this edit.
    upgrade(monkeypatch)
    again = prove()
    assert (again.verdict, again.to_dict()["resumed_tasks"]) == ("proved", 0)
    assert prove().to_dict()["resumed_tasks"] > 0

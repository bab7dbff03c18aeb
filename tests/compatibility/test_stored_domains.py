"""What was stored for models with domains of their own still opens: results, a memory of witnesses, and journals."""

import json
import shutil
from fractions import Fraction

import pytest

import adversary
from tests.compatibility.cases import SAMPLES

PROJECT = SAMPLES / "project-2"
RESULTS = sorted(path.name for path in (PROJECT / "results").glob("*.json"))
SCOPE = {"model": "theirs.py:roads", "agents": 2, "groups": 1, "budget": 200, "jobs": 1}


@pytest.fixture(autouse=True)
def their_folder(folder):
    shutil.copytree(PROJECT, folder, dirs_exist_ok=True)


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_replays(name):
    verification = adversary.verify(f"results/{name}")
    assert (verification.problems, verification.changed) == ((), ())
    assert verification.compared > 0


def test_a_result_stands_for_its_profile():
    result = adversary.evaluate("theirs.py:heaviest", "results/evaluate-labels.json", model="theirs.py:roads")
    assert result.profile.locations == ((0, 1), (2, 1), (1, Fraction(1, 2)))
    assert result.profile.attributes == {"weight": (2, Fraction(3, 2), 1), "kind": ((0, 1), True, "far, far away")}


def test_a_memory_settles_its_claims_without_a_search():
    result = adversary.check("claims.toml", quick=True)
    assert [claim.verdict for claim in result.claims] == ["refuted", "refuted", "not_refuted"]
    assert all(claim.witness is not None for claim in result.claims)


def test_a_search_resumes_and_loses_nothing(idle_plan):
    result = adversary.worst_case("theirs.py:first", run_dir="runs/search", **SCOPE).to_dict()
    assert result["ratio"] == "inf"


def test_a_search_for_lies_resumes_and_loses_nothing(idle_plan):
    result = adversary.find_misreport(
        "theirs.py:heaviest", private="weight", run_dir="runs/misreport", **SCOPE
    ).to_dict()
    assert Fraction((result["largest"] or result)["gain"]) >= Fraction(35, 4)


def test_an_outcome_that_beats_the_models_own_optimum_is_checked_again(folder):
    path = folder / "results/evaluate-beaten.json"
    saved = json.loads(path.read_text(encoding="utf-8"))
    assert saved["beaten_optimum"] == {"own_value": "2", "outcome": "1", "value": "1"}
    saved["beaten_optimum"]["own_value"] = "3"
    path.write_text(json.dumps(saved), encoding="utf-8")
    assert any("beaten_optimum" in problem for problem in adversary.verify(path).problems)

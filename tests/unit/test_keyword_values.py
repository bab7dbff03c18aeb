"""`--with`: every verb, and every later use of its result, runs the same function."""

import json
import runpy
from fractions import Fraction
from functools import partial
from pathlib import Path

import pytest

import adversary
from adversary import InputError
from adversary._features.export.verb import export

MINE = """
import random
import numpy as np

def mix(profile, t=0.0, side="left"):
    low, high = min(profile.locations), max(profile.locations)
    return (1 - t) * low + t * high if side == "left" else high

def weighted(profile, w=(1.0, 0.0)):
    return w[0] * min(profile.locations) + w[1] * max(profile.locations)

def listed(profile, w=[1, 0]):
    return sum(a * b for a, b in zip(w + [0], sorted(profile.locations)))

def rooted(profile, t=1.0, w=np.array([1.0, 0.0])):
    return np.sqrt(t * t) * (2 * w)[1] * max(profile.locations)

def unhinted(profile, t=1, w=(1, 0)):
    return np.sqrt(t) * np.sqrt(w)[1] * max(profile.locations)

def drawing(profile, t=None):
    return np.sqrt(t) * max(random.sample(profile.locations, 2))

def fractional(profile, t=1):
    return max(profile.locations) / t.denominator

def ranked(profile, k, flip=False):
    return sorted(profile.locations, reverse=flip)[k]
"""
TWO = {"model": "classic", "agents": 2, "groups": 1}


@pytest.fixture(autouse=True)
def mine(folder):
    (folder / "mine.py").write_text(MINE)


@pytest.mark.parametrize(
    ("name", "given", "outcome"),
    [
        ("mix", "t=1/3", "1/3"),
        ("mix", {"t": 0.1}, "1/10"),
        ("mix", {"t": Fraction(10**20 + 1, 3 * 10**20)}, f"{10**20 + 1}/{3 * 10**20}"),
        ("mix", "t = 1/3, side=right", "1"),
        ("weighted", "w=1/3,2/3", "2/3"),
        ("weighted", ["w=(0.75, 1/4)"], "1/4"),
        ("weighted", {"w": ["1/3", Fraction(2, 3)]}, "2/3"),
        ("listed", "w=[1/3,2/3]", "2/3"),
        ("rooted", "t=1/2 w=0,1/3", "1/3"),
        ("unhinted", "t=1/4 w=0,4/9", "1/3"),
        ("drawing", "t=1/9", "1/3"),
        ("fractional", "t=2/3", "1/3"),
        ("ranked", "k=1", "1"),
        ("ranked", ["k=1", "flip=true"], "0"),
    ],
)
def test_the_values_are_exact_and_a_saved_result_replays_with_them(name, given, outcome):
    result = adversary.evaluate(f"mine.py:{name}", [0, 1], with_=given, model="classic")
    assert (result.outcome, result.evidence) == (Fraction(outcome), "exact")
    result.save("result.json")
    assert adversary.load("result.json") == result
    assert adversary.verify("result.json")
    assert adversary.verify("result.json", mechanism=f"./mine.py:{name}")


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("mine.py:mix", "sid=left", "no such keyword. It has: t, side"),
        ("med", "t=1", r"no such keyword. Add it: def rule\(profile, t=1/2\)"),
        ("mine.py:mix", "t", "needs a keyword and its value"),
        ("mine.py:mix", "t=half", "'half' is not a number"),
        ("mine.py:mix", "t=0,5", "its default is one number"),
        ("mine.py:mix", "t=1 t=0", "twice"),
        ("mine.py:mix", {"t": len}, "functools.partial"),
        ("mine.py:ranked", "k=sqrt(2)", "is not a number"),
        ("mine.py:ranked", "k=0 flip=maybe", "true or false"),
        ("mine.py:ranked", None, "or a value with --with"),
    ],
)
def test_a_wrong_value_is_explained(name, given, message):
    with pytest.raises(InputError, match=message):
        adversary.evaluate(name, [0, 1], with_=given)


def test_an_edited_value_does_not_replay():
    data = adversary.evaluate("mine.py:mix", [0, 1], with_="t=1/3").to_dict()
    assert not adversary.verify(data | {"arguments": {"t": {"number": "1/4"}}})


def test_a_partial_with_a_vector_is_saved_whole(folder):
    weighted = runpy.run_path("mine.py")["weighted"]
    result = adversary.evaluate(partial(weighted, w=(0.25, 0.75)), [0, 1])
    assert result.to_dict()["arguments"] == {"w": [{"number": "1/4"}, {"number": "3/4"}]}
    assert adversary.verify(result, mechanism=weighted)


def test_a_proof_is_about_the_function_with_its_values():
    claim = {"at_most": "4/3", "objective": "max", **TWO}
    assert not adversary.prove("mine.py:mix", **claim)
    proof = adversary.prove("mine.py:mix", with_="t=1/3", **claim)
    assert proof
    assert "mine.py:mix (t = 1/3)" in str(proof)


def test_a_run_folder_is_for_one_value():
    search = partial(adversary.worst_case, "mine.py:mix", objective="max", budget=60, run_dir="run", **TWO)
    assert search(with_="t=1/3", call_timeout=30).ratio == Fraction(4, 3)  # in a worker
    with pytest.raises(InputError, match="1/3"):
        search(with_="t=1/4")


def test_a_sweep_gives_each_mechanism_the_keywords_that_it_has():
    options = {"over": "t", "values": "0,1/2", "objective": "max", "budget": 40, **TWO}
    result = adversary.sweep(["mine.py:mix", "mid"], with_="side=right", **options)
    assert [point.ratio for point in result.points] == [2, 2, 1, 1]
    assert adversary.verify(result.to_dict())
    with pytest.raises(InputError, match="both set t"):
        adversary.sweep("mine.py:mix", with_="t=1", **options)


def test_claims_with_other_values_have_other_names(folder):
    top = 'mechanism = "mine.py:weighted"\nmodel = "classic"\nobjective = "max"\nagents = 2\nbudget = 60\n'
    claim = '[[claim]]\nat_most = "4/3"\nwith = {{w = {}}}\n'
    (folder / "claims.toml").write_text(top + claim.format('["1/3", "2/3"]') + claim.format("[0.25, 0.75]"))
    result = adversary.check("claims.toml")
    assert [claim.verdict for claim in result.claims] == ["not_refuted", "refuted"]
    assert adversary.verify(result.to_dict())
    remembered = json.loads((folder / "claims.witnesses.json").read_text())["claims"]
    assert "mine.py:weighted (w = (1/4, 3/4)), max, at_most = 4/3" in remembered
    (folder / "claims.toml").write_text(top + "[[claim]]\nat_most = 2\nwith = {v = 1}\n")
    with pytest.raises(InputError, match="line 8: `with` sets v"):
        adversary.check("claims.toml")


def test_the_command_takes_several_values_before_the_profile(cli):
    cli("evaluate", "mine.py:rooted", "--with", "t=1/2", "w=0,1/3", "0, 1", "--out", "r.json")
    assert adversary.load("r.json").outcome == Fraction(1, 3)


def test_an_exported_script_has_the_values():
    adversary.evaluate("mine.py:listed", [0, 1], with_="w=1/3,2/3", objective="max").save("r.json")
    assert "mine.py:listed (w = (1/3, 2/3))" in export("r.json")  # It runs the script before it returns it.


def test_a_design_keeps_the_keywords_that_do_not_vary(monkeypatch):
    monkeypatch.setattr("adversary._features.design.verb.default_budget", lambda setting: 40)
    options = {"vary": "t=0..1", "objective": "max", "budget": 40, "rounds": 1, "prove": 0, **TWO}
    result = adversary.design("mine.py:mix", with_="side=right", **options)
    assert result.ratio == 2
    assert "side='right'" in result.source
    assert adversary.verify(result.to_dict())
    with pytest.raises(InputError, match="both set t"):
        adversary.design("mine.py:mix", with_="t=1", **options)


def test_a_stored_search_with_values_and_a_start_opens_whole():
    path = Path(__file__).parents[1] / "samples/keywords-1/search.json"
    assert adversary.load(path).to_dict() == json.loads(path.read_text(encoding="utf-8"))
    assert adversary.verify(path)

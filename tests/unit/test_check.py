"""Verdicts on claims, and the memory of their witnesses."""

import json
import math
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mechanisms
from adversary import Claim, InputError, check, verify
from adversary._features.check.claims import KEYS
from adversary._features.check.claims_file import read_claims
from adversary._features.check.junit import junit_xml
from adversary._features.check.memory import Memory
from mechanisms import _published as published
from tests.cases import claimed

TWO = {"model": "classic", "objective": "max", "agents": 2, "groups": 1}
SHIPPED = Path(mechanisms.__file__).with_name("claims.toml")


def one(memory=False, quick=False, **keys):
    """The verdict as JSON. Every verdict must replay."""
    result = check(Claim(**{"name": "it", "budget": 600} | keys), memory=memory, quick=quick)
    functions = {role: keys[role] for role in ("mechanism", "lemma") if callable(keys.get(role))}
    assert verify(result, **functions).problems == ()
    assert str(result.claims[0]) in str(result)
    return result.to_dict()["claims"][0]


@pytest.mark.parametrize(
    ("truth", "keys"),
    [
        ("17/8", {"mechanism": "lof", "objective": "max", "sizes": "1,2", "budget": 3000}),
        ("4/3", {"mechanism": claimed.open_end, **TWO}),
        ("1+2*sqrt(3)/9", {"mechanism": claimed.smooth, "budget": 2000, **TWO}),
        ("1+sqrt(2)/2", {"mechanism": claimed.cliff, "budget": 2000, **TWO}),
        ("2-2/n", {"mechanism": "random_dictator", "model": "classic", "agents": "2..4"}),
        ("1/2", {"mechanism": "left", "measure": "gap", **TWO}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_claims_just_under_at_and_over_the_truth(truth, keys):
    under, at, over = (one(at_most=truth + shift, tight=True, **keys) for shift in ("-1e-12", "", "+1e-12"))
    assert [claim["verdict"] for claim in (under, at, over)] == ["refuted", "not_refuted", "not_reached"]
    assert [claim["failure"] for claim in (under, at, over)] == ["claim", None, "claim"]
    assert under["evidence"] == "exact"


def test_a_bound_in_n_is_tried_at_each_size():
    """The worst ratio is at n = 5, where the bound holds. It fails at n = 3 alone."""
    claim = one(mechanism="left", model="classic", agents="2..5", at_most="n - 1.1 + (n-3)^2")
    assert (claim["verdict"], claim["at"], claim["ratio"]) == ("refuted", {"n": 3}, "2")
    loose = one(mechanism="left", model="classic", agents="2..3", at_most="2*n-3", tight=True)
    assert (loose["verdict"], loose["not_reached_at"]) == ("not_reached", [{"n": 3}])


def test_a_bound_in_m():
    claim = one(mechanism="left", objective="max", agents=3, groups="1..2", at_most="2 + (m-1)/100", budget=2000)
    assert (claim["verdict"], claim["at"]) == ("refuted", {"m": 2})


@pytest.mark.parametrize(
    ("shift", "verdict"), [("-1e-3", "refuted"), ("-1e-12", "not_refuted"), ("+1e-3", "not_reached")]
)
def test_float_evidence_refutes_only_beyond_rounding(shift, verdict):
    claim = one(mechanism=claimed.on_floats, at_most="1+sqrt(2)/2" + shift, tight=True, **TWO)
    assert (claim["verdict"], claim["evidence"]) == (verdict, "float")


def test_a_gap_on_floats_reaches_its_bound_within_rounding():
    keys = {"mechanism": claimed.on_floats, "measure": "gap", "tight": True, **TWO}
    assert one(at_most="sqrt(2)/4 + 1e-10", **keys)["verdict"] == "not_refuted"


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ({"strategyproof": "location"}, "refuted"),
        ({"strategyproof": "group"}, "not_refuted"),
        ({"strategyproof": True, "private": "group"}, "not_refuted"),
        ({"strategyproof": False}, "proved"),
        ({"manipulable": "location"}, "proved"),
        ({"manipulable": "group"}, "not_reached"),
    ],
)
def test_claims_about_lies(keys, verdict):
    claim = one(mechanism="mid", agents=3, budget=300, **keys)
    assert claim["verdict"] == verdict
    assert bool(claim["witness"]) == (verdict in ("refuted", "proved"))


def on_a_line(profile):
    a, b = profile.locations
    return (b, 0.19) if 7 * a + b == 3 and a >= 0.4 else None


def leftmost_within(factor):
    return lambda profile, value, optimal: (
        value(profile, min(profile.locations)),
        factor * value(profile, optimal(profile)),
    )


@pytest.mark.parametrize(
    ("lemma", "verdict"),
    [
        (lambda profile, cost, y: (abs(y - profile.locations[0]), cost(profile, 0, y)), "not_refuted"),
        (lambda profile, cost, y: (cost(profile, 0, y), abs(y - profile.locations[0])), "refuted"),
        (lambda profile: 2 - 1e-12 - sum(profile.locations), "refuted"),
        (lambda profile: 2 - sum(profile.locations), "not_refuted"),
        (lambda profile: sum(profile.locations) < 2, "refuted"),
        (lambda profile, y: y + 0.1 + 0.2 == y + 0.3, "not_refuted"),
        (lambda profile, y: (math.sqrt(y) ** 2, y), "not_refuted"),
        (lambda profile, y: (math.sqrt(y), y), "refuted"),
        (lambda profile, y: math.sqrt(y) ** 2 <= y, "error"),
        (lambda profile: "yes", "error"),
        (lambda profile: None, "not_reached"),
        (on_a_line, "refuted"),
        (leftmost_within(2), "not_refuted"),
        (leftmost_within(2 - 1e-9), "refuted"),
    ],
)
def test_lemmas(lemma, verdict):
    assert one(lemma=lemma, agents=2, objective="max", budget=1500 if lemma is on_a_line else 500)["verdict"] == verdict


def test_a_lemma_is_read_over_the_reals_and_checked_on_floats():
    def tenths(profile):
        return float(profile.locations[0]) + 0.1 + 0.2 <= profile.locations[0] + 0.3

    def added_bools(profile):  # For numpy, this + is `or`.
        return int((np.float64(profile.locations[0]) > 0.25) + (np.float64(profile.locations[0]) > 0.5)), 1

    for lemma in (tenths, added_bools):
        assert one(lemma=lemma, agents=2, budget=300)["verdict"] == "not_refuted"


def test_a_lemma_gets_no_optimum_that_was_only_searched_for():
    assert "no exact optimum" in one(lemma=leftmost_within(9), objective="sum-of-squares", agents=2)["error"]


def test_proofs_are_asked_for_by_a_claim():
    keys = {"mechanism": "left", "prove": True, "budget": 1, **TWO}
    assert one(at_most=2, **keys)["verdict"] == "proved"
    assert one(at_most="4/3-1e-12", **keys | {"mechanism": claimed.open_end})["verdict"] == "refuted"
    assert one(at_most=2, **keys | {"mechanism": claimed.on_floats})["failure"] == "undecided"
    assert one(strategyproof="location", **keys)["verdict"] == "proved"


def test_an_old_counterexample_fails_at_once_and_outlives_a_fix(folder):
    keys = {"memory": "m.json", "strategyproof": "location", "agents": 3, "budget": 300}
    first = one(mechanism="mid", **keys)
    assert one(mechanism="med", **keys)["verdict"] == "not_refuted"
    for again in (one(mechanism="mid", **keys), one(mechanism="mid", name="renamed", quick=True, **keys)):
        assert (again["verdict"], again["evaluations"], again["witness"]) == ("refuted", 0, first["witness"])


def test_a_search_never_falls_back_and_an_idle_run_changes_no_file(folder):
    keys = {"memory": "m.json", "mechanism": "lof", "objective": "max", "at_most": "17/8", "tight": True, "agents": 3}
    assert one(quick=True, **keys)["verdict"] == "not_reached"
    assert not (folder / "m.json").exists()
    assert one(budget=6000, target="17/8", **keys)["ratio"] == "17/8"
    remembered = (folder / "m.json").read_text(encoding="utf-8")
    assert "0 | 1/7, 1 with α = 1/4" in remembered
    assert one(budget=1, seed=5, **keys)["ratio"] == "17/8"
    assert (folder / "m.json").read_text(encoding="utf-8") == remembered
    assert one(quick=True, **keys | {"agents": 2, "at_most": 2, "tight": False})["witness"] is None


def test_a_remembered_limit_stays_tight_and_refutes_a_lowered_bound(folder):
    keys = {"memory": "m.json", "mechanism": claimed.open_end, "tight": True, **TWO}
    one(at_most="4/3", **keys)
    assert one(at_most="4/3", quick=True, **keys)["verdict"] == "not_refuted"
    assert one(at_most="4/3-1e-40", quick=True, **keys)["verdict"] == "refuted"


@pytest.mark.parametrize("text", ["{", "<<<<<<< HEAD\n", "[]", '{"format": 2, "kind": "witnesses", "claims": {}}'])
def test_a_damaged_memory_is_left_alone(text, folder):
    (folder / "m.json").write_text(text)
    with pytest.raises(InputError, match=r"m\.json"):
        one(memory="m.json", mechanism="med", at_most=2)
    assert (folder / "m.json").read_text() == text


def test_a_memory_that_cannot_be_written_costs_no_verdict(folder):
    (folder / "file").touch()
    result = check(Claim(mechanism="left", at_most=1, budget=50), memory="file/m.json")
    assert result.claims[0].verdict == "refuted"
    assert "not remembered" in result.warnings[0]


def test_the_stored_memory_opens_whole():
    path = Path(__file__).parents[1] / "samples" / "witnesses-1.json"
    stored = json.loads(path.read_text(encoding="utf-8"))["claims"]
    memory = Memory(path, stored)
    assert {name: [example.to_data() for example in memory.recall(name)] for name in stored} == stored


def test_a_failed_test_tells_the_witness():
    result = check([Claim(mechanism="left", at_most=bound, budget=100, **TWO) for bound in (2, 1.5)])
    with pytest.raises(AssertionError, match=r"(?s)^REFUTED.*Witness: ratio 2 on the profile 0, 1"):
        result.require()
    assert not result
    assert "witness='0, 1" in repr(result)
    check(Claim(mechanism="left", at_most=2, budget=100, **TWO)).require()


def test_junit_keeps_names_as_text():
    name = 'left_m #2 & <50%> "x" ]]> \x01'
    claims = [Claim(name=name, mechanism="left", at_most=1), Claim(mechanism=lambda profile: 1 / 0, at_most=1)]
    suite = ElementTree.fromstring(junit_xml(check([*claims, Claim(mechanism="res", at_most=1)], budget=50)))[0]
    assert [suite.get(total) for total in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert suite[0].get("name") == name.replace("\x01", "\\x01")
    assert "Witness" in suite[0].find("failure").get("message")
    assert "ZeroDivisionError" in suite[1].find("error").text


FILE = '[[claim]]\nname = "a"\nmechanism = "left"\nat_most = "2"\ntight = true\n'


@pytest.mark.parametrize(
    "text",
    [
        FILE.replace("\n", "\r\n\r\n"),
        'title = "Our claims"\n' + FILE.replace("[[claim]]", "[[Claims]]").replace("at_most", "At-Most"),
        'mechanism = "left"\ntight = "yes"\ncoalition = 2\n[claim]\nname = "a"\nat_most = "2"\nnote = "Theorem 3"',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_claims_file_reads_the_same(text, encoding, folder):
    (folder / "c.toml").write_bytes(text.encode(encoding))
    assert [entry.claim for entry in read_claims("c.toml")] == [
        Claim(name="a", mechanism="left", at_most="2", tight=True)
    ]


def test_a_decimal_bound_is_read_as_typed(folder):
    (folder / "c.toml").write_text(FILE.replace('"2"', "1.999999999999999999999") + 'objective = "max"\nagents = 2')
    assert check("c.toml", budget=100).claims[0].verdict == "refuted"


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("agnets = 3", "line 6: Unknown key 'agnets'. Did you mean 'agents'"),
        ("agents = 1000000000", "line 6: `agents` needs a whole number from 1 to 100,000"),
        ("agents = 2..6", "line 6: .*need quotes"),
        ('objective = "maximum"', "line 6: .*Did you mean 'max'"),
        ("coalition = 2", "line 6: `coalition` does not go with at_most"),
        ('strategyproof = "group"', "line 4: This claim has both"),
        (FILE, "line 6: Two claims are named 'a'"),
        ('[[claim]]\nmechanism = "left"', "line 6: This claim states nothing"),
        ('[[claim]]\nat_most = "9^9^9^9"\nmechanism = "med"', "line 7: .*exponent"),
        ('[[claim]]\nmechanism = "med"\nat_most = 1e999999999', "line 8: .*limit"),
        ('[[claim]]\nmechanism = "med"\nat_most = "1/(n-3)"', "line 8: .*divides by zero at n = 3"),
        ('[[claim]]\nmechanism = "gone.py:f"\nat_most = 1', "line 6: There is no file gone.py"),
    ],
)
def test_a_bad_claim_is_refused_with_its_line_before_any_search(more, message, folder):
    (folder / "c.toml").write_text(FILE + more)
    with pytest.raises(InputError, match=f"c.toml, {message}"):
        check("c.toml")
    assert [path.name for path in folder.iterdir()] == ["c.toml"]


VALUES = ["0", "2", "-1.5", "nan", "true", '""', '"2..3"', '"both"', '"left"', "[]", "[1, [2]]", "{a=1}", "2020-01-01"]


@given(
    st.sampled_from(["at_most", "strategyproof"]),
    st.dictionaries(st.sampled_from(KEYS), st.sampled_from(VALUES), max_size=2),
)
def test_any_value_gives_a_verdict_or_a_message(tmp_path, statement, keys):
    keys = {"mechanism": '"left"', statement: "2" if statement == "at_most" else "true"} | keys
    (tmp_path / "c.toml").write_text("[[claim]]\n" + "\n".join(f"{key} = {value}" for key, value in keys.items()))
    with suppress(InputError):
        assert len(check(tmp_path / "c.toml", quick=True).to_dict()["claims"]) == 1


def test_the_shipped_claims_are_the_published_ones():
    claims = [entry.claim for entry in read_claims(SHIPPED) if not entry.claim.name.startswith("Conjecture")]
    bounds = {(claim.mechanism, claim.objective, claim.at_most) for claim in claims if claim.at_most}
    assert bounds == {(bound.mechanism, bound.objective, bound.expression) for bound in published.PAPER_BOUNDS}
    safe = {(claim.mechanism, claim.strategyproof) for claim in claims if claim.strategyproof}
    unsafe = {(claim.mechanism, claim.manipulable) for claim in claims if claim.manipulable}
    for name, private, holds, *_ in published.PAPER_TRUTHFULNESS:
        assert bool({(name, private), (name, "both")} & safe) == holds
        assert any(name == other and private in (about, "both") for other, about in unsafe) != holds

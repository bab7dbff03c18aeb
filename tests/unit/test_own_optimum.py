"""A model whose `optimum` is the best of the allowed outcomes, though it does not say that others are not allowed."""

import json
from fractions import Fraction as F
from pathlib import Path

import pytest

from adversary import Claim, Model, check, evaluate, load, prove, verify

SITES = (F(0), F(1))
REMEDY = "say so with feasible= or candidates="


def distance(profile, agent, y):
    return abs(profile.locations[agent] - y)


def best_site(profile, objective):
    return min(SITES, key=lambda y: objective(profile, [abs(x - y) for x in profile.locations]))


def nearest_to_leftmost(profile):
    return min(SITES, key=lambda y: abs(y - min(profile.locations)))


sites = Model(cost=distance, optimum=best_site)
anywhere = Model(cost=distance)
QUESTION = {"model": sites, "objective": "max", "agents": 2, "groups": 1}


def test_an_outcome_that_beats_it_is_shown_with_the_remedy(tmp_path):
    result = evaluate(nearest_to_leftmost, "1/2, 1", model=sites, objective="max")
    beaten = result.beaten_optimum
    assert (beaten.own_value, beaten.outcome, beaten.value, result.ratio) == (F(1, 2), F(3, 4), F(1, 4), 4)
    assert REMEDY in " ".join(str(result).split())
    assert "beaten_optimum" not in evaluate(nearest_to_leftmost, "1, 1", model=sites).to_dict()
    result.save(tmp_path / "saved.json")
    assert verify(tmp_path / "saved.json").ok


def test_a_proof_does_not_refute_on_that_alone():
    proof = prove(nearest_to_leftmost, at_most=2, **QUESTION)
    assert proof.verdict == "unknown"
    assert REMEDY in proof.reason
    assert prove(nearest_to_leftmost, at_most=1.9, **QUESTION).verdict == "refuted"


@pytest.mark.parametrize(("bound", "verdict"), [(2, "not_refuted"), (1.9, "refuted")])
def test_nor_does_a_check(bound, verdict):
    [claim] = check(Claim(mechanism=nearest_to_leftmost, at_most=bound, budget=400, **QUESTION)).claims
    assert claim.verdict == verdict
    assert REMEDY in " ".join(str(claim).split())


def test_a_check_warns_even_if_the_optimum_is_right_on_its_witness():
    def leftmost(profile, objective=None):
        return min(profile.locations)

    model = Model(cost=distance, optimum=leftmost)
    question = {"model": model, "objective": "max", "agents": "1..3", "groups": 1, "budget": 400}
    [claim] = check(Claim(mechanism=leftmost, at_most=1, **question), jobs=1).claims
    saved = claim.to_dict()
    assert claim.verdict == "not_refuted" and "beaten_optimum" not in saved
    assert REMEDY in " ".join(str(claim).split())
    assert verify(saved, mechanism=leftmost, model=model).ok
    saved["beaten_elsewhere"]["value"] = "0"
    assert not verify(saved, mechanism=leftmost, model=model).ok


def test_a_saved_comparison_need_not_be_the_one_that_we_find_but_its_value_must_be_right(tmp_path):
    saved = evaluate(nearest_to_leftmost, "1/4, 1/2", model=anywhere).to_dict()
    saved |= {"optimal_outcome": "3/8", "optimal_costs": ["1/8", "1/8"], "optimal_bearers": [0, 1]}
    for change, is_right in (({}, True), ({"optimal_outcome": "3/4"}, False), ({"optimum_exact": True}, False)):
        (tmp_path / "saved.json").write_text(json.dumps(saved | change))
        assert verify(tmp_path / "saved.json").ok == is_right


def test_a_stored_check_with_a_beaten_optimum_opens_whole():
    path = Path(__file__).parents[1] / "samples/own-optimum-1/check.json"
    assert load(path).to_dict() == json.loads(path.read_text(encoding="utf-8"))
    assert REMEDY in " ".join(str(load(path)).split())
    assert verify(path)

"""`--start`: a search goes on from the user's own profile, and says so."""

from fractions import Fraction

import pytest

import adversary
from adversary import Claim, InputError

TWO = {"model": "classic", "agents": 2, "groups": 1}
NEAR = "0.31371, 0.77712"


def hidden(profile):
    """The midpoint, except in a region that is too small for a short search to meet."""
    low, high = sorted(profile.locations)[:2]
    distance = abs(low - 0.3137) + abs(high - 0.7771)
    return (low + high) / 2 + max(0, 0.2 - 2000 * distance)


def left_unless_hidden(profile):
    return 0.77 if round(10**5 * profile.locations[0]) == 31371 else min(profile.locations)


def test_a_search_climbs_from_the_start_and_is_labelled():
    options = {"objective": "max", "budget": 400, **TWO}
    at_start = adversary.evaluate(hidden, NEAR, objective="max", model="classic").ratio
    result = adversary.worst_case(hidden, start=NEAR, **options)
    assert result.ratio > at_start > 1
    assert "From your own start: 31371/100000, 4857/6250." in str(result)
    assert result.to_dict()["start"][0]["locations"] == ["31371/100000", "4857/6250"]
    assert adversary.verify(result.to_dict(), mechanism=hidden)
    again = adversary.worst_case(hidden, start=result, **options | {"budget": 1})
    assert again.ratio >= result.ratio


def test_a_result_without_a_start_does_not_speak_of_one():
    result = adversary.worst_case("left", budget=20, **TWO)
    assert "start" not in result.to_dict()
    assert "your own" not in str(result)


def test_the_default_scope_widens_and_a_given_one_does_not():
    crowd = [0] + [1] * 11
    assert adversary.worst_case("left", start=crowd, model="classic", budget=1).ratio == 11
    with pytest.raises(InputError, match="outside the scope"):
        adversary.worst_case("left", start=crowd, **TWO)
    with pytest.raises(InputError, match="outside the scope"):
        adversary.check(Claim(mechanism="left", at_most=7, start=crowd, model="classic"))


def test_a_search_for_a_lie_tries_each_response_in_the_start_and_takes_a_saved_lie(folder):
    options = {"private": "location", **TWO}
    lie = adversary.find_misreport(left_unless_hidden, start="0.31371, 0.5", budget=200, **options)
    assert lie.witness.locations[0] == pytest.approx(0.31371, abs=1e-5)
    assert "From your own start" in str(lie)
    lie.save("lie.json")
    assert adversary.find_misreport(left_unless_hidden, start="lie.json", budget=1, **options).gain >= lie.gain


def test_the_responses_in_a_start_come_out_of_the_budget_and_are_counted():
    result = adversary.find_misreport("left", start=NEAR, private="location", budget=400, **TWO)
    assert result.evaluations == 400
    assert [size.evaluations for size in result.tried] == [300]


def test_a_claim_and_a_sweep_take_a_start():
    claims = [
        Claim(mechanism=hidden, at_most="3/2", objective="max", start=NEAR, budget=20, **TWO),
        Claim(mechanism=left_unless_hidden, strategyproof="location", start=NEAR, budget=200, **TWO),
    ]
    assert [claim.verdict for claim in adversary.check(claims).claims] == ["refuted", "refuted"]
    swept = adversary.sweep(hidden, values=[2], objective="max", model="classic", start=NEAR, budget=4)
    assert swept.points[0].ratio > Fraction(3, 2)

"""Lies follow the rules, and are what a brute force says they are."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings

import mechanisms
from adversary import InputError, Profile, find_misreport
from adversary._results.loading import result_from_dict
from tests.cases import brute_force, flawed


def is_valid(profile):
    return all(alpha * (profile.groups.count(j) - 1) <= 1 for j, alpha in enumerate(profile.alphas))


def reports(profile):
    return list(zip(profile.locations, profile.groups))


@pytest.mark.parametrize("others", ["truthful", "any"])
@pytest.mark.parametrize(
    ("name", "private", "coalition"), [("mid", "location", 1), ("res", "group", 1), ("lof", "both", 2)]
)
def test_a_lie_keeps_to_the_rules_and_replays(name, private, coalition, others):
    lie = find_misreport(name, private=private, others=others, coalition=coalition, agents="2..4", budget=2000)
    assert lie.gain == brute_force.gain(lie, getattr(mechanisms, name)) > 0
    assert 1 <= len(lie.agents) <= coalition
    assert all(is_valid(p) and p.alphas == lie.witness.alphas for p in (lie.witness, lie.before, lie.after))
    for i, (true, before, after) in enumerate(zip(*map(reports, (lie.witness, lie.before, lie.after)))):
        assert before == true if i in lie.agents else before == after
        assert others == "any" or before == true
        assert private != "location" or after[1] == true[1]
        assert private != "group" or after[0] == true[0]


def test_rounding_fakes_no_lie():
    for name in ("med", "left", "res"):
        assert not find_misreport(name, private="location", profile="0.1, 0.2, 0.3 with α = 0.5", budget=900).found


def test_a_float_only_median_is_not_accused():
    assert not find_misreport(lambda p: sorted(map(float, p.locations))[1] * 3 / 3, agents=3, budget=4000).found


@settings(max_examples=12)
@given(brute_force.profiles(max_agents=3, max_groups=3))
def test_best_responses_through_groups_match_a_brute_force(profile):
    result = find_misreport("lof", private="group", profile=profile, budget=150 * len(profile.groups))
    for response in result.responses:
        i, gains = response.agent, [0]
        for group in range(len(profile.alphas)):
            told = Profile(profile.locations, (*profile.groups[:i], group, *profile.groups[i + 1 :]), profile.alphas)
            gains += [response.cost - brute_force.cost(profile, i, mechanisms.lof(told))] * is_valid(told)
        assert (response.lie.gain if response.lie else 0) == max(gains)


def test_best_responses_through_locations_are_exact():
    result = find_misreport("mid", private="location", profile="0.3, 0.35, 0.47", budget=1500)
    assert [r.lie and r.lie.after.locations[r.agent] for r in result.responses] == [F("0.13"), F("0.23"), F("0.64")]
    assert result.gain == F("0.085")


def test_an_empty_group_can_be_joined():
    lie = find_misreport("res", private="group", profile="0, 0, 1, 1 with α = 1/3 | empty", budget=400)
    assert (lie.gain, lie.after.groups.count(1)) == (F(4, 3), 1)


@pytest.mark.parametrize(
    ("mechanism", "options"),
    [
        (flawed.coalition_of_two, {"private": "group", "agents": 5, "coalition": 2}),
        (flawed.coalition_of_two, {"private": "group", "agents": 5, "overfill": True}),
        (flawed.others_lie, {"private": "location", "agents": 2}),
    ],
)
def test_a_flaw_that_needs_other_rules_is_not_reported(mechanism, options):
    assert not find_misreport(mechanism, **options, budget=4000).found


def test_a_coalition_must_gain_in_every_member():
    assert not find_misreport("med", coalition=3, agents="3..5", budget=4000).found


def test_a_lie_is_told_in_words():
    text = str(find_misreport("mid", private="location", profile="0, 1/2", budget=400))
    assert "If agent 1, at 1/2, reports location 1, it moves to 1/2." in text
    assert "The true cost of agent 1 falls from 1/4 to 0." in text


def test_a_profile_does_not_go_with_a_scope():
    with pytest.raises(InputError, match="--profile"):
        find_misreport("mid", profile="0, 1", coalition=2)


def test_a_report_without_a_cost_is_read_and_written_as_null():
    saved = find_misreport("lof", profile="0, 1 with α = 1 | 1 | empty", private="group", budget=100).to_dict()
    saved["drawing"] = {"reports": [{"group": 0, "value": 2.0}, {"group": 1, "value": None}]}
    assert result_from_dict(saved).to_dict() == saved


@pytest.mark.parametrize("damage", [{"agents": [9]}, {"agents": []}, {"costs_after": []}, {"after": None}], ids=str)
def test_a_damaged_lie_is_refused_and_not_shown(damage, tmp_path):
    damaged = result_from_dict(find_misreport("mid", agents=2, budget=200).to_dict() | damage)
    with pytest.raises(InputError, match="damaged"):
        str(damaged)
    for name in ("lie.tex", "lie.svg"):
        with pytest.raises(InputError, match="damaged"):
            damaged.save(tmp_path / name)

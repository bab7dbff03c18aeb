"""Users' models, lotteries and several facilities, and the optima that we find for them."""

from fractions import Fraction as F
from itertools import combinations, combinations_with_replacement

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechanisms
from adversary import FunctionError, InputError, Lottery, Model, Profile, evaluate, find_misreport, worst_case
from adversary._models.objectives import OBJECTIVES
from adversary._models.optimum.line_search import along_line
from tests.cases import brute_force, own_models
from tests.cases.brute_force import profiles

own_congested = Model(cost=brute_force.cost, alphas=True)


@pytest.mark.parametrize("objective", ["social", "max"])
@settings(max_examples=40)
@given(profiles(max_agents=5))
def test_a_searched_optimum_lands_exactly_on_a_crossing(objective, profile):
    searched = evaluate(mechanisms.half, profile, objective=objective, model=own_congested)
    assert searched.optimum == evaluate(mechanisms.half, profile, objective=objective).optimum
    assert not searched.optimum_exact


@pytest.mark.parametrize(
    ("model", "objective", "facilities"),
    [
        *(("classic", objective, k) for objective in ("social", "max", "sum-of-squares") for k in (1, 2)),
        *((model, objective, 1) for model in ("obnoxious", "utility") for objective in ("social", "min")),
    ],
)
@settings(max_examples=15)
@given(profiles(max_agents=4, alphas=False))
def test_built_in_and_searched_optima_match_a_brute_force(model, objective, facilities, profile):
    own, xs = getattr(own_models, model), profile.locations
    sites = {F(0), F(1), *(sum(some) / k for k in range(1, len(xs) + 1) for some in combinations(xs, k))}
    values = [
        OBJECTIVES[objective](profile, [own_models.distance(profile, i, place) for i in range(len(xs))])
        if model != "utility"
        else OBJECTIVES[objective](profile, [own.utility(profile, i, place) for i in range(len(xs))])
        for place in combinations_with_replacement(sites, facilities)
    ]
    best = min(values) if model == "classic" else max(values)
    for setting in (model, own):
        result = evaluate(
            lambda _: (0,) * facilities, profile, objective=objective, model=setting, facilities=facilities
        )
        assert (result.optimum, result.optimum_exact) == (best, setting == model)


def test_a_wrong_optimum_is_overruled_and_not_called_exact():
    model = Model(cost=own_models.distance, optimum=lambda profile, objective: profile.locations[0])
    result = evaluate(mechanisms.left, "0, 1", objective="max", model=model)
    assert (result.ratio, result.optimum_exact) == (2, False)
    assert "ratio at least 2" in str(result)


def test_an_optimum_function_gets_the_objective_by_name_and_as_a_function():
    def optimum(profile, objective):
        assert (objective == "max", objective(profile, [1, 5]), objective.facilities) == (True, 5, 1)
        return mechanisms.mid(profile)

    assert evaluate(
        "left", "0, 1", objective="max", model=Model(cost=own_models.distance, optimum=optimum)
    ).optimum_exact


def test_lotteries_are_scored_either_way_and_say_which():
    after = evaluate(mechanisms.left_right_middle, "0, 0, 1", objective="max")
    before = evaluate(mechanisms.left_right_middle, "0, 0, 1", objective="max", lottery="ex-ante")
    assert (after.ratio, before.ratio) == (F(3, 2), 1)
    assert "expectation of the objective" in str(after)
    assert "objective of the expectations" in str(before)


def test_rounded_probabilities_are_read_as_meant():
    result = evaluate(lambda _: Lottery([(1 / 3, 0), (1 - 1 / 3, 1)]), "0")
    assert (result.outcome, result.evidence) == (Lottery([(F(1, 3), 0), (F(2, 3), 1)]), "exact")


@pytest.mark.parametrize(
    ("draws", "message"),
    [
        ([(0.5, 0), (0.4, 1)], "sum to 9/10"),
        ([(0.5, 0), (0.5 + 1e-12, 1)], "not 1"),
        ([(-0.5, 0), (1.5, 1)], "probability -1/2"),
        ([(1, 2)], "location 2"),
        ([], "sum to 0"),
    ],
)
def test_a_bad_lottery_is_the_mechanisms_failure(draws, message):
    with pytest.raises(FunctionError, match=message):
        evaluate(lambda _: Lottery(draws), "0, 1")


def test_the_wrong_number_of_facilities_names_the_option():
    with pytest.raises(FunctionError, match="--facilities is 1"):
        evaluate(mechanisms.extremes, "0, 1")


def test_negative_values_need_the_gap():
    model = Model(utility=lambda profile, agent, y: -abs(y - profile.locations[agent]))
    with pytest.raises(InputError, match="--measure gap"):
        worst_case("left", model=model, agents=3, budget=200)
    result = worst_case("left", model=model, agents=3, measure="gap", budget=500, target=1)
    assert (result.gap, result.ratio) == (1, None)


def test_parameters_are_searched_within_their_range_and_validity():
    seen = []

    def follow(profile):
        seen.append(profile.parameters["shift"])
        return min(1, max(0, mechanisms.mid(profile) + profile.parameters["shift"]))

    model = Model(
        cost=own_models.distance,
        parameters={"shift": (-0.2, "1/10")},
        valid=lambda profile: max(profile.locations) - min(profile.locations) >= 0.5,
    )
    result = worst_case(follow, objective="max", model=model, agents=2, budget=1500, target="9/5")
    assert (result.ratio, dict(result.witness.parameters)) == (F(9, 5), {"shift": F(-1, 5)})
    assert all(-0.2 <= shift <= 0.1 for shift in seen if type(shift) is float)


def test_congestion_between_groups_follows_its_formula():
    profile = Profile([0, F(1, 2), 1], [0, 0, 1], [F(1, 2), 0], {"beta": F(1, 4)})
    assert evaluate("left", profile, model="cross-congested").costs == (F(1, 4), 1, 1 + F(3, 8))
    with pytest.raises(InputError, match="valid"):
        evaluate("left", "0, 1/2 with α = 1/2 | 1; beta = 0.6", model="cross-congested")


@pytest.mark.parametrize("value", [None, float("nan"), "1"])
def test_a_cost_that_is_no_number_is_reported(value):
    with pytest.raises(FunctionError, match="The cost returned"):
        find_misreport("mid", model=Model(cost=lambda profile, agent, y: value), budget=100)


def test_a_model_with_no_valid_profile_says_so():
    with pytest.raises(InputError, match="was valid"):
        worst_case("mid", model=Model(cost=own_models.distance, valid=lambda profile: False), budget=100)


@pytest.mark.parametrize(
    "options", [{}, {"cost": abs, "utility": abs}, {"cost": 3}, {"cost": abs, "parameters": {"p": (1, 0)}}]
)
def test_a_malformed_model_is_refused(options):
    with pytest.raises(InputError):
        Model(**options)


@given(st.floats(0, 1), st.lists(st.floats(-1e-9, 1e-9), min_size=2, max_size=4), st.sampled_from([1, 1e-4, 1e-7]))
def test_the_float_optimum_copes_with_agents_a_few_rounding_steps_apart(centre, offsets, scale):
    xs = [min(max(centre + offset * scale, 0.0), 1.0) for offset in offsets]
    _, y = along_line(lambda y: [max(abs(y - x) for x in xs)], sorted({0.0, 1.0, *xs}), 12, thorough=False)
    assert min(xs) <= y <= max(xs)

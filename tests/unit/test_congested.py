"""The congested model against a brute force, and the paper's own statements about it."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mechanisms
from adversary import InputError, Profile, evaluate
from adversary._domains.profile import convert
from adversary._models.builtin import congested_formulas as congested
from tests.cases import brute_force
from tests.cases.brute_force import profiles, shares

OBJECTIVES = {"social": sum, "max": max}


@pytest.mark.parametrize("objective", OBJECTIVES)
@settings(max_examples=250)
@given(profiles(), shares)
def test_costs_and_optimum_match_the_brute_force(objective, profile, y):
    result = evaluate(lambda _: y, profile, objective=objective)
    combine = OBJECTIVES[objective]
    assert list(result.costs) == brute_force.costs(profile, y)
    assert result.value == combine(result.costs)
    assert result.optimum == brute_force.optimum(profile, combine)
    assert result.optimum == combine(brute_force.costs(profile, result.optimal_outcome))


@settings(max_examples=20)
@given(profiles(max_agents=4), st.integers(6, 9))
def test_crowds_that_are_counted_match_the_brute_force(small, copies):
    copies = -(-24 // len(small.groups)) + copies % 2
    groups = small.groups * copies
    alphas = [a * max(small.groups.count(j) - 1, 1) / max(groups.count(j) - 1, 1) for j, a in enumerate(small.alphas)]
    profile = Profile(small.locations * copies, groups, alphas)
    for objective, combine in OBJECTIVES.items():
        assert evaluate(mechanisms.left, profile, objective=objective).optimum == brute_force.optimum(profile, combine)


@given(profiles())
def test_float_optima_agree_with_exact_ones(profile):
    groups = congested.crowds(convert(profile, float))
    assert congested.max_cost(groups, congested.max_optimum(groups)) == pytest.approx(
        brute_force.optimum(profile, max), abs=1e-12
    )
    assert congested.social_cost(groups, congested.social_optimum(groups)) == pytest.approx(
        brute_force.optimum(profile, sum), abs=1e-12
    )


@pytest.mark.parametrize(
    ("alpha", "pieces"),  # each piece as the paper's Figure 1 plots it: (intercept, slope)
    [
        ("0.4", [("0.1", "-0.2"), ("-0.1", "1.8"), ("1.5", "0.2")]),
        ("0.6", [("0.1", "0.2"), ("-0.1", "2.2"), ("2.3", "-0.2")]),
    ],
)
def test_figure_1_costs_past_the_cap_and_past_the_line(alpha, pieces):
    profile = Profile([F(1, 10), 1, 1], [0, 0, 0], [F(alpha)])
    for y in (F(k, 20) for k in range(31)):
        intercept, slope = pieces[(y > F(1, 10)) + (y > 1)]
        assert congested.costs(profile, y)[0] == F(intercept) + F(slope) * y


@pytest.mark.parametrize("size", [2, 3, 6])
def test_aversion_is_consistent_up_to_the_cap_and_no_further(size):
    def keeps_rising(alpha):
        profile = Profile([0] + [F(1, 2)] * (size - 1), [0] * size, [alpha])
        return congested.costs(profile, 1)[0] >= congested.costs(profile, F(1, 2))[0]

    cap = F(1, size - 1)
    assert keeps_rising(cap)
    assert not keeps_rising(cap + F(1, 10**12))


@given(profiles(), shares)
def test_social_optima_form_the_interval_of_weighted_medians(profile, y):
    weights = [1 - profile.alphas[g] * (profile.groups.count(g) - 1) for g in profile.groups]
    left, right = (sum(w for w, x in zip(weights, profile.locations) if (x - y) * side > 0) for side in (-1, 1))
    result = evaluate(lambda _: y, profile)
    assert (result.gap == 0) == (2 * max(left, right) <= sum(weights))


@given(profiles())
def test_res_is_optimal(profile):
    assert evaluate(mechanisms.res, profile).ratio == 1


@given(profiles(max_groups=1), shares)
def test_any_point_within_a_single_group_is_a_2_approximation(profile, share):
    low, high = min(profile.locations), max(profile.locations)
    assert evaluate(lambda _: low + share * (high - low), profile, objective="max").ratio <= 2


@given(st.integers(1, 3), st.integers(1, 3), shares, st.data())
def test_med_is_optimal_when_all_groups_are_alike(m, size, share, data):
    locations = [data.draw(shares) for _ in range(m * size)]
    profile = Profile(locations, list(range(m)) * size, [share / max(size - 1, 1)] * m)
    assert evaluate(mechanisms.med, profile).ratio == 1


def test_zero_over_zero_is_one_and_more_over_zero_is_infinite():
    assert evaluate(mechanisms.med, "1/3, 1/3").ratio == 1
    assert evaluate(mechanisms.half, "1/3, 1/3").ratio == float("inf")
    assert evaluate(mechanisms.left, "0, 1e-400", objective="max").ratio == 2


def test_a_profile_over_the_cap_names_the_group_and_its_cap():
    with pytest.raises(InputError, match=r"Group 1 has 3 agents, so its α is capped at 1/2, but it is 3/5"):
        evaluate(mechanisms.med, Profile([0, 0, 1, 1], [0, 1, 1, 1], [0, 0.6]))


def test_a_lone_agent_has_no_cap():
    assert evaluate(mechanisms.med, "1/2 with α = 7").costs == (0,)

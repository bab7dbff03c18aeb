"""Ordinary code that behaves differently on exact numbers than on floats must never yield a false result."""

import math
from fractions import Fraction as F
from functools import lru_cache

import numpy as np
import pytest

import mechanisms
from adversary import InputError, Model, evaluate, find_misreport, prove, worst_case


def cautious_mean(profile):
    try:
        return float.fromhex(np.mean(profile.locations).hex())
    except Exception:
        return min(profile.locations)


def through_a_helper(profile):
    return cautious_mean(profile)


@pytest.mark.parametrize("rule", [cautious_mean, through_a_helper])
def test_a_swallowed_type_error_is_noticed(rule):
    result = worst_case(rule, model="classic", objective="max", agents=2, budget=300)
    assert (result.ratio, result.evidence) == (1, "float")
    assert prove(rule, model="classic", strategyproof="location", agents=2).verdict != "proved"


def test_a_swallowed_type_error_in_a_model_is_noticed():
    def cost(profile, agent, y):
        try:
            return np.sqrt(abs(y - profile.locations[agent]))
        except TypeError:
            return 0

    result = evaluate("left", "0, 1/4", model=Model(cost=cost))
    assert (result.costs, result.evidence) == ((0, F(1, 2)), "float")


def test_catching_a_division_by_zero_stays_exact_and_provable():
    def rule(profile):
        lo, hi = min(profile.locations), max(profile.locations)
        try:
            return lo + (hi - lo) ** 2 / (2 * (hi - lo))
        except ZeroDivisionError:
            return lo

    assert evaluate(rule, "1/3, 1/3").evidence == "exact"
    assert prove(rule, model="classic", objective="max", at_most=1, agents=2, groups=1).verdict == "proved"


def nearest_to_the_middle(xs):
    middle = (min(xs) + max(xs)) / 2
    return min(sorted(xs), key=lambda x: abs(x - middle))


cached, memo = lru_cache(None)(nearest_to_the_middle), {}


def by_hand(profile):
    if profile.locations not in memo:
        memo[profile.locations] = nearest_to_the_middle(profile.locations)
    return memo[profile.locations]


@pytest.mark.parametrize(
    "rule", [lambda p: cached(p.locations), by_hand, lru_cache(None)(lambda p: cached(p.locations))]
)
def test_a_cache_does_not_hand_float_answers_to_an_exact_run(rule):
    assert not find_misreport(rule, model="classic", private="location", agents=2, budget=2000).found


def test_an_exact_number_is_found_in_a_set_of_constants():
    assert evaluate(lambda p: int(p.locations[0] in {0.1, 0.37}), "0.37").outcome == 1


def test_a_tie_that_rounding_breaks_is_no_lie():
    def left_median(profile):
        xs = np.sort(np.array(profile.locations, dtype=float))
        return xs[np.abs(xs[:, None] - xs).sum(1).argmin()]

    assert not find_misreport(left_median, model="classic", private="location", agents="2..4", budget=3000).found


def test_a_real_lie_is_still_found_on_floats():
    lie = find_misreport(lambda p: math.ldexp(mechanisms.mean(p), 0), private="location", agents=3, budget=1000)
    assert (lie.found, lie.evidence) == (True, "float")


@pytest.mark.parametrize("shape", [np.sqrt, np.log1p, np.expm1])
def test_a_model_may_use_numpys_functions(shape):
    model = Model(cost=lambda profile, agent, y: shape(abs(y - profile.locations[agent])))
    result = worst_case("left", model=model, objective="max", agents=2, budget=150)
    assert result.ratio > 1.4 and result.evidence == "float"


def test_no_valid_profile_is_not_reported_as_no_lie():
    with pytest.raises(InputError, match="was valid"):
        find_misreport("mid", model=Model(cost=lambda profile, agent, y: y, valid=lambda profile: False), budget=100)


def negated(profile):
    xs = np.sort(np.array(profile.locations))
    return xs[1] if ~(xs[-1] - xs[0] > 0.5) else (xs[0] + xs[-1]) / 2


def or_by_adding(profile):
    xs = np.sort(np.array(profile.locations))
    return xs[1] if (xs[0] >= 0) + (xs[-1] <= 1) == 2 else (xs[0] + xs[-1]) / 2


@pytest.mark.parametrize(("rule", "evidence"), [(negated, "exact"), (or_by_adding, "float")])
def test_numpys_bools_are_not_taken_for_pythons(rule, evidence):
    result = evaluate(rule, "0, 0, 1", model="classic")
    assert (result.ratio, result.evidence) == (F(3, 2), evidence)
    assert prove(rule, model="classic", at_most=1, agents=3, groups=1).verdict == "refuted"


def test_numpy_code_keeps_its_exact_ties():
    def tied(profile):
        return int(np.sum(profile.locations) == 0.6)

    result = evaluate(tied, "0.1, 0.2, 0.3")
    assert (result.outcome, result.evidence) == (1, "exact")


def test_a_division_by_zero_that_numpy_allows_is_no_failure():
    def weighted(profile):
        xs = np.array(profile.locations)
        with np.errstate(all="ignore"):
            spread = (xs[0] - xs[1]) / (xs[0] - xs[1])
        return xs[0] if spread != spread else xs[1]

    assert evaluate(weighted, "1/4, 1/4").outcome == F(1, 4)

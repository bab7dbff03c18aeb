"""Costs and objectives that may be infinite."""

import math
from fractions import Fraction as F

import pytest

from adversary import FunctionError, Lottery, Model, evaluate, find_misreport, prove, worst_case
from adversary.domains import Line
from tests.cases.own_models import left, mean


def within_reach(profile, agent, y):
    distance = abs(profile.locations[agent] - y)
    return distance if distance <= 0.25 else math.inf


def envy_ratio(profile, costs):
    return (1 - min(costs)) / (1 - max(costs)) if max(costs) < 1 else math.inf


reach = Model(cost=within_reach)


@pytest.mark.parametrize(
    ("profile", "value", "optimum", "ratio", "gap"),
    [("0, 1/2", math.inf, F(1, 2), math.inf, math.inf), ("0, 1", math.inf, math.inf, 1, 0)],
)
def test_an_infinite_value_is_worse_than_a_finite_one_and_equal_to_another(profile, value, optimum, ratio, gap):
    result = evaluate(left, profile, model=reach)
    assert (result.value, result.optimum, result.ratio, result.gap) == (value, optimum, ratio, gap)
    assert result.evidence == "exact"


@pytest.mark.parametrize("lottery", ["ex-post", "ex-ante"])
def test_a_place_that_is_never_drawn_costs_nothing(lottery):
    def mechanism(profile):
        return Lottery([(0, 1), (1, profile.locations[0])])

    assert worst_case(mechanism, model=reach, agents=1, lottery=lottery, budget=100).ratio == 1


def test_a_lie_may_gain_infinitely_and_a_loss_is_no_gain():
    result = find_misreport(mean, model=reach, profile="0, 3/5", private="location", budget=300)
    assert [response.cost for response in result.responses] == [math.inf, math.inf]
    assert result.gain == math.inf
    assert not find_misreport(left, model=reach, agents=2, private="location", budget=300).found


def test_a_bound_is_proved_where_the_objective_is_sometimes_infinite():
    options = {"model": "classic", "objective": envy_ratio, "agents": 2, "groups": 1}
    assert prove("half", at_most=2, **options).verdict == "proved"
    assert prove("left", at_most=1000, **options).verdict == "refuted"


def test_minus_infinity_is_refused():
    with pytest.raises(FunctionError, match="neither a finite number nor"):
        evaluate(left, "0", model=Model(cost=lambda profile, agent, y: -math.inf))


def test_an_infinite_gain_outranks_large_finite_ones():
    river = Model(cost=lambda p, i, y: y - p.locations[i] if y >= p.locations[i] else math.inf, space=Line())
    found = find_misreport(mean, model=river, private="location", agents=2, budget=300, jobs=1)
    assert found.gain == math.inf

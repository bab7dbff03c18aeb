"""Every published result is reached and none is exceeded, with built-in models and with a user's own."""

import math

import pytest

from adversary import find_misreport, worst_case
from adversary._numbers.expression import Expression
from mechanisms._published import LITERATURE_BOUNDS, LITERATURE_TRUTHFULNESS
from tests.cases import own_models


@pytest.mark.parametrize("own", [False, True], ids=["built-in", "own"])
@pytest.mark.parametrize("bound", LITERATURE_BOUNDS, ids=lambda b: f"{b.mechanism}-{b.objective}-{b.expression}")
def test_the_bound_is_reached_and_not_exceeded(bound, own):
    names = {"mechanism": bound.mechanism, "objective": bound.objective, "model": bound.model}
    options = {"agents": bound.agents, "facilities": bound.facilities, "lottery": bound.lottery, "budget": 1500}
    result = worst_case(**(own_models.twin(bound) if own else names), **options)
    value = Expression(bound.expression).value(bound.agents)
    if bound.mechanism == "proportional":
        assert result.limit == value and 0 < value - result.ratio <= 1e-9
    else:
        assert (result.ratio, result.limit) == (value, None)
    assert result.evidence == "exact"


@pytest.mark.parametrize("claim", LITERATURE_TRUTHFULNESS, ids=lambda claim: claim.mechanism)
def test_only_the_mean_is_caught_lying(claim):
    options = {"model": claim.model, "facilities": claim.facilities, "agents": "2..4", "budget": 1200}
    assert find_misreport(claim.mechanism, private="location", **options).found == (claim.mechanism == "mean")


def test_a_strict_threshold_turns_the_obnoxious_bound_into_a_limit():
    def strict(profile):
        return int(2 * sum(x < 1 / 2 for x in profile.locations) >= len(profile.locations))

    def mirrored_too(profile):  # so that the tie at 1/2 is harmless on the other side as well
        return strict(profile) if 0.5 not in profile.locations else int(sum(profile.locations) < 2)

    result = worst_case(mirrored_too, model="obnoxious", agents=4, budget=4000)
    assert result.limit == 3 and math.isclose(result.ratio, 3, abs_tol=1e-9)
